// The nodes of a rule tree, each with the way to it.

import { entriesOf, RULE_KINDS, type Rule, type RuleNode } from './tree';

/** A node of the rules, with the way to it. */
export interface Site {
  readonly root: RuleNode;
  readonly node: RuleNode;
  readonly parent: Site | undefined;
  /** Wildcards stand as their `$name`. */
  readonly path: readonly string[];
}

const roots = new WeakMap<RuleNode, Site>();
const children = new WeakMap<Site, Map<RuleNode, Site>>();

/** One place is always the same object, however it was reached, so sites can be compared. */
export function rootSite(root: RuleNode): Site {
  const site = roots.get(root) ?? { root, node: root, parent: undefined, path: [] };
  roots.set(root, site);
  return site;
}

export function childSite(parent: Site, key: string, node: RuleNode): Site {
  const known = children.get(parent) ?? new Map<RuleNode, Site>();
  const site = known.get(node) ?? { root: parent.root, node, parent, path: [...parent.path, key] };
  children.set(parent, known.set(node, site));
  return site;
}

/** The site and all below it, parents first. */
export function sitesFrom(site: Site): Site[] {
  return [site, ...entriesOf(site.node).flatMap(([key, node]) => sitesFrom(childSite(site, key, node)))];
}

/** The rules at and below the site. */
export function rulesFrom(site: Site): Rule[] {
  return sitesFrom(site).flatMap(({ node }) => RULE_KINDS.flatMap((kind) => node[kind] ?? []));
}

export function ancestorsOf({ parent }: Site): Site[] {
  return parent ? [...ancestorsOf(parent), parent] : [];
}

export function showSite({ path }: Site): string {
  return `/${path.join('/')}`;
}

// The nodes of a rule tree, each with the way to it.

import { entriesOf, type RuleNode } from './tree';

/** A node of the rules, with the way to it. */
export interface Site {
  readonly root: RuleNode;
  readonly node: RuleNode;
  readonly parent: Site | undefined;
  /** Wildcards stand as their `$name`. */
  readonly path: readonly string[];
}

export function rootSite(root: RuleNode): Site {
  return { root, node: root, parent: undefined, path: [] };
}

export function childSite(parent: Site, key: string, node: RuleNode): Site {
  return { root: parent.root, node, parent, path: [...parent.path, key] };
}

/** The site and all below it, parents first. */
export function sitesFrom(site: Site): Site[] {
  return [site, ...entriesOf(site.node).flatMap(([key, node]) => sitesFrom(childSite(site, key, node)))];
}

export function ancestorsOf({ parent }: Site): Site[] {
  return parent ? [...ancestorsOf(parent), parent] : [];
}

export function showSite({ path }: Site): string {
  return `/${path.join('/')}`;
}

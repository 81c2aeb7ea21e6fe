// The nodes and rules that checks visit, and where a warning about one stands.

import { contains, type Span } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { entriesOf, type Rule, type RuleKind, type RuleNode } from '../rules/tree';

/** A node of the rules, with the way to it. */
export interface Site {
  readonly root: RuleNode;
  readonly node: RuleNode;
  readonly parent: Site | undefined;
  /** Wildcards stand as their `$name`. */
  readonly path: readonly string[];
}

/** One rule, as a check sees it. */
export interface Subject {
  readonly site: Site;
  readonly kind: RuleKind;
  readonly rule: Rule;
}

export function rootSite(root: RuleNode): Site {
  return { root, node: root, parent: undefined, path: [] };
}

export function childSite(parent: Site, key: string, node: RuleNode): Site {
  return { root: parent.root, node, parent, path: [...parent.path, key] };
}

export function subjectAt(site: Site, kind: RuleKind): Subject | undefined {
  const rule = site.node[kind];
  return rule && { site, kind, rule };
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

/**
 * A warning about one expression stands at it, unless that lies in a function, which is only wrong where it is used.
 * Then it stands at the rule, and shows the expression too if that is on another line.
 */
export function pointInto(
  { origins }: Rule,
  { origin }: Expr,
): { span: Span; notes: { message: string; span: Span }[] } {
  if (origins.some((statement) => contains(statement, origin))) return { span: origin, notes: [] };
  const [span] = origins;
  const lineOf = ({ source, start }: Span): number => source.position(start).line;
  const isElsewhere = origin.source !== span.source || lineOf(origin) !== lineOf(span);
  return { span, notes: isElsewhere ? [{ message: 'the condition is here', span: origin }] : [] };
}

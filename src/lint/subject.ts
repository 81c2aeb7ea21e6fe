// One rule as a check sees it, and where a warning about it stands.

import { contains, type Span } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import type { Site } from '../rules/site';
import type { Rule, RuleKind } from '../rules/tree';

export interface Subject {
  readonly site: Site;
  readonly kind: RuleKind;
  readonly rule: Rule;
}

export function subjectAt(site: Site, kind: RuleKind): Subject | undefined {
  const rule = site.node[kind];
  return rule && { site, kind, rule };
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

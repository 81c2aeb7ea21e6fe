// Points a finding at the statement, and the condition, that let a request in.

import type { Note } from '../diagnostics/problem';
import { contains, type Span } from '../diagnostics/source';
import { rulesetFor } from '../prove/examples/replay';
import type { RuleKind, RuleNode } from '../rules/tree';
import { Inquiry } from '../simulate/findings';
import type { Visit } from '../simulate/request';

export interface Blame {
  readonly span: Span;
  readonly notes: Note[];
}

const lineOf = ({ source, start }: Span): number => source.position(start).line;

/** The rule has passed at the visit. Without a `culprit`, the last condition that it needed is shown. */
export function blame(rules: RuleNode, visit: Visit, kind: RuleKind, culprit?: Span): Blame {
  const rule = visit.node[kind];
  if (!rule) return { span: visit.node.origin, notes: [] };
  const inquiry = new Inquiry(rulesetFor(rules), visit);
  const deciding = inquiry.findings({ expr: rule.written, outcome: true }).filter(({ isImplied }) => !isImplied);
  const condition = culprit ?? deciding.at(-1)?.span;
  const statements = inquiry.applicable(rule);
  const span =
    statements.find((origin) => condition && contains(origin, condition)) ?? statements[0] ?? rule.origins[0];
  const isElsewhere = condition && (condition.source !== span.source || lineOf(condition) !== lineOf(span));
  return { span, notes: isElsewhere ? [{ message: 'the condition is here', span: condition }] : [] };
}

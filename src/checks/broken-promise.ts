// The rules must not allow a request that a `never` promise forbids.

import { contains } from '../diagnostics/source';
import { replay, rulesetFor } from '../prove/examples/replay';
import type { PlacedPromise } from '../rules/promise';
import type { RuleNode } from '../rules/tree';
import { Inquiry } from '../simulate/findings';
import { pathOf, type Visit } from '../simulate/request';
import type { Check, Remark } from './check';
import { type Breach, breachOf } from './shared/promise-breach';
import { withCondition } from './shared/wording';

export const brokenPromise: Check = {
  code: 'broken-promise',
  summary: 'The rules allow a request that a promise forbids.',
  ofPromise(outcome) {
    if (outcome.kind !== 'broken') return undefined;
    const { rules, promise, example, needsOddNumber } = outcome;
    const [result] = replay(rules, example) ?? [];
    const breach = result && breachOf(promise, rules, result.request);
    if (!breach) throw new Error('An example that broke a promise does not do so again.');
    const { span, notes = [] } = blame(rules, breach.grant, promise);
    const who = result.request.auth ? 'a signed-in user' : 'a signed-out caller';
    return {
      severity: 'error',
      span: promise.span,
      message: `This promise is broken: ${who} can ${deedOf(promise, breach)} while its condition is true.`,
      example,
      notes: [{ message: 'this rule lets the request in', span }, ...notes],
      help: [
        ...(needsOddNumber ? ['The example needs a number with a fraction, or one as large as 2^53.'] : []),
        breach.changesOnlyPriority
          ? 'If only the value matters, add `this != prior(this)` to the promise.'
          : 'Tighten that rule. If the request is meant to be allowed, narrow the condition of the promise.',
      ].join(' '),
    };
  },
};

function deedOf({ verb, access }: PlacedPromise, { place, grant, changesOnlyPriority }: Breach): string {
  const path = pathOf(place);
  if (access === 'read') return pathOf(grant).length > path.length ? `read a part of ${path}` : `read ${path}`;
  if (changesOnlyPriority) return `change a priority at or below ${path}`;
  return `${verb === 'create' || verb === 'delete' ? verb : 'change'} ${path}`;
}

/** The statement that let the request in, and the last condition that it needed. */
function blame(rules: RuleNode, visit: Visit, { access }: PlacedPromise): Pick<Remark, 'span' | 'notes'> {
  const rule = visit.node[access];
  if (!rule) return { span: visit.node.origin };
  const inquiry = new Inquiry(rulesetFor(rules), visit);
  const condition = inquiry
    .findings({ expr: rule.written, outcome: true })
    .findLast(({ isImplied }) => !isImplied)?.span;
  const statements = inquiry.applicable(rule);
  const span =
    statements.find((origin) => condition && contains(origin, condition)) ?? statements[0] ?? rule.origins[0];
  return withCondition(span, condition);
}

// Which parts of a rule count as conditions, and which of them ran.

import { sameSpan } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { type Outcome, outcomeOf } from './evaluate';
import type { Visit } from './request';
import type { Ruleset } from './ruleset';

/** The smaller conditions that a condition is made of. None if its author wrote it as one, as with `x in [...]` or a built-in. */
export function subconditions(expr: Expr): readonly Expr[] {
  if (expr.kind === 'unary') return [expr.operand];
  if (expr.kind === 'conditional') return [expr.test, expr.whenTrue, expr.whenFalse];
  if (expr.kind !== 'logical') return [];
  const isMembership = expr.operands.every(
    ({ kind, origin }) => kind === 'binary' && !origin.implied && sameSpan(origin, expr.origin),
  );
  return isMembership ? [] : expr.operands;
}

/** The same, but within a built-in too: a check must see the `auth.uid == uid` in `isCurrentUser(uid)`. */
export function subconditionsSpeltOut(expr: Expr): readonly Expr[] {
  return expr.kind === 'logical' && expr.origin.spelling !== undefined ? expr.operands : subconditions(expr);
}

/** The smallest conditions of a rule, with those in the functions that it calls. */
export function leafConditions(expr: Expr): Expr[] {
  const parts = subconditions(expr);
  return parts.length > 0 ? parts.flatMap(leafConditions) : [expr];
}

export interface Ran {
  readonly expr: Expr;
  readonly outcome: Outcome;
}

/** The subconditions that run, in order, given short-circuiting. */
export function ranWithin(expr: Expr, visit: Visit, ruleset: Ruleset, split = subconditions): Ran[] {
  const run = (part: Expr): Ran => ({ expr: part, outcome: outcomeOf(ruleset.evaluate(part, visit)) });
  if (expr.kind === 'conditional') {
    const test = run(expr.test);
    return typeof test.outcome === 'boolean' ? [test, run(test.outcome ? expr.whenTrue : expr.whenFalse)] : [test];
  }
  const ran: Ran[] = [];
  for (const part of split(expr)) {
    ran.push(run(part));
    if (expr.kind === 'logical' && ran.at(-1)?.outcome !== (expr.operator === '&&')) break;
  }
  return ran;
}

/** The smallest conditions without which a condition would not have had its outcome. */
export function decidingTests(expr: Expr, visit: Visit, ruleset: Ruleset): Expr[] {
  const ran = ranWithin(expr, visit, ruleset, subconditionsSpeltOut);
  if (ran.length === 0) return [expr];
  const isCutShort = expr.kind === 'logical' && ran.at(-1)?.outcome !== (expr.operator === '&&');
  return (isCutShort ? ran.slice(-1) : ran).flatMap((part) => decidingTests(part.expr, visit, ruleset));
}

// Picks out the conditions of a rule that the checks ask about. What they mean is left to the prover.

import { type Expr, literal } from '../rules/expression';
import { isConnective } from '../rules/recognise';
import { SNAPSHOT } from '../rules/value-type';
import { partsOf, rewrite } from '../rules/walk';
import { subconditionsSpeltOut } from '../simulate/conditions';

/** The smallest conditions that somebody wrote, or that a built-in is made of. */
export function testsIn(expr: Expr): Expr[] {
  const parts = subconditionsSpeltOut(expr);
  if (parts.length > 0) return parts.flatMap(testsIn);
  return expr.origin.implied ? [] : [expr];
}

/** The rule with one of its conditions fixed. */
export function withOutcome(expr: Expr, test: Expr, outcome: boolean): Expr {
  return rewrite(expr, (part) =>
    part === test ? literal(outcome, part.origin) : isConnective(part) ? undefined : part,
  );
}

/** The snapshots whose contents an expression looks at. */
export function snapshotsIn(expr: Expr): Expr[] {
  const inner = partsOf(expr).flatMap(snapshotsIn);
  return expr.kind === 'call' && expr.object.type === SNAPSHOT && expr.type !== SNAPSHOT
    ? [expr.object, ...inner]
    : inner;
}

/** The strings in an expression: its keys, and what it compares with. */
export function wordsIn(expr: Expr): string[] {
  return expr.kind === 'literal' && typeof expr.value === 'string' ? [expr.value] : partsOf(expr).flatMap(wordsIn);
}

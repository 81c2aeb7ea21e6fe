// Picks out the conditions of a rule that the checks ask about. What they mean is left to the prover.

import { conditional, type Expr, isVariable, literal, logical, partsOf, someWithin, unary } from '../rules/expression';
import { SNAPSHOT } from '../rules/value-type';
import { subconditionsSpeltOut } from '../simulate/conditions';

/** The smallest conditions that somebody wrote, or that a built-in is made of. */
export function testsIn(expr: Expr): Expr[] {
  const parts = subconditionsSpeltOut(expr);
  if (parts.length > 0) return parts.flatMap(testsIn);
  return expr.origin.implied ? [] : [expr];
}

/** The rule with one of its conditions fixed. */
export function withOutcome(expr: Expr, test: Expr, outcome: boolean): Expr {
  if (expr === test) return literal(outcome, expr.origin);
  const inner = (part: Expr): Expr => withOutcome(part, test, outcome);
  if (expr.kind === 'logical') return logical(expr.operator, expr.operands.map(inner), expr.origin);
  if (expr.kind === 'unary') return unary(expr.operator, inner(expr.operand), expr.origin);
  return expr.kind === 'conditional'
    ? conditional(inner(expr.test), inner(expr.whenTrue), inner(expr.whenFalse), expr.origin)
    : expr;
}

/** The snapshots whose contents an expression looks at. */
export function snapshotsIn(expr: Expr): Expr[] {
  const inner = partsOf(expr).flatMap(snapshotsIn);
  return expr.kind === 'call' && expr.object.type === SNAPSHOT && expr.type !== SNAPSHOT
    ? [expr.object, ...inner]
    : inner;
}

export function mentions(expr: Expr, variable: string): boolean {
  return someWithin(expr, (part) => isVariable(part, variable));
}

/** The strings in an expression: its keys, and what it compares with. */
export function wordsIn(expr: Expr): string[] {
  return expr.kind === 'literal' && typeof expr.value === 'string' ? [expr.value] : partsOf(expr).flatMap(wordsIn);
}

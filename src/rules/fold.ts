// Computes operators on literals.

import { type Binary, type Expr, isArithmetic, literal, type Unary } from './expression';
import { ARITHMETIC, ORDER } from './operators';
import type { Primitive } from './value-type';

// Repeated doubling of a string must hit the size limit as a tree, before it fills memory as text.
const LONGEST_FOLDED_TEXT = 10_000;

/** The text of a value in `+`, only where Firebase's spelling of it is certain. */
function certainText(value: Primitive): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value === 'number' && value === (value | 0) ? String(value) : undefined;
}

function compute(operator: Binary['operator'], left: Primitive, right: Primitive): Primitive | undefined {
  if (operator === '==' || operator === '!=') return (left === right) === (operator === '==');
  if (typeof left === 'number' && typeof right === 'number') {
    if (!isArithmetic(operator)) return ORDER[operator](left, right);
    const result = ARITHMETIC[operator](left, right);
    return Number.isFinite(result) ? result : undefined;
  }
  if (operator === '+') {
    const [head, tail] = [certainText(left), certainText(right)];
    if (head === undefined || tail === undefined) return undefined;
    return head.length + tail.length <= LONGEST_FOLDED_TEXT ? head + tail : undefined;
  }
  if (typeof left !== 'string' || typeof right !== 'string' || isArithmetic(operator)) return undefined;
  return ORDER[operator](left, right);
}

/** The literal that an operator on literals gives, or the expression itself where it has none. */
export function fold(expr: Binary | Unary): Expr {
  if (expr.kind === 'unary') {
    const value = expr.operand.kind === 'literal' ? expr.operand.value : undefined;
    if (expr.operator === '!') return typeof value === 'boolean' ? literal(!value, expr.origin) : expr;
    return typeof value === 'number' ? literal(-value, expr.origin) : expr;
  }
  if (expr.left.kind !== 'literal' || expr.right.kind !== 'literal') return expr;
  const value = compute(expr.operator, expr.left.value, expr.right.value);
  return value === undefined ? expr : literal(value, expr.origin);
}

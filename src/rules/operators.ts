// What the operators compute on operands of the right types. The simplifier and the simulator share these.

import type { ArithmeticOperator, OrderOperator } from './expression';

export const ARITHMETIC: Readonly<Record<ArithmeticOperator, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  // Firebase has no error and no Infinity for a zero divisor.
  '/': (left, right) => (right === 0 ? Number.NaN : left / right),
  '%': (left, right) => left % right,
};

export const ORDER: Readonly<Record<OrderOperator, <T extends number | string>(left: T, right: T) => boolean>> = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

/** The text that `+` makes of a number: whole numbers plainly, others as Java prints a double. */
export function numberToText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) return BigInt(value).toString();
  const magnitude = Math.abs(value);
  if (!Number.isFinite(value) || (magnitude >= 1e-3 && magnitude < 1e7)) return String(value);
  const [digits = '', exponent = ''] = value.toExponential().split('e');
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`;
}

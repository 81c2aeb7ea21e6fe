// The lower bound of a range must not lie above the upper one, as it does in `Text<5, 1>`.

import { sameBound } from '../bind/equality';
import { quote } from '../diagnostics/source';
import type { BinaryOperator, Expr, Logical } from '../rules/expression';
import type { Check, TypeFault } from './check';

export const emptyType: Check = {
  code: 'empty-type',
  summary: 'A type, or a member of a union, has no values.',
  typed: (expr) => (expr.kind === 'logical' ? emptyRange(expr) : undefined),
};

function limitIn(test: Expr | undefined, operator: BinaryOperator): { subject: Expr; bound: number } | undefined {
  if (test?.kind !== 'binary' || test.operator !== operator) return undefined;
  const { left, right } = test;
  return right.kind === 'literal' && typeof right.value === 'number'
    ? { subject: left, bound: right.value }
    : undefined;
}

function emptyRange({ operator, operands, origin }: Logical): TypeFault | undefined {
  const [least, most] = [limitIn(operands[0], '>='), limitIn(operands[1], '<=')];
  if (operator !== '&&' || !least || !most) return undefined;
  if (least.bound <= most.bound || !sameBound(least.subject, most.subject)) return undefined;
  return {
    span: origin,
    stored: undefined,
    message: `No value fits ${quote(origin)}: its lower bound, ${least.bound}, is above its upper bound, ${most.bound}.`,
    help: 'Put the lower bound first.',
  };
}

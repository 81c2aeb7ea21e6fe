// The lower bound of `Text<Least, Most>` or `Between<Least, Most>` must not lie above the upper one.

import { quote } from '../diagnostics/source';
import type { BinaryOperator, Expr, Logical } from '../rules/expression';
import type { Finding } from './finding';

function boundOf(test: Expr | undefined, operator: BinaryOperator): number | undefined {
  const bound = test?.kind === 'binary' && test.operator === operator ? test.right : undefined;
  return bound?.kind === 'literal' && typeof bound.value === 'number' ? bound.value : undefined;
}

export function emptyRange({ operands, origin }: Logical): Finding | undefined {
  if (origin.spelling === undefined) return undefined;
  const [least, most] = [boundOf(operands[0], '>='), boundOf(operands[1], '<=')];
  if (least === undefined || most === undefined || least <= most) return undefined;
  return {
    code: 'empty-type',
    span: origin,
    stored: undefined,
    message: `${quote(origin)} has no values: its lower bound, ${least}, is above its upper bound, ${most}.`,
    help: 'Put the lower bound first.',
  };
}

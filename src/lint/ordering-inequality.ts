// A query's order should be tested with `==`. After `!=`, the emulator takes the path for a plain string, which no
// ordering equals. Only advice, since production's verdict is not known.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { binary } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { isOrderingInequality } from '../rules/recognise';
import { eachWithin } from '../rules/walk';
import type { Subject } from './subject';

export function orderingInequality({ rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.kind !== 'binary' || !isOrderingInequality(expr)) return;
    const { left, right, origin } = expr;
    faults.push({
      code: 'never-equal',
      span: origin,
      message: `${quote(origin)} may be true of every query: Firebase seems to read an ordering only after \`==\`.`,
      help: `Write \`!(${printExpression(binary('==', left, right, origin))})\`.`,
    });
  });
  return faults;
}

// Proves from their parts that one condition passes wherever another does.
//
// A change to a shared function alters one part of many rules, and that part need be proved only once.

import { type Expr, literal } from '../rules/expression';
import { printExpression } from '../rules/print-expression';

/** Whether `b` is proved to pass wherever `a` does. False means nothing. */
export type Implies = (a: Expr, b: Expr) => boolean;

export function impliesByParts(a: Expr, b: Expr, implies: Implies): boolean {
  if (a.kind !== 'logical' || b.kind !== 'logical') return implies(a, b);
  if (a.operator !== b.operator || a.operands.length !== b.operands.length) return implies(a, b);
  const doesNotFail = (part: Expr): Expr => ({ ...a, operands: [part, literal(true, a.origin)] });
  return a.operands.every((part, position) => {
    const other = b.operands[position];
    if (!other) return false;
    if (printExpression(part) === printExpression(other)) return true;
    // An alternative that starts to fail takes the later ones with it.
    const guardsOthers = a.operator === '||' && position < a.operands.length - 1;
    return impliesByParts(part, other, implies) && (!guardsOthers || implies(doesNotFail(part), doesNotFail(other)));
  });
}

import type { Expr } from '../rules/expression';

/** Both ways round: `a == b` gives `[a, b]` and `[b, a]`. */
export function comparedSides(test: Expr): (readonly [Expr, Expr])[] {
  if (test.kind !== 'binary' || (test.operator !== '==' && test.operator !== '!=')) return [];
  return [
    [test.left, test.right],
    [test.right, test.left],
  ];
}

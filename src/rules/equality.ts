// Whether two expressions are spelt alike.

import type { Expr } from './expression';
import { partsOf } from './walk';

/** Whether two nodes are alike, their parts aside. */
export function sameNode(a: Expr, b: Expr): boolean {
  switch (a.kind) {
    case 'literal':
      return b.kind === a.kind && a.value === b.value;
    case 'pattern':
      return b.kind === a.kind && a.body === b.body && a.flags === b.flags;
    case 'variable':
    case 'member':
      return b.kind === a.kind && a.name === b.name;
    case 'call':
      return b.kind === a.kind && a.method === b.method;
    case 'unary':
    case 'binary':
    case 'logical':
      return b.kind === a.kind && a.operator === b.operator;
    default:
      return b.kind === a.kind;
  }
}

/** Whether two expressions are spelt alike, wherever they came from. */
export function sameExpression(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.size !== b.size || !sameNode(a, b)) return false;
  const [left, right] = [partsOf(a), partsOf(b)];
  return (
    left.length === right.length && left.every((part, i) => right[i] !== undefined && sameExpression(part, right[i]))
  );
}

// Firebase's undocumented ways to test a query's order, read as the documented ones that mean the same.

import { type Binary, binary, type Call, type Expr, isVariable, member, stringOf, unary } from './expression';

const ORDER_FIELDS: ReadonlyMap<string, string> = new Map([
  ['OrderByKey', 'orderByKey'],
  ['OrderByValue', 'orderByValue'],
  ['OrderByPriority', 'orderByPriority'],
]);

/** `query.isOrderByChild('a')` is `query.orderByChild == 'a'`. Any other call stays as it is. */
export function documentedCall(expr: Call): Expr {
  const { object, method, args, origin } = expr;
  const [path] = args;
  if (method !== 'isOrderByChild' || !isVariable(object, 'query') || args.length !== 1) return expr;
  return path && stringOf(path) !== undefined
    ? binary('==', member(object, 'orderByChild', origin), path, origin)
    : expr;
}

/** `query.orderBy == OrderByKey` is `query.orderByKey`. Any other operation stays as it is. */
export function documentedBinary(expr: Binary): Expr {
  const { operator, left, right, origin } = expr;
  if (operator !== '==' && operator !== '!=') return expr;
  const [order, constant] = left.kind === 'member' ? [left, right] : [right, left];
  const field = constant.kind === 'variable' ? ORDER_FIELDS.get(constant.name) : undefined;
  if (!field || order.kind !== 'member' || order.name !== 'orderBy' || !isVariable(order.object, 'query')) return expr;
  const test = member(order.object, field, origin);
  return operator === '==' ? test : unary('!', test, origin);
}

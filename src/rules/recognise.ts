// The one way to tell what an expression stands for, however it is spelt.

import { type Binary, type Expr, isLiteral, isVariable, stringOf, unary } from './expression';
import { BOOLEAN, QUERY } from './value-type';

/** The names after `auth`, such as `token` and `email`. Undefined if the expression is no fixed part of `auth`. */
export function claimPath(expr: Expr): string[] | undefined {
  if (expr.kind !== 'member') return isVariable(expr, 'auth') ? [] : undefined;
  const owner = claimPath(expr.object);
  return owner && [...owner, expr.name];
}

/** Whether it is spelt as that very part of `auth`. A rewrite that must keep every verdict goes by this. */
export function isClaim(expr: Expr, ...names: string[]): boolean {
  const path = claimPath(expr);
  return path?.length === names.length && path.every((name, position) => name === names[position]);
}

/** The claims that repeat the uid in every real token. */
export const UID_CLAIMS: readonly string[] = ['sub', 'user_id'];

/** Whether it is the caller's uid, under any of its names. */
export function isUid(expr: Expr): boolean {
  if (expr.kind !== 'member') return false;
  return expr.name === 'uid' ? isClaim(expr.object) : UID_CLAIMS.includes(expr.name) && isClaim(expr.object, 'token');
}

/** Both ways round: `a == b` and `a != b` give `[a, b]` and `[b, a]`. */
export function comparedSides(test: Expr): (readonly [Expr, Expr])[] {
  if (test.kind !== 'binary' || (test.operator !== '==' && test.operator !== '!=')) return [];
  return [
    [test.left, test.right],
    [test.right, test.left],
  ];
}

/** `x == true` as `x`, and `x == false` as `!x`, where `x` can only be a boolean. */
export function asBareCondition(test: Expr): Expr | undefined {
  if (test.kind !== 'binary') return undefined;
  for (const [side, other] of comparedSides(test))
    if (side.type === BOOLEAN && other.kind === 'literal' && typeof other.value === 'boolean')
      return other.value === (test.operator === '==') ? side : unary('!', side, test.origin);
  return undefined;
}

/** What `==` or `!=` compares with null. */
export function comparedWithNull(test: Expr): Expr | undefined {
  return comparedSides(test).find(([, other]) => isLiteral(other, null))?.[0];
}

/** The snapshot on which the expression calls `method`, such as `val`. */
export function receiverOf(expr: Expr, method: string): Expr | undefined {
  return expr.kind === 'call' && expr.method === method ? expr.object : undefined;
}

/** What `contains()`, `beginsWith()` or `endsWith()` looks for. */
export function soughtBy(expr: Expr): Expr | undefined {
  return expr.kind === 'call' && ['contains', 'beginsWith', 'endsWith'].includes(expr.method)
    ? expr.args[0]
    : undefined;
}

/** Whether a condition is `&&`, `||`, `!` or `?:`, and so is made of others. */
export function isConnective({ kind }: Expr): boolean {
  return kind === 'logical' || kind === 'unary' || kind === 'conditional';
}

/** Whether this is `query.orderByChild`, which is no string: it can only be compared with a path or null. */
export function isOrdering(expr: Expr): boolean {
  return expr.kind === 'member' && expr.name === 'orderByChild' && expr.object.type === QUERY;
}

/** The path in `query.orderByChild == 'path'`, as it is written. */
export function comparedOrdering({ left, right }: Binary): string | undefined {
  return isOrdering(left) ? stringOf(right) : isOrdering(right) ? stringOf(left) : undefined;
}

/** Whether this is `query.orderByChild != 'path'`, which Firebase may take to be true of every query. */
export function isOrderingInequality(expr: Expr): boolean {
  return expr.kind === 'binary' && expr.operator === '!=' && comparedOrdering(expr) !== undefined;
}

import { type Expr, partsOf } from '../rules/expression';
import { NULL, type Primitive } from '../rules/value-type';
import { isClaim } from './atoms';

// What a condition comes to for a signed-out caller, whatever the data.

const FAILS = Symbol('fails');
const UNKNOWN = Symbol('unknown');
/** False or failing, and it is not known which. */
const NEVER_TRUE = Symbol('never true');

type Result = Primitive | typeof FAILS | typeof UNKNOWN | typeof NEVER_TRUE;

export function mayHoldSignedOut(condition: Expr): boolean {
  const result = evaluate(condition);
  return result === true || result === UNKNOWN;
}

/** Whether evaluation can get past this operand of `||`. */
export function mayBeFalseSignedOut(condition: Expr): boolean {
  const result = evaluate(condition);
  return result !== true && result !== FAILS;
}

function evaluate(expr: Expr): Result {
  if (expr.kind === 'literal') return expr.value;
  if (isClaim(expr)) return null;
  const parts = partsOf(expr).map(evaluate);
  const [first, second, third] = parts;
  if (expr.kind === 'logical') return chain(parts, expr.operator === '&&');
  if (expr.kind === 'conditional')
    return first === FAILS ? FAILS : ((first === true ? second : first === false ? third : undefined) ?? UNKNOWN);
  if (parts.includes(FAILS)) return FAILS;
  if (expr.kind === 'unary' && typeof first === 'boolean') return !first;
  if (expr.kind !== 'binary' || (expr.operator !== '==' && expr.operator !== '!='))
    return parts.includes(null) ? FAILS : UNKNOWN;
  if (typeof first !== 'symbol' && typeof second !== 'symbol') return (first === second) === (expr.operator === '==');
  const cannotBeEqual = (first === null && !(expr.right.type & NULL)) || (second === null && !(expr.left.type & NULL));
  return cannotBeEqual ? expr.operator === '!=' : UNKNOWN;
}

function chain(parts: readonly Result[], goesOn: boolean): Result {
  const open = parts.filter((part) => part !== goesOn);
  const [first = goesOn] = open;
  if (first !== UNKNOWN && first !== NEVER_TRUE) return first;
  const denies = (part: Result): boolean => part !== true && part !== UNKNOWN;
  return (goesOn ? open.some(denies) : open.every(denies)) ? NEVER_TRUE : UNKNOWN;
}

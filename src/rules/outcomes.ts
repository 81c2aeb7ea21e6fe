// Whether an expression can fail, or be NaN.

import { type Expr, isArithmetic, isVariable } from './expression';
import { METHODS } from './members';
import { LIST, NUMBER, QUERY, STRING } from './value-type';
import { someWithin } from './walk';

const isNumberOrString = (expr: Expr): boolean => (expr.type & ~(NUMBER | STRING)) === 0;

/** Anything inside `auth` may be a string, a number or a boolean, whose unknown members fail. */
const hasMembers = (expr: Expr): boolean => expr.type === QUERY || isVariable(expr, 'auth');

/** Whether it may fail although none of its parts does. */
export function failsItself(expr: Expr): boolean {
  switch (expr.kind) {
    case 'invalid':
      return true;
    case 'list':
      return expr.items.some((item) => item.type !== STRING);
    case 'member':
      return !hasMembers(expr.object) && !(expr.name === 'length' && expr.object.type === STRING);
    case 'index':
      return !hasMembers(expr.object) || !isNumberOrString(expr.index);
    case 'call': {
      const signature = METHODS.get(expr.method);
      if (expr.method === 'parent' || expr.object.type !== signature?.receiver) return true;
      return expr.args.some((arg, position) => arg.type !== LIST && arg.type !== signature.parameters[position]);
    }
    case 'unary':
      return expr.operator === '-' && expr.operand.type !== NUMBER;
    case 'binary': {
      const { operator, left, right } = expr;
      if (operator === '==' || operator === '!=') return false;
      if (operator === '+') return !isNumberOrString(left) || !isNumberOrString(right);
      return left.type !== right.type || (left.type !== NUMBER && (left.type !== STRING || isArithmetic(operator)));
    }
    default:
      return false;
  }
}

/** False only where no request can make the expression fail at run time. */
export function mayFail(expr: Expr): boolean {
  return someWithin(expr, failsItself);
}

/** False only where no request can make the value NaN. Stored numbers and claims never are. */
export function mayBeNaN(expr: Expr): boolean {
  switch (expr.kind) {
    case 'binary': {
      const { operator, left, right } = expr;
      if (expr.type === STRING) return false;
      // Even a sum can overflow, and Infinity - Infinity is NaN. One finite side rules that out.
      const isShift = (operator === '+' || operator === '-') && (isFiniteConstant(left) || isFiniteConstant(right));
      return !isShift || mayBeNaN(left) || mayBeNaN(right);
    }
    case 'unary':
      return mayBeNaN(expr.operand);
    case 'conditional':
      return mayBeNaN(expr.whenTrue) || mayBeNaN(expr.whenFalse);
    default:
      return false;
  }
}

function isFiniteConstant(expr: Expr): boolean {
  return expr.kind === 'literal' && Number.isFinite(expr.value);
}

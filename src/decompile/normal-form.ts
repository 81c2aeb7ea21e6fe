// Gives one spelling to what Firebase's language can say in several ways, so that rules can be compared.

import {
  binary,
  type Call,
  call,
  conditional,
  type Expr,
  join,
  literal,
  member,
  stringOf,
  variable,
} from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { simplify } from '../rules/simplify';
import { mapParts } from '../rules/walk';
import { pathSteps } from './path-steps';

/** `wildcards` holds the new name of each `$wildcard`. */
export function normalForm(expr: Expr, wildcards: ReadonlyMap<string, string>): Expr {
  // Each step can make work for the other.
  return respell(simplify(respell(expr, wildcards)), new Map());
}

function respell(expr: Expr, wildcards: ReadonlyMap<string, string>): Expr {
  const { origin } = expr;
  const inner = (part: Expr): Expr => respell(part, wildcards);
  switch (expr.kind) {
    case 'variable':
      return variable(wildcards.get(expr.name) ?? expr.name, origin);
    case 'member':
      return inEachBranch(inner(expr.object), (object) => member(object, expr.name, origin));
    case 'call': {
      const args = expr.args.map(inner);
      return inEachBranch(inner(expr.object), (object) => respellCall(call(object, expr.method, origin, args)));
    }
    case 'binary': {
      const [left, right] = [inner(expr.left), inner(expr.right)];
      const { operator } = expr;
      if (operator !== '==' && operator !== '!=') return binary(operator, left, right, origin);
      const compare = (a: Expr, b: Expr): Expr =>
        printExpression(a) < printExpression(b) ? binary(operator, b, a, origin) : binary(operator, a, b, origin);
      return inEachBranch(left, (a) => inEachBranch(right, (b) => compare(a, b)));
    }
    case 'literal':
      return expr.value === Infinity ? binary('*', literal(1e308, origin), literal(10, origin), origin) : expr;
    default:
      return mapParts(expr, inner);
  }
}

/** `(a ? b : c).exists()` is `a ? b.exists() : c.exists()`. */
function inEachBranch(expr: Expr, apply: (branch: Expr) => Expr): Expr {
  if (expr.kind !== 'conditional') return apply(expr);
  return conditional(expr.test, inEachBranch(expr.whenTrue, apply), inEachBranch(expr.whenFalse, apply), expr.origin);
}

/** Every child is reached by `child()`, one key at a time. */
function respellCall(expr: Call): Expr {
  const { object, method, origin } = expr;
  const [argument] = expr.args;
  if (!argument) return expr;
  const child = (path: Expr): Expr =>
    (pathSteps(path) ?? [path]).reduce<Expr>(
      (parent, step) => call(parent, 'child', origin, [typeof step === 'string' ? literal(step, origin) : step]),
      object,
    );
  const exists = (path: Expr): Expr => call(child(path), 'exists', origin);
  if (method === 'child') return child(argument);
  if (method === 'hasChild') return exists(argument);
  const names = method === 'hasChildren' && argument.kind === 'list' ? argument.items : [];
  const arePlain = names.length > 0 && names.every((name) => /^[^./]+$/.test(stringOf(name) ?? ''));
  return arePlain ? join('&&', [call(object, method, origin), ...names.map(exists)], origin) : expr;
}

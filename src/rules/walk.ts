// The one way to walk an expression, and to rebuild it.

import {
  binary,
  call,
  conditional,
  type Expr,
  index,
  isVariable,
  type LogicalOperator,
  list,
  logical,
  member,
  type Unspelt,
  unary,
  type Variable,
} from './expression';

const NONE: readonly Expr[] = [];

/** The operands of a chain of `operator`, however it is bracketed. */
export function chainOf(operator: LogicalOperator, expr: Expr, found: Expr[] = []): Expr[] {
  if (expr.kind !== 'logical' || expr.operator !== operator) found.push(expr);
  else for (const operand of expr.operands) chainOf(operator, operand, found);
  return found;
}

/** The direct parts of an expression, in the order in which they run. */
export function partsOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'list':
      return expr.items;
    case 'member':
      return [expr.object];
    case 'index':
      return [expr.object, expr.index];
    case 'call':
      return [expr.object, ...expr.args];
    case 'unary':
      return [expr.operand];
    case 'binary':
      return [expr.left, expr.right];
    case 'logical':
      return expr.operands;
    case 'conditional':
      return [expr.test, expr.whenTrue, expr.whenFalse];
    case 'snapshot':
      return expr.parts;
    case 'literal':
    case 'pattern':
    case 'variable':
    case 'wildcard':
    case 'invalid':
      return NONE;
  }
}

/** The expression with `change` made to each of its direct parts. It is the same object if none changes. */
export function mapParts(expr: Expr, change: (part: Expr) => Expr): Expr {
  const { origin } = expr;
  switch (expr.kind) {
    case 'list': {
      const items = mapEach(expr.items, change);
      return items === expr.items ? expr : list(items, origin);
    }
    case 'member': {
      const object = change(expr.object);
      return object === expr.object ? expr : member(object, expr.name, origin);
    }
    case 'index': {
      const object = change(expr.object);
      const key = change(expr.index);
      return object === expr.object && key === expr.index ? expr : index(object, key, origin);
    }
    case 'call': {
      const object = change(expr.object);
      const args = mapEach(expr.args, change);
      return object === expr.object && args === expr.args ? expr : call(object, expr.method, origin, args);
    }
    case 'unary': {
      const operand = change(expr.operand);
      return operand === expr.operand ? expr : unary(expr.operator, operand, origin);
    }
    case 'binary': {
      const left = change(expr.left);
      const right = change(expr.right);
      return left === expr.left && right === expr.right ? expr : binary(expr.operator, left, right, origin);
    }
    case 'logical': {
      const operands = mapEach(expr.operands, change);
      return operands === expr.operands ? expr : logical(expr.operator, operands, origin);
    }
    case 'conditional': {
      const [test, whenTrue, whenFalse] = [change(expr.test), change(expr.whenTrue), change(expr.whenFalse)];
      const isSame = test === expr.test && whenTrue === expr.whenTrue && whenFalse === expr.whenFalse;
      return isSame ? expr : conditional(test, whenTrue, whenFalse, origin);
    }
    case 'literal':
    case 'pattern':
    case 'variable':
    case 'snapshot':
    case 'wildcard':
    case 'invalid':
      return expr;
  }
}

/** The same array if no item changes. */
function mapEach(exprs: readonly Expr[], change: (part: Expr) => Expr): readonly Expr[] {
  if (exprs.length === 0) return exprs;
  const changed = exprs.map((expr) => change(expr));
  return changed.every((expr, position) => expr === exprs[position]) ? exprs : changed;
}

/** The expression with each part for which `replace` gives something replaced by that. It does not look inside those. */
export function rewrite(expr: Expr, replace: (part: Expr) => Expr | undefined): Expr {
  const visit = (part: Expr): Expr => replace(part) ?? mapParts(part, visit);
  return visit(expr);
}

/** The expression with each variable, and each part that is unspelt, replaced by what `spell` gives. */
export function spellWith(expr: Expr, spell: (part: Unspelt | Variable) => Expr): Expr {
  return rewrite(expr, (part) =>
    part.kind === 'snapshot' || part.kind === 'wildcard' || part.kind === 'variable' ? spell(part) : undefined,
  );
}

/** Whether `test` holds for the expression or for anything inside it. */
export function someWithin(expr: Expr, test: (part: Expr) => boolean): boolean {
  if (test(expr)) return true;
  switch (expr.kind) {
    case 'literal':
    case 'variable':
      return false;
    case 'member':
      return someWithin(expr.object, test);
    case 'call':
      return someWithin(expr.object, test) || (expr.args.length > 0 && expr.args.some((arg) => someWithin(arg, test)));
    case 'binary':
      return someWithin(expr.left, test) || someWithin(expr.right, test);
    default:
      return partsOf(expr).some((part) => someWithin(part, test));
  }
}

export function eachWithin(expr: Expr, visit: (part: Expr) => void): void {
  someWithin(expr, (part) => {
    visit(part);
    return false;
  });
}

export function mentions(expr: Expr, variable: string): boolean {
  return someWithin(expr, (part) => isVariable(part, variable));
}

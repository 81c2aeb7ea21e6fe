// Shortens an expression without changing what it decides.

import { faultIn } from './check';
import { sameExpression } from './equality';
import {
  type Binary,
  type BinaryOperator,
  binary,
  type Call,
  type Conditional,
  call,
  conditional,
  type Expr,
  isLiteral,
  join,
  type LogicalOperator,
  list,
  literal,
  type Origin,
  stringOf,
  unary,
} from './expression';
import { fold } from './fold';
import { normalPath } from './keys';
import { mayBeNaN, mayFail } from './outcomes';
import { printExpression } from './print-expression';
import { comparedOrdering, isOrdering } from './recognise';
import { BOOLEAN } from './value-type';
import { mapParts, someWithin } from './walk';

/**
 * A shorter expression with the same outcome on every request. There are three outcomes: true, false and failure.
 * So an operand is dropped only if it cannot run or cannot fail, and operands keep their order.
 */
export function simplify(expr: Expr): Expr {
  switch (expr.kind) {
    case 'logical':
      return simplifyChain(expr.operator, expr.operands.map(simplify), expr.origin);
    case 'conditional':
      return simplifyConditional(expr);
    case 'binary': {
      const left = simplify(expr.left);
      const right = simplify(expr.right);
      if (left === expr.left && right === expr.right) return simplifyBinary(expr);
      const rebuilt = binary(expr.operator, left, right, expr.origin);
      // A string that comes to stand beside `query.orderByChild` is read as a path, and loses its spare slashes.
      const path = comparedOrdering(rebuilt) ?? '';
      return simplifyBinary(path === normalPath(path) ? deployable(rebuilt, expr) : expr);
    }
    case 'unary': {
      const operand = simplify(expr.operand);
      return expr.operator === '!'
        ? negate(operand, expr.origin)
        : fold(deployable(unary('-', operand, expr.origin), expr));
    }
    case 'call':
    case 'member':
    case 'index': {
      const rebuilt = mapParts(expr, simplify);
      return rebuilt === expr ? expr : deployable(rebuilt, expr);
    }
    case 'list':
      return mapParts(expr, simplify);
    default:
      return expr;
  }
}

/** Picking a branch narrows a type, which can turn a run-time failure into a refused deploy. */
function deployable<T extends Expr>(rebuilt: T, original: T): T {
  return faultIn(rebuilt) ? original : rebuilt;
}

function simplifyBinary(expr: Binary): Expr {
  const { operator, left, right, origin } = expr;
  if (left.kind === 'literal' && right.kind === 'literal') return fold(expr);
  if (operator !== '==' && operator !== '!=') return expr;
  const subject = left.kind === 'literal' ? right : left;
  const constant = left.kind === 'literal' ? left : right;
  if (constant.kind !== 'literal') return expr;
  if (constant.value === null && subject.kind === 'call' && subject.method === 'val') {
    const exists = call(subject.object, 'exists', origin);
    return operator === '!=' ? exists : unary('!', exists, origin);
  }
  if (typeof constant.value !== 'boolean' || subject.type !== BOOLEAN) return expr;
  return constant.value === (operator === '==') ? subject : negate(subject, origin);
}

const OPPOSITES: Readonly<Partial<Record<BinaryOperator, BinaryOperator>>> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

/** The negation of a simplified condition, moved as far inward as it goes. */
export function negate(expr: Expr, origin: Origin = expr.origin): Expr {
  switch (expr.kind) {
    case 'unary':
      return expr.operand;
    case 'logical': {
      const operands = expr.operands.map((operand) => negate(operand));
      return simplifyChain(expr.operator === '&&' ? '||' : '&&', operands, origin);
    }
    case 'conditional':
      return conditional(expr.test, negate(expr.whenTrue), negate(expr.whenFalse), origin);
    case 'binary': {
      const { operator, left, right } = expr;
      const opposite = OPPOSITES[operator];
      // Firebase reads a string as an ordering only after `==`, so `query.orderByChild != 'a'` may always be true.
      if (operator === '==' && someWithin(expr, isOrdering)) return unary('!', expr, origin);
      // NaN makes both `a < b` and `a >= b` false.
      const isExact = operator === '==' || operator === '!=' || !(mayBeNaN(left) || mayBeNaN(right));
      return opposite && isExact ? binary(opposite, left, right, origin) : unary('!', expr, origin);
    }
    default:
      return fold(unary('!', expr, origin));
  }
}

function simplifyConditional(expr: Conditional): Expr {
  const { origin } = expr;
  const test = simplify(expr.test);
  if (test.kind === 'literal') return simplify(test.value ? expr.whenTrue : expr.whenFalse);
  const whenTrue = simplify(expr.whenTrue);
  const whenFalse = simplify(expr.whenFalse);
  if (sameExpression(whenTrue, whenFalse) && !mayFail(test)) return whenTrue;
  if ((whenTrue.type | whenFalse.type) === BOOLEAN) {
    if (isLiteral(whenTrue, true)) return simplifyChain('||', [test, whenFalse], origin);
    if (isLiteral(whenFalse, false)) return simplifyChain('&&', [test, whenTrue], origin);
    if (isLiteral(whenTrue, false)) return simplifyChain('&&', [negate(test), whenFalse], origin);
    if (isLiteral(whenFalse, true)) return simplifyChain('||', [negate(test), whenTrue], origin);
  }
  return conditional(test, whenTrue, whenFalse, origin);
}

function simplifyChain(operator: LogicalOperator, operands: readonly Expr[], origin: Origin): Expr {
  const decisive = operator === '||';
  let terms: Expr[] = [];
  for (const operand of operands) {
    if (operand.kind === 'logical' && operand.operator === operator)
      for (const term of operand.operands) terms.push(term);
    else if (!isLiteral(operand, !decisive)) terms.push(operand);
  }
  const decided = terms.findIndex((term) => isLiteral(term, decisive));
  if (decided >= 0) {
    // What comes after never runs. What comes before matters only up to the last term that can fail.
    const before = terms.slice(0, decided);
    terms = [...before.slice(0, before.findLastIndex(mayFail) + 1), terms[decided] ?? literal(decisive, origin)];
  }
  terms = withoutRepeats(terms);
  const reduced = withoutNestedRepeats(terms, !decisive);
  if (reduced !== terms) return simplifyChain(operator, reduced, origin);
  return join(operator, operator === '&&' ? mergeChildTests(terms) : terms, origin);
}

const LONG_CHAIN = 16;

/** A term that is reached a second time has already had the outcome that lets the chain go on. */
function withoutRepeats(terms: readonly Expr[]): Expr[] {
  if (terms.length < LONG_CHAIN) {
    return terms.filter((term, i) => i === 0 || terms.findIndex((other) => sameExpression(other, term)) === i);
  }
  const seen = new Set<string>();
  return terms.filter((term) => seen.size < seen.add(printExpression(term)).size);
}

/** In `a && (a && b || c)` the inner `a` runs only when it is known to be true. */
function withoutNestedRepeats(terms: Expr[], outcome: boolean): Expr[] {
  if (terms.length >= LONG_CHAIN) return terms;
  let reduced = terms;
  for (let position = 1; position < terms.length; position++) {
    const term = terms[position];
    const rest = term?.kind === 'logical' ? assuming(term, terms.slice(0, position), outcome) : term;
    if (rest && rest !== term) reduced = reduced.with(position, rest);
  }
  return reduced;
}

function assuming(expr: Expr, known: readonly Expr[], outcome: boolean): Expr {
  if (expr.kind === 'literal') return expr;
  if (expr.kind !== 'logical')
    return known.some((term) => sameExpression(term, expr)) ? literal(outcome, expr.origin) : expr;
  const operands = expr.operands.map((operand) => assuming(operand, known, outcome));
  return operands.every((operand, i) => operand === expr.operands[i])
    ? expr
    : simplifyChain(expr.operator, operands, expr.origin);
}

/** A `hasChildren` whose arguments cannot fail and that implies plain `hasChildren()`. */
function isChildTest(expr: Expr): expr is Call {
  if (expr.kind !== 'call' || expr.method !== 'hasChildren') return false;
  const names = expr.args[0];
  if (names?.kind !== 'list') return names === undefined;
  return names.items.length > 0 && names.items.every((name) => /^[^./]+$/.test(stringOf(name) ?? ''));
}

function namesIn({ args: [names] }: Call): readonly Expr[] {
  return names?.kind === 'list' ? names.items : [];
}

/** Moves each `hasChildren` into an earlier one on the same snapshot, unless a term between them can fail. */
function mergeChildTests(terms: Expr[]): Expr[] {
  if (terms.length < 2 || !terms.some(isChildTest)) return terms;
  const merged: Expr[] = [];
  let open: { test: Call; position: number } | undefined;
  for (const term of terms) {
    if (open && isChildTest(term) && sameExpression(open.test.object, term.object)) {
      const names = new Map([...namesIn(open.test), ...namesIn(term)].map((name) => [stringOf(name), name]));
      const args = names.size > 0 ? [list([...names.values()], term.origin)] : [];
      open.test = call(term.object, 'hasChildren', term.origin, args);
      merged[open.position] = open.test;
      continue;
    }
    if (isChildTest(term)) open = { test: term, position: merged.length };
    else if (open && mayFail(term)) open = undefined;
    merged.push(term);
  }
  return merged;
}

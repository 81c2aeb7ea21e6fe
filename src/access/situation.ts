// Works out as much of a rule as can be known before the request is: from whether the caller is signed in, and from what
// the request does to one place. Expressions are spelt by `atRoot`, and one that is sure to fail becomes `invalid`.

import { withExists } from '../rules/address';
import {
  type Binary,
  type Call,
  type Expr,
  invalid,
  isVariable,
  join,
  literal,
  type Origin,
} from '../rules/expression';
import { failsItself } from '../rules/outcomes';
import { printExpression } from '../rules/print-expression';
import { asBareCondition, comparedSides, isClaim, receiverOf } from '../rules/recognise';
import { BOOLEAN, CLAIMS, isPrimitive, NULL, NUMBER, SNAPSHOT, STRING } from '../rules/value-type';
import { mapParts, partsOf, someWithin } from '../rules/walk';
import { constantValue, FAILED } from '../simulate/evaluate';

/** What a place holds. An expression is its value. */
export type Content = 'nothing' | 'something' | 'children' | Expr;

const KIND_TESTS: ReadonlyMap<number, string> = new Map([
  [STRING, 'isString'],
  [NUMBER, 'isNumber'],
  [BOOLEAN, 'isBoolean'],
]);

const spellings = new WeakMap<Expr, string>();

/** Equal for expressions that are spelt alike. */
export function identityOf(expr: Expr): string {
  const known = spellings.get(expr) ?? printExpression(expr);
  spellings.set(expr, known);
  return known;
}

/** The snapshot one step up, as `atRoot` spells it. */
export function parentOf(snapshot: Expr): Expr | undefined {
  return receiverOf(snapshot, 'child');
}

/** A token is an object, so asking for a claim in it never fails. */
function canFail(expr: Expr): boolean {
  return someWithin(expr, (part) => failsItself(part) && !(part.kind === 'member' && isClaim(part.object, 'token')));
}

export type Outcome = boolean | 'fails';

/** All that a condition may come to, and perhaps more. */
export function outcomesOf(expr: Expr): Outcome[] {
  if (expr.kind === 'invalid') return ['fails'];
  if (expr.kind === 'literal') return [expr.value === true];
  if (expr.kind === 'unary')
    return outcomesOf(expr.operand).map((outcome) => (outcome === 'fails' ? outcome : !outcome));
  if (expr.kind !== 'logical') return canFail(expr) ? [true, false, 'fails'] : [true, false];
  const goesOn = expr.operator === '&&';
  const found = new Set<Outcome>();
  for (const operand of expr.operands) {
    const outcomes = outcomesOf(operand);
    for (const outcome of outcomes) if (outcome !== goesOn) found.add(outcome);
    if (!outcomes.includes(goesOn)) return [...found];
  }
  return [...found, goesOn];
}

/** The null that a signed-out caller has for `auth`. Unlike any other null, it has members. */
function noClaims(origin: Origin): Expr {
  return { ...literal(null, origin), type: CLAIMS | NULL };
}

/** No operator but `==` and `!=` takes it, and no method. */
function isUnusable(operand: Expr): boolean {
  return operand.kind === 'literal' && (operand.type & (NUMBER | STRING)) === 0;
}

export class Situation {
  private readonly results = new Map<Expr, Expr>();

  /** `contents` goes by the identity of a snapshot. `keys` has what some wildcards are known to be, by `$depth`. */
  constructor(
    readonly isSignedIn: boolean,
    private readonly contents: ReadonlyMap<string, Content>,
    private readonly keys: ReadonlyMap<string, Expr> = new Map(),
  ) {}

  /** An expression with the same outcome for every request in this situation. */
  specialise(expr: Expr): Expr {
    if (expr.kind === 'literal' || expr.kind === 'pattern') return expr;
    if (expr.kind === 'variable')
      return expr.name === 'auth' && !this.isSignedIn ? noClaims(expr.origin) : (this.keys.get(expr.name) ?? expr);
    const known = this.results.get(expr) ?? this.fold(mapParts(expr, (part) => this.specialise(part)));
    this.results.set(expr, known);
    return known;
  }

  private fold(expr: Expr): Expr {
    const { origin } = expr;
    if (expr.kind === 'conditional') {
      const { test } = expr;
      if (test.kind === 'literal') return test.value === true ? expr.whenTrue : expr.whenFalse;
      return test.kind === 'invalid' ? test : expr;
    }
    if (expr.kind === 'logical') {
      const [only, another] = outcomesOf(expr);
      if (another === undefined) return only === 'fails' ? invalid(origin) : literal(only === true, origin);
      const deciding = expr.operands.filter(
        (operand) => operand.kind !== 'literal' || operand.value !== (expr.operator === '&&'),
      );
      return deciding.length < expr.operands.length ? join(expr.operator, deciding, origin) : expr;
    }
    const parts = partsOf(expr);
    if (parts.some(({ kind }) => kind === 'invalid')) return invalid(origin);
    if (
      parts.length > 0 &&
      expr.kind !== 'list' &&
      parts.every(({ kind }) => kind === 'literal' || kind === 'pattern')
    ) {
      const value = constantValue(expr);
      if (value === FAILED) return invalid(origin);
      if (isPrimitive(value)) return value === null ? noClaims(origin) : literal(value, origin);
    }
    if (expr.kind === 'binary' && comparedSides(expr).length > 0) return this.foldEquality(expr);
    if ((expr.kind === 'binary' || expr.kind === 'call') && parts.some(isUnusable)) return invalid(origin);
    if (expr.kind === 'index' && expr.object.kind === 'literal' && expr.object.type & CLAIMS)
      return expr.index.type === STRING && !canFail(expr.index) ? noClaims(origin) : expr;
    return expr.kind === 'call' && expr.object.type === SNAPSHOT && expr.type !== SNAPSHOT
      ? this.foldLookup(expr)
      : expr;
  }

  private foldEquality(expr: Binary): Expr {
    const { operator, left, right, origin } = expr;
    const presence = withExists(expr);
    if (presence !== expr) return this.specialise(presence);
    const bare = asBareCondition(expr);
    if (bare) return bare;
    const asWritten = (isEqual: boolean): Expr => literal(isEqual === (operator === '=='), origin);
    for (const [side, other] of comparedSides(expr)) {
      const snapshot = receiverOf(side, 'val');
      // An object equals nothing, not even itself.
      const isObject = isVariable(side, 'auth') || (snapshot && this.contentOf(snapshot) === 'children');
      if ((isObject || (side.type & other.type) === 0) && !canFail(expr)) return asWritten(false);
    }
    return left.type === STRING && identityOf(left) === identityOf(right) && !canFail(left) ? asWritten(true) : expr;
  }

  private foldLookup(expr: Call): Expr {
    const { object, method, args, origin } = expr;
    const content = args.length === 0 ? this.contentOf(object) : undefined;
    if (content === undefined) return expr;
    if (content === 'nothing') return literal(expr.type === BOOLEAN ? false : null, origin);
    if (method === 'exists') return literal(true, origin);
    if (content === 'something' || method === 'getPriority') return expr;
    if (method === 'val') return content === 'children' ? expr : content;
    const kind = content === 'children' ? 'hasChildren' : KIND_TESTS.get(content.type);
    return literal(method === kind, origin);
  }

  private contentOf(snapshot: Expr): Content | undefined {
    const own = this.contents.get(identityOf(snapshot));
    const parent = own === undefined ? parentOf(snapshot) : undefined;
    return parent && this.contentOf(parent) === 'nothing' && !canFail(snapshot) ? 'nothing' : own;
  }
}

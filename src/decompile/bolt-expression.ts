// Translates a Firebase expression into a Bolt one.

import { STRING_METHOD_NAMES } from '../bind/members';
import { FatalFault } from '../diagnostics/problem';
import { sameExpression } from '../rules/equality';
import { type Call, type Expr, isVariable, type Logical, stringOf } from '../rules/expression';
import { isIdentifier, printExpression } from '../rules/print-expression';
import { comparedWithNull, isClaim } from '../rules/recognise';
import { negate } from '../rules/simplify';
import { SNAPSHOT } from '../rules/value-type';
import type { Expression } from '../syntax/tree';
import * as build from './nodes';
import { pathSteps } from './path-steps';

/** Where an expression stands. */
export interface Setting {
  readonly isRead: boolean;
  readonly depth: number;
  /** The Bolt name of each `$wildcard`. */
  readonly captures: ReadonlyMap<string, string>;
  /** Somewhere there is a child called `length`, which `.length` might be taken for. */
  readonly hasLengthField: boolean;
  readonly hasOwnLengthField: boolean;
  /** Allows the built-in definitions, `in` and `??`. */
  readonly usesStandard: boolean;
  /** Puts the comments of these conditions above the node. */
  readonly annotate: (node: Expression, conditions: readonly Expr[]) => Expression;
  /** Writes `.val()` out, as the receiver of such a `.length` must. */
  readonly keepsVal?: boolean;
}

const BOLT_METHODS: ReadonlyMap<string, string> = new Map(
  Array.from(STRING_METHOD_NAMES, ([bolt, firebase]) => [firebase, bolt]),
);

export function toBolt(expr: Expr, setting: Setting): Expression {
  const translate = (part: Expr): Expression => toBolt(part, setting);
  switch (expr.kind) {
    case 'variable':
      return variable(expr.name, setting);
    case 'list':
      return build.list(expr.items.map(translate));
    case 'member': {
      const { object, name } = expr;
      const isOwn =
        object.kind === 'call' && (isVariable(object.object, 'newData') || isVariable(object.object, 'data'));
      const needsValue = name === 'length' && (isOwn ? setting.hasOwnLengthField : setting.hasLengthField);
      const receiver = toBolt(object, needsValue ? { ...setting, keepsVal: true } : setting);
      return isIdentifier(name) ? build.member(receiver, name) : build.index(receiver, build.literal(name));
    }
    case 'index':
      return build.index(translate(expr.object), translate(expr.index));
    case 'call':
      return call(expr, setting);
    case 'unary': {
      const { operator, operand } = expr;
      if (operator === '-') return build.unary(operator, translate(operand));
      const isEquality = operand.kind === 'binary' && (operand.operator === '==' || operand.operator === '!=');
      const opposite = isEquality ? negate(operand) : undefined;
      if (opposite?.kind === 'binary') return translate(opposite);
      const subject = tested(operand, setting);
      return subject ? build.binary('==', subject, build.literal(null)) : build.unary(operator, translate(operand));
    }
    case 'binary':
      if (setting.usesStandard && isSignedIn(expr)) return build.call(build.name('isSignedIn'), []);
      return /^[=!]=$/.test(expr.operator) && rank(expr.left) > rank(expr.right)
        ? build.binary(expr.operator, translate(expr.right), translate(expr.left))
        : build.binary(expr.operator, translate(expr.left), translate(expr.right));
    case 'logical':
      return chain(expr, setting);
    case 'conditional':
      if (expr.type & SNAPSHOT && expr.type !== SNAPSHOT) {
        throw new FatalFault({
          code: 'wrong-type',
          span: expr.origin,
          message: 'Bolt cannot choose between a snapshot and a plain value.',
          help: 'Add `.val()` to the snapshot, if its value is what you mean.',
        });
      }
      if (setting.usesStandard && isValueOf(expr.whenTrue, expr.test))
        return build.binary('??', translate(expr.whenTrue), translate(expr.whenFalse));
      return build.conditional(translate(expr.test), translate(expr.whenTrue), translate(expr.whenFalse));
    case 'pattern':
      return build.pattern(expr.body, expr.flags);
    case 'literal':
      // Bolt has no literal for Infinity.
      return expr.value === Infinity
        ? build.binary('*', build.literal(1e308), build.literal(10))
        : build.literal(expr.value);
    case 'invalid':
    case 'snapshot':
    case 'wildcard':
      throw new Error('Rules with errors cannot be decompiled.');
  }
}

/** What is tested stands left of what it is compared with, so that equal tests look equal. */
function rank(side: Expr): number {
  if (side.kind === 'literal') return 3;
  return isClaim(side, 'uid') || isVariable(side, 'now') ? 2 : Number(!printExpression(side).startsWith('newData'));
}

function isSignedIn(expr: Expr): boolean {
  const tested = expr.kind === 'binary' && expr.operator === '!=' ? comparedWithNull(expr) : undefined;
  return tested !== undefined && isClaim(tested);
}

/** Whether these are `x.val()` and `x.exists()`. */
function isValueOf(value: Expr, test: Expr): boolean {
  if (value.kind !== 'call' || test.kind !== 'call') return false;
  return value.method === 'val' && test.method === 'exists' && sameExpression(value.object, test.object);
}

/** The other side of an equality of which one side passes `test`. */
function comparedWith(expr: Expr | undefined, test: (side: Expr) => boolean): Expr | undefined {
  if (expr?.kind !== 'binary' || expr.operator !== '==') return undefined;
  return test(expr.right) ? expr.left : test(expr.left) ? expr.right : undefined;
}

function chain({ operator, operands }: Logical, setting: Setting): Expression {
  const parts: Expression[] = [];
  let rest = operands;
  for (let [first] = rest; first; [first] = rest) {
    const idiom = setting.usesStandard ? (operator === '&&' ? currentUser : membership)(rest, setting) : undefined;
    const { node, length } = idiom ?? { node: toBolt(first, setting), length: 1 };
    parts.push(setting.annotate(node, rest.slice(0, length)));
    rest = rest.slice(length);
  }
  return build.logical(operator, parts);
}

/** What says the first `length` operands of a chain in one. */
interface Idiom {
  readonly node: Expression;
  readonly length: number;
}

function currentUser([first, second]: readonly Expr[], setting: Setting): Idiom | undefined {
  const uid = first && isSignedIn(first) && comparedWith(second, (side) => isClaim(side, 'uid'));
  return uid ? { node: build.call(build.name('isCurrentUser'), [toBolt(uid, setting)]), length: 2 } : undefined;
}

function membership(operands: readonly Expr[], setting: Setting): Idiom | undefined {
  const subject = comparedWith(operands[0], (side) => stringOf(side) !== undefined);
  if (!subject) return undefined;
  const items: Expression[] = [];
  for (const operand of operands) {
    const text = stringOf(comparedWith(operand, (side) => sameExpression(side, subject)));
    if (text === undefined) break;
    items.push(build.literal(text));
  }
  if (items.length < 2) return undefined;
  return { node: build.binary('in', toBolt(subject, setting), build.list(items)), length: items.length };
}

function variable(name: string, { isRead, captures }: Setting): Expression {
  if (name === 'newData') return build.name('this');
  if (name !== 'data' && name !== 'root') return build.name(captures.get(name) ?? name);
  // In a write, JSON's `data` and `root` are the data before it; Bolt's `this` and `root` are the data after it.
  const reference = build.name(name === 'data' ? 'this' : name);
  return isRead && name === 'data' ? reference : build.call(build.name('prior'), [reference]);
}

/** For a test of existence, the reference that it tests. */
function tested(expr: Expr, setting: Setting): Expression | undefined {
  if (expr.kind !== 'call' || (expr.method !== 'exists' && expr.method !== 'hasChild')) return undefined;
  const [key] = expr.args;
  const object = toBolt(expr.object, setting);
  return key ? descendant(object, key, setting) : object;
}

function call(expr: Call, setting: Setting): Expression {
  const { object, method, args } = expr;
  const subject = tested(expr, setting);
  if (subject) return build.binary('!=', subject, build.literal(null));
  if (method === 'val' && !setting.keepsVal) return toBolt(object, setting);
  if (method === 'parent' && climbs(expr) === setting.depth) return build.name('root');
  const receiver = toBolt(object, setting);
  const [key] = args;
  if (method === 'child' && key) return descendant(receiver, key, setting);
  return build.call(
    build.member(receiver, BOLT_METHODS.get(method) ?? method),
    args.map((arg) => toBolt(arg, setting)),
  );
}

/** How many times `parent()` is called on `newData`, if that is all there is. */
function climbs(expr: Expr): number {
  if (expr.kind === 'call' && expr.method === 'parent') return climbs(expr.object) + 1;
  return isVariable(expr, 'newData') ? 0 : Number.NaN;
}

export function childOf(object: Expression, key: string): Expression {
  return isIdentifier(key) && key !== 'length' ? build.member(object, key) : build.index(object, build.literal(key));
}

function descendant(object: Expression, path: Expr, setting: Setting): Expression {
  return (pathSteps(path) ?? [path]).reduce<Expression>(
    (parent, step) => (typeof step === 'string' ? childOf(parent, step) : build.index(parent, toBolt(step, setting))),
    object,
  );
}

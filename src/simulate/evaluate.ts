// Runs Firebase expressions.

import {
  type Binary,
  type Call,
  type Conditional,
  type Expr,
  isArithmetic,
  isVariable,
  stringOf,
} from '../rules/expression';
import { keyFlaw, normalPath, splitPath } from '../rules/keys';
import { ARITHMETIC, numberToText, ORDER } from '../rules/operators';
import { comparedOrdering } from '../rules/recognise';
import { emptyNode } from '../rules/tree';
import { CLAIMS } from '../rules/value-type';
import { isRecord } from './input';
import { matcherFor } from './matcher';
import { type Request, type Visit, visitRoot } from './request';
import { OBJECT_VALUE, Snapshot } from './store';

/** A run-time error. It spreads outward through every operator and denies the whole rule. */
export const FAILED = Symbol('failed');

export type Outcome = boolean | typeof FAILED;

/** An expression as a closure, so that its tree is walked once and not on every request. */
export type Evaluator = (visit: Visit) => unknown;

const fail: Evaluator = () => FAILED;

export function evaluatorFor(expr: Expr): Evaluator {
  switch (expr.kind) {
    case 'literal': {
      const { value } = expr;
      return () => value;
    }
    case 'variable':
      return variable(expr.name);
    case 'member': {
      const { name } = expr;
      const object = ownerFor(expr.object);
      return (visit) => memberOf(object(visit), name);
    }
    case 'index': {
      const [object, index] = [ownerFor(expr.object), evaluatorFor(expr.index)];
      return (visit) => {
        const name = asText(index(visit));
        return name === undefined ? FAILED : memberOf(object(visit), name);
      };
    }
    case 'call':
      return snapshotMethod(expr) ?? stringMethod(expr);
    case 'unary': {
      const operand = evaluatorFor(expr.operand);
      const isNot = expr.operator === '!';
      return (visit) => {
        const value = operand(visit);
        if (isNot) return typeof value === 'boolean' ? !value : FAILED;
        return typeof value === 'number' ? -value : FAILED;
      };
    }
    case 'binary':
      return binary(expr);
    case 'logical': {
      const operands = expr.operands.map(evaluatorFor);
      const goesOn = expr.operator === '&&';
      return (visit) => {
        for (const operand of operands) {
          const value = operand(visit);
          if (value !== goesOn) return value === !goesOn ? value : FAILED;
        }
        return goesOn;
      };
    }
    case 'conditional':
      return choice(expr, evaluatorFor);
    default:
      return fail;
  }
}

const NO_DATA = new Snapshot(undefined, undefined);
const NO_REQUEST: Request = {
  operation: 'read',
  path: '/',
  auth: null,
  now: 0,
  query: {},
  targets: [],
  root: NO_DATA,
  newRoot: NO_DATA,
};

/** The value of an expression that has no variable in it. */
export function constantValue(expr: Expr): unknown {
  return evaluatorFor(expr)(visitRoot(NO_REQUEST, emptyNode(expr.origin)));
}

export function outcomeOf(value: unknown): Outcome {
  return typeof value === 'boolean' ? value : FAILED;
}

function variable(name: string): Evaluator {
  switch (name) {
    case 'auth':
      return (visit) => visit.request.auth;
    case 'now':
      return (visit) => visit.request.now;
    case 'query':
      return (visit) => visit.request.query;
    case 'root':
      return (visit) => visit.request.root;
    case 'data':
      return (visit) => visit.data;
    case 'newData':
      return (visit) => visit.newData;
    default:
      return (visit) => {
        let at: Visit | undefined = visit;
        while (at && at.wildcard !== name) at = at.parent;
        return at?.key ?? FAILED;
      };
  }
}

function choice(expr: Conditional, branchFor: (branch: Expr) => Evaluator): Evaluator {
  const [test, whenTrue, whenFalse] = [evaluatorFor(expr.test), branchFor(expr.whenTrue), branchFor(expr.whenFalse)];
  return (visit) => {
    const value = test(visit);
    return value === true ? whenTrue(visit) : value === false ? whenFalse(visit) : FAILED;
  };
}

const NO_CLAIMS = Object.freeze({});

/** The value whose member is asked for. A null from `auth` acts as an empty object, and no other null does. */
function ownerFor(expr: Expr): Evaluator {
  if (expr.kind === 'conditional') return choice(expr, ownerFor);
  const evaluate = evaluatorFor(expr);
  return expr.type & CLAIMS ? (visit) => evaluate(visit) ?? NO_CLAIMS : evaluate;
}

/** A string has only `length`. What an object or array of claims lacks is null, `length` included. */
function memberOf(owner: unknown, name: string): unknown {
  if (typeof owner === 'string') return name === 'length' ? owner.length : FAILED;
  if (!isRecord(owner) || owner === OBJECT_VALUE || owner instanceof Snapshot) return FAILED;
  if (!Object.hasOwn(owner, name) || (name === 'length' && Array.isArray(owner))) return null;
  return owner[name] ?? null;
}

function asText(value: unknown): string | undefined {
  if (typeof value === 'number') return numberToText(value);
  return typeof value === 'string' ? value : undefined;
}

function binary(expr: Binary): Evaluator {
  const { operator, left, right } = expr;
  const [first, second] = [evaluatorFor(left), evaluatorFor(right)];
  if (operator === '==' || operator === '!=') {
    const wanted = operator === '==';
    const ordering = comparedOrdering(expr);
    if (ordering !== undefined) {
      const path = normalPath(ordering);
      return (visit) => (visit.request.query.orderByChild === path) === wanted;
    }
    return (visit) => {
      const a = first(visit);
      const b = second(visit);
      // An object equals nothing, not even itself.
      return a === FAILED || b === FAILED ? FAILED : (a === b && !isRecord(a)) === wanted;
    };
  }
  if (isArithmetic(operator)) {
    const compute = ARITHMETIC[operator];
    return (visit) => {
      const a = first(visit);
      const b = second(visit);
      if (typeof a === 'number' && typeof b === 'number') return compute(a, b);
      const [head, tail] = [asText(a), asText(b)];
      return operator === '+' && head !== undefined && tail !== undefined ? head + tail : FAILED;
    };
  }
  const compare = ORDER[operator];
  return (visit) => {
    const a = first(visit);
    const b = second(visit);
    if (typeof a === 'number' && typeof b === 'number') return compare(a, b);
    return typeof a === 'string' && typeof b === 'string' ? compare(a, b) : FAILED;
  };
}

type Descent = (snapshot: Snapshot, visit: Visit) => Snapshot | typeof FAILED;

function descent(path: Expr | undefined): Descent {
  const fixed = stringOf(path);
  if (fixed !== undefined) {
    const keys = splitPath(fixed);
    return keys[0] === fixed && fixed !== '.priority'
      ? (snapshot) => snapshot.child(fixed)
      : (snapshot) => snapshot.descendant(keys);
  }
  const evaluate = path ? evaluatorFor(path) : fail;
  return (snapshot, visit) => {
    const text = evaluate(visit);
    return typeof text === 'string' ? snapshot.descendant(splitPath(text)) : FAILED;
  };
}

function hasAll(paths: readonly Expr[]): (snapshot: Snapshot, visit: Visit) => unknown {
  const keys = paths.map((path) => stringOf(path) ?? '');
  if (!keys.some(keyFlaw)) return ({ node }) => keys.every((key) => node?.children?.get(key) !== undefined);
  const evaluators = paths.map(evaluatorFor);
  return (snapshot, visit) => {
    const names = evaluators.map((evaluate) => evaluate(visit));
    if (names.includes(FAILED)) return FAILED;
    // The first absent child settles it, even if a later name is no string.
    for (const name of names) {
      if (typeof name !== 'string') return FAILED;
      if (!snapshot.descendant(splitPath(name)).node) return false;
    }
    return true;
  };
}

function snapshotStep({ method, args }: Call): ((snapshot: Snapshot, visit: Visit) => unknown) | undefined {
  const [argument] = args;
  switch (method) {
    case 'val':
      return ({ node }) => node?.value ?? null;
    case 'child':
      return descent(argument);
    case 'parent':
      return ({ parent }) => parent ?? FAILED;
    case 'exists':
      return ({ node }) => node !== undefined;
    case 'hasChild':
      return hasAll(args);
    case 'hasChildren':
      return argument?.kind === 'list' ? hasAll(argument.items) : ({ node }) => node?.children !== undefined;
    case 'getPriority':
      return ({ node }) => node?.priority ?? null;
    case 'isString':
      return ({ node }) => typeof node?.value === 'string';
    case 'isNumber':
      return ({ node }) => typeof node?.value === 'number';
    case 'isBoolean':
      return ({ node }) => typeof node?.value === 'boolean';
    default:
      return undefined;
  }
}

function snapshotMethod(expr: Call): Evaluator | undefined {
  const step = snapshotStep(expr);
  if (!step) return undefined;
  if (isVariable(expr.object, 'newData')) return (visit) => step(visit.newData, visit);
  if (isVariable(expr.object, 'data')) return (visit) => step(visit.data, visit);
  const object = evaluatorFor(expr.object);
  return (visit) => {
    const snapshot = object(visit);
    return snapshot instanceof Snapshot ? step(snapshot, visit) : FAILED;
  };
}

const STRING_METHODS = new Map<string, (text: string, first: string, second: string) => unknown>([
  ['contains', (text, part) => text.includes(part)],
  ['beginsWith', (text, part) => text.startsWith(part)],
  ['endsWith', (text, part) => text.endsWith(part)],
  ['replace', (text, from, to) => text.replaceAll(from, () => to)],
  ['toLowerCase', (text) => text.toLowerCase()],
  ['toUpperCase', (text) => text.toUpperCase()],
]);

function stringMethod(expr: Call): Evaluator {
  const object = evaluatorFor(expr.object);
  const [argument] = expr.args;
  const apply =
    argument?.kind === 'pattern' ? matcherFor(argument.body, argument.flags) : STRING_METHODS.get(expr.method);
  const [first, second] = argument?.kind === 'pattern' ? [] : expr.args.map(evaluatorFor);
  return (visit) => {
    const text = object(visit);
    const a = first ? first(visit) : '';
    const b = second ? second(visit) : '';
    return apply && typeof text === 'string' && typeof a === 'string' && typeof b === 'string'
      ? apply(text, a, b)
      : FAILED;
  };
}

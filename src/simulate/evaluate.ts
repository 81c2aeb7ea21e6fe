// Runs Firebase expressions.

import { type Binary, type Call, type Expr, isArithmetic, isVariable, stringOf } from '../rules/expression';
import { keyFlaw, splitPath } from '../rules/keys';
import { ARITHMETIC, numberToText, ORDER } from '../rules/operators';
import { isRecord } from './input';
import { matcherFor } from './matcher';
import type { Visit } from './request';
import { Snapshot } from './store';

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
      const object = evaluatorFor(expr.object);
      if (name !== 'length') return (visit) => claim(object(visit), name);
      return (visit) => {
        const text = object(visit);
        return typeof text === 'string' ? text.length : FAILED;
      };
    }
    case 'index': {
      const [object, index] = [evaluatorFor(expr.object), evaluatorFor(expr.index)];
      return (visit) => {
        const name = asText(index(visit));
        return name === undefined ? FAILED : claim(object(visit), name);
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
    case 'conditional': {
      const [test, whenTrue, whenFalse] = [
        evaluatorFor(expr.test),
        evaluatorFor(expr.whenTrue),
        evaluatorFor(expr.whenFalse),
      ];
      return (visit) => {
        const value = test(visit);
        return value === true ? whenTrue(visit) : value === false ? whenFalse(visit) : FAILED;
      };
    }
    default:
      return fail;
  }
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

/** A missing member is null, at any depth. */
function claim(object: unknown, name: string): unknown {
  if (object === FAILED) return FAILED;
  if (!isRecord(object) || !Object.hasOwn(object, name) || (name === 'length' && Array.isArray(object))) return null;
  return object[name] ?? null;
}

function asText(value: unknown): string | undefined {
  if (typeof value === 'number') return numberToText(value);
  return typeof value === 'string' ? value : undefined;
}

function binary({ operator, left, right }: Binary): Evaluator {
  const [first, second] = [evaluatorFor(left), evaluatorFor(right)];
  if (operator === '==' || operator === '!=') {
    const wanted = operator === '==';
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
  const descents = paths.map(descent);
  return (snapshot, visit) => {
    let found = true;
    for (const descend of descents) {
      const child = descend(snapshot, visit);
      if (child === FAILED) return FAILED;
      found &&= child.node !== undefined;
    }
    return found;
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

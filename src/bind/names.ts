// What a name stands for.

import { isHiddenByBuiltIn } from '../resolve/definitions';
import { variableFault } from '../rules/check';
import { type Expr, invalid, variable } from '../rules/expression';
import type { Name } from '../syntax/tree';
import { reference, type Time } from './bound';
import { borrowedCapture, ownCapture } from './captures';
import { constantValue } from './constants';
import { type Binding, type Callable, type Frame, fail, isCallable, storedAt, type Value, warn } from './frame';
import { constantOrCapture, unknownFunction, unknownName } from './name-faults';
import { keyOf, rootOf } from './target';

function parameterNamed(name: string, frame: Frame): Binding | undefined {
  let parameter = frame.parameters;
  while (parameter && parameter.name !== name) parameter = parameter.outer;
  return parameter?.binding;
}

/** What a name stands for as a value: a parameter, `this`, a capture, a constant, a built-in, or a function. */
export function lookUp(node: Name, frame: Frame, time: Time): Value {
  const { name } = node;
  const { subject, self, home } = frame;
  const { definitions } = frame.binder;
  const parameter = parameterNamed(name, frame);
  if (parameter) return parameter(time, node);
  if (name === 'this' && self) return self(time, node);

  // firebase-bolt inlines the functions of a key type early, so they see captures, and the entry as `this`.
  if (name === 'this' && subject.isKey) return storedAt(subject, time, node);
  const seesCaptures = self !== undefined || subject.isKey || name.startsWith('$');
  const own = seesCaptures && home && ownCapture(name, home.target, home);
  if (own) return keyOf(own, node);

  const declared = definitions.values.get(name);
  const borrowed = seesCaptures && home && borrowedCapture(name, home.target, home);
  if (declared?.kind === 'constant') {
    if (borrowed) warn(constantOrCapture(node, declared.name), frame);
    return constantValue(declared, node, frame);
  }
  const builtIn = builtInValue(node, frame, time);
  if (builtIn) return builtIn;
  if (borrowed) return keyOf(borrowed, node);

  // In a type that no path uses, any name might be a capture, and `key` is a common one.
  const mayBeCapture = seesCaptures && !subject.path;
  const known = mayBeCapture && name === 'key' ? undefined : functionNamed(name, frame);
  if (known) return known;
  return definitions.broken.has(name) || mayBeCapture ? invalid(node) : fail(unknownName(node, frame), frame);
}

/** What a name stands for when it is called. A capture or built-in of the same name does not hide a function. */
export function lookUpCallee(node: Name, frame: Frame, time: Time): Callable | Expr {
  const { definitions } = frame.binder;
  const passed = parameterNamed(node.name, frame)?.(time, node);
  if (passed && (isCallable(passed) || passed.kind === 'invalid')) return passed;
  const declared = functionNamed(node.name, frame);
  if (declared) return declared;
  if (definitions.broken.has(node.name)) return invalid(node);
  if (!passed && !definitions.values.has(node.name)) return fail(unknownFunction(node, frame), frame);
  const message = `\`${node.name}\` is a value, not a function.`;
  return fail({ code: 'wrong-type', span: node, message, help: 'Remove the parentheses after it.' }, frame);
}

function functionNamed(name: string, { binder }: Frame): Callable | undefined {
  const declaration = binder.definitions.values.get(name);
  if (declaration?.kind === 'function' && !isHiddenByBuiltIn(declaration)) return { kind: 'function', declaration };
  return name === 'prior' || name === 'key' ? { kind: 'built-in', name } : undefined;
}

function builtInValue(node: Name, frame: Frame, time: Time): Value | undefined {
  const { subject } = frame;
  switch (node.name) {
    case 'auth':
    case 'now':
    case 'query':
      return variable(node.name, node);
    case 'data':
      return storedAt(subject, 'old', node);
    case 'newData': {
      const fault = variableFault('newData', variable('newData', node), subject.kind, []);
      return fault ? fail(fault, frame) : storedAt(subject, 'new', node);
    }
    case 'root':
      return reference(time, { step: 'root', origin: node }, subject.path && rootOf(subject.target), node);
    default:
      return undefined;
  }
}

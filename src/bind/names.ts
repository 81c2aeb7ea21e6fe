// What a name stands for.

import { isHiddenByBuiltIn } from '../resolve/definitions';
import { isStandard, standardLibrary } from '../resolve/standard';
import { isParameterName } from '../resolve/value-arguments';
import type { Time } from '../rules/address';
import { variableFault } from '../rules/check';
import { type Expr, invalid, variable } from '../rules/expression';
import type { Name } from '../syntax/tree';
import { reference, type Target } from './bound';
import { borrowedCapture, ownCapture } from './captures';
import { constantValue } from './constants';
import { type Binding, type Callable, type Frame, fail, isCallable, storedAt, type Value, warn } from './frame';
import { constantOrCapture, unknownFunction, unknownName } from './name-faults';
import { keyOf, rootOf } from './target';
import { argumentValue, listOfType, warnIfHidden, warnIfMembersHidden } from './type-values';

function parameterNamed(name: string, frame: Frame): Binding | undefined {
  let parameter = frame.parameters;
  while (parameter && parameter.name !== name) parameter = parameter.outer;
  return parameter?.binding;
}

/** What a name stands for as a value. A type's parameter and a built-in definition yield to everything else. */
export function lookUp(node: Name, frame: Frame, time: Time): Value {
  const { name } = node;
  const { subject, self } = frame;
  const parameter = parameterNamed(name, frame);
  if (parameter) {
    frame.binder.observe?.(node, { kind: 'parameter' });
    return parameter(time, node);
  }
  if (name === 'this' && self) {
    frame.binder.observe?.(node, { kind: 'built-in' });
    return self(time, node);
  }

  const found = isStandard(node) ? builtInValue(node, frame, time) : valueInProgram(node, frame, time);
  if (found && isParameterName(node)) warnIfHidden(node, frame);
  if (found && isCallable(found)) observeCallable(node, found, frame);
  if (found) return found;
  const mayBeCapture = !isStandard(node) && seesCaptures(name, frame) && !subject.path;
  if (mayBeCapture) return invalid(node);
  if (isParameterName(node)) return argumentValue(node, frame);
  if (frame.binder.definitions.broken.has(name)) return invalid(node);
  const standard = standardFunction(node, frame);
  if (standard) observeCallable(node, standard, frame);
  return standard ?? fail(unknownName(node, frame), frame);
}

/** What stands after `in`: a list, or a type that no value hides. */
export function lookUpMembers(node: Name, frame: Frame, time: Time): Value {
  if (parameterNamed(node.name, frame)) return frame.binder.bind(node, frame, time);
  if (frame.binder.definitions.values.get(node.name)?.kind !== 'constant')
    return listOfType(node, frame) ?? frame.binder.bind(node, frame, time);
  const constant = frame.binder.bind(node, frame, time);
  if (isParameterName(node)) warnIfMembersHidden(node, constant, frame);
  return constant;
}

function seesCaptures(name: string, { self, subject }: Frame): boolean {
  return self !== undefined || subject.isKey || name.startsWith('$');
}

/** A capture, a constant, one of Firebase's variables, or a function. */
function valueInProgram(node: Name, frame: Frame, time: Time): Value | undefined {
  const { name } = node;
  const { subject } = frame;
  const { definitions } = frame.binder;
  // firebase-bolt inlines the functions of a key type early, so they see captures, and the entry as `this`.
  if (name === 'this' && subject.isKey) return storedAt(subject, time, node);
  const home = seesCaptures(name, frame) ? frame.home : undefined;
  const own = home && ownCapture(name, home.target, home);
  if (own) return captured(node, own, frame);

  const declared = definitions.values.get(name);
  const borrowed = home && borrowedCapture(name, home.target, home);
  if (declared?.kind === 'constant') {
    if (borrowed) warn(constantOrCapture(node, declared.name), frame);
    frame.binder.observe?.(node, { kind: 'declared', declaration: declared });
    return constantValue(declared, node, frame);
  }
  const builtIn = builtInValue(node, frame, time);
  if (builtIn) {
    frame.binder.observe?.(node, { kind: 'built-in' });
    return builtIn;
  }
  if (borrowed) return captured(node, borrowed, frame);

  // In a type that no path uses, any name might be a capture, and `key` is a common one.
  return seesCaptures(name, frame) && !subject.path && name === 'key' ? undefined : functionNamed(node, frame);
}

function captured(node: Name, key: Target, { binder, home }: Frame): Expr {
  binder.observe?.(node, { kind: 'capture', key, path: home?.path });
  return keyOf(key, node);
}

function observeCallable(node: Name, callable: Callable, { binder }: Frame): void {
  binder.observe?.(
    node,
    callable.kind === 'function' ? { kind: 'declared', declaration: callable.declaration } : { kind: 'built-in' },
  );
}

/** What a name stands for when it is called. A capture or built-in of the same name does not hide a function. */
export function lookUpCallee(node: Name, frame: Frame, time: Time): Callable | Expr {
  const { definitions } = frame.binder;
  const passed = parameterNamed(node.name, frame)?.(time, node);
  if (passed && (isCallable(passed) || passed.kind === 'invalid')) {
    frame.binder.observe?.(node, { kind: 'parameter' });
    return passed;
  }
  const declared = functionNamed(node, frame) ?? standardFunction(node, frame);
  if (declared) {
    observeCallable(node, declared, frame);
    return declared;
  }
  if (definitions.broken.has(node.name)) return invalid(node);
  if (!passed && !definitions.values.has(node.name)) return fail(unknownFunction(node, frame), frame);
  const message = `\`${node.name}\` is a value, not a function.`;
  return fail({ code: 'wrong-type', span: node, message, help: 'Remove the parentheses after it.' }, frame);
}

function standardFunction(node: Name, { binder: { definitions } }: Frame): Callable | undefined {
  const isTaken = !isStandard(node) && (definitions.values.has(node.name) || definitions.broken.has(node.name));
  const declaration = isTaken ? undefined : standardLibrary().definitions.values.get(node.name);
  return declaration?.kind === 'function' ? { kind: 'function', declaration } : undefined;
}

function functionNamed(node: Name, { binder }: Frame): Callable | undefined {
  const { name } = node;
  const declaration = isStandard(node) ? undefined : binder.definitions.values.get(name);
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

import { isHiddenByBuiltIn } from '../resolve/definitions';
import { variableFault } from '../rules/check';
import { call, type Expr, invalid, variable } from '../rules/expression';
import type { Name } from '../syntax/tree';
import { constantValue } from './constants';
import type { Expander } from './expander';
import { unknownFunction, unknownName } from './name-faults';
import { type Binding, type Callable, type Frame, isCallable, type Time, type Value } from './value';

function parameterNamed(name: string, frame: Frame): Binding | undefined {
  let parameter = frame.parameters;
  while (parameter && parameter.name !== name) parameter = parameter.outer;
  return parameter?.binding;
}

/** What a name stands for as a value: a parameter, `this`, a capture, a constant, a built-in, or a function. */
export function lookUp(node: Name, frame: Frame, time: Time, expander: Expander): Value {
  const { name } = node;
  const { context, self, home } = frame;
  const { definitions, emitter } = expander;
  const parameter = parameterNamed(name, frame);
  if (parameter) return parameter(time, node);
  if (name === 'this' && self) return self(time, node);

  // firebase-bolt inlines the functions of a key type early, so they see captures, and the entry as `this`.
  if (name === 'this' && context.isKey)
    return { kind: 'reference', snapshot: context.snapshot(time, node), location: context.location };
  const seesCaptures = self !== undefined || context.isKey || name.startsWith('$');
  const capture = seesCaptures && home?.anchor && home.location.capture(name, home.anchor);
  if (capture) return emitter.key(capture, node);

  const declared = definitions.values.get(name);
  if (declared?.kind === 'constant') return constantValue(declared, node, frame, expander);
  // In a type that no path uses, any name might be a capture, and `key` is a common one.
  const mayBeCapture = seesCaptures && !context.anchor;
  if (mayBeCapture && name === 'key') return invalid(node);
  const known = builtInValue(node, frame, time, expander) ?? functionNamed(name, expander);
  if (known) return known;
  if (definitions.broken.has(name) || mayBeCapture) return invalid(node);
  return emitter.fail(unknownName(node, frame, definitions), frame);
}

/** What a name stands for when it is called. A capture or built-in of the same name does not hide a function. */
export function lookUpCallee(node: Name, frame: Frame, time: Time, expander: Expander): Callable | Expr {
  const { definitions, emitter } = expander;
  const passed = parameterNamed(node.name, frame)?.(time, node);
  if (passed && (isCallable(passed) || passed.kind === 'invalid')) return passed;
  const declared = functionNamed(node.name, expander);
  if (declared) return declared;
  if (definitions.broken.has(node.name)) return invalid(node);
  if (!passed && !definitions.values.has(node.name))
    return emitter.fail(unknownFunction(node, frame, definitions), frame);
  const message = `\`${node.name}\` is a value, not a function.`;
  return emitter.fail({ code: 'wrong-type', span: node, message, help: 'Remove the parentheses after it.' }, frame);
}

function functionNamed(name: string, { definitions }: Expander): Callable | undefined {
  const declaration = definitions.values.get(name);
  if (declaration?.kind === 'function' && !isHiddenByBuiltIn(declaration)) return { kind: 'function', declaration };
  return name === 'prior' || name === 'key' ? { kind: 'built-in', name } : undefined;
}

function builtInValue(node: Name, frame: Frame, time: Time, { emitter }: Expander): Value | undefined {
  const { kind, depth, location, snapshot } = frame.context;
  switch (node.name) {
    case 'auth':
    case 'now':
    case 'query':
      return variable(node.name, node);
    case 'data':
      return { kind: 'reference', snapshot: snapshot('old', node), location };
    case 'newData': {
      const fault = variableFault('newData', variable('newData', node), kind, []);
      return fault ? emitter.fail(fault, frame) : { kind: 'reference', snapshot: snapshot('new', node), location };
    }
    case 'root': {
      // Firebase has no name for the root after a write, so it is reached by climbing.
      let root: Expr = variable(time === 'old' ? 'root' : 'newData', node);
      for (let level = time === 'old' ? 0 : depth; level > 0; level--) root = call(root, 'parent', node);
      return { kind: 'reference', snapshot: root, location: frame.context.anchor && location.root() };
    }
    default:
      return undefined;
  }
}

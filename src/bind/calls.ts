// Calls. A function or method is copied to where it is called, and a loop is unrolled.

import { quote } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import type { Method } from '../resolve/shape';
import { functionUsedAt, isStandard } from '../resolve/standard';
import type { Time } from '../rules/address';
import { invalid, join } from '../rules/expression';
import type { Call, Expression, FunctionDeclaration, Name } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import { isReference, startsAtRoot, type Target } from './bound';
import { constantItems } from './constants';
import { asCondition, bindOperand, checked, eachBranch } from './convert';
import { type Candidate, methodsNamed } from './dispatch';
import { sameValue } from './equality';
import {
  type Binding,
  type Callable,
  type Frame,
  fail,
  type Home,
  isCallable,
  type Parameter,
  timesEntered,
  type Value,
} from './frame';
import { callBuiltIn, isReservedMethod, type MethodCall } from './members';
import { lookUpCallee } from './names';

const MOST_REENTRIES = 4;

/** `this` inside a method, and where the method looks up its captures. */
interface Receiver {
  readonly self: Binding;
  readonly home: Home;
}

export function bindCall(node: Call, frame: Frame, time: Time): Value {
  const callee = withoutParentheses(node.callee);
  if (callee.kind === 'member') return callMethod(callee.object, callee.name, node, frame, time);
  if (callee.kind === 'index' && callee.index.kind === 'literal' && typeof callee.index.value === 'string') {
    return callMethod(callee.object, { ...callee.index, kind: 'name', name: callee.index.value }, node, frame, time);
  }
  const called = callee.kind === 'name' ? lookUpCallee(callee, frame, time) : frame.binder.bind(callee, frame, time);
  // `prior(x)` needs its argument only as it was, and binding it twice would double the work at each level.
  const argumentTime = called.kind === 'built-in' ? 'old' : time;
  const args = node.args.map((arg) => argumentOf(arg, frame, argumentTime));
  return invoke(called, args, node, frame, time);
}

/**
 * As in firebase-bolt, an argument is a function of time: `prior` reads all of it again, its keys included.
 * It is bound now as well, so that its faults are found even if it is never used.
 */
function argumentOf(node: Expression, frame: Frame, time: Time): Binding {
  const value = frame.binder.bind(node, frame, time);
  let otherwise: Value | undefined;
  return (asked) => {
    if (asked === time) return value;
    otherwise ??= frame.binder.bind(node, frame, asked);
    return otherwise;
  };
}

/** A receiver is fixed where its method is called: `prior(this)` is the same record, earlier. */
function receiverOf(object: Value, time: Time): Binding {
  return (asked) => (asked !== time && isReference(object) ? { ...object, time: asked } : object);
}

function invoke(called: Value, args: readonly Binding[], node: Call, frame: Frame, time: Time): Value {
  if (called.kind === 'invalid') return called;
  if (!isCallable(called)) {
    const message = `${quote(node)} calls something that is not a function.`;
    return fail({ code: 'wrong-type', span: node, message, help: 'Give the name of a function.' }, frame);
  }
  if (!acceptsArguments(called, args.length, node, frame)) return invalid(node);
  if (called.kind === 'function') return inline(asCalled(called.declaration, node), args, undefined, node, frame, time);
  const argument = args[0];
  if (called.kind === 'closure' && argument) {
    const { lambda, frame: around } = called;
    const parameters = { name: lambda.parameter.name, binding: argument, outer: around.parameters };
    return frame.binder.bind(lambda.body, { ...around, parameters }, time);
  }
  if (argument) return argument('old', node);
  if (frame.home) return frame.subject.path ? { kind: 'key', target: frame.home.target } : invalid(node);
  const message = 'There is no key here for `key()` to give.';
  return fail(
    { code: 'not-constant', span: node, message, help: 'Use it in a rule or a function, not in a constant.' },
    frame,
  );
}

function asCalled(declaration: FunctionDeclaration, node: Call): FunctionDeclaration {
  if (!isStandard(declaration)) return declaration;
  const parameters = declaration.parameters.map(({ name }) => name);
  return functionUsedAt(declaration, node, (name) => node.args[parameters.indexOf(name)]);
}

function acceptsArguments(called: Callable, given: number, node: Call, frame: Frame): boolean {
  const isKey = called.kind === 'built-in' && called.name === 'key';
  const wanted = called.kind === 'function' ? called.declaration.parameters.length : isKey ? 0 : 1;
  if (given === wanted) return true;
  const fault = { code: 'argument-count', span: node } as const;
  const takes = `takes ${count(wanted, 'argument')}, but is given ${given}.`;
  if (called.kind === 'closure') {
    fail({ ...fault, message: `${quote(called.lambda)} ${takes}`, help: 'Pass one value.' }, frame);
  } else if (called.kind === 'built-in') {
    const help = `Call it as \`${called.name}(${isKey ? '' : 'this'})\`.`;
    fail({ ...fault, message: `\`${called.name}\` ${takes}`, help }, frame);
  } else {
    const { name, parameters } = called.declaration;
    const help = `Call it as \`${name.name}(${parameters.map((parameter) => parameter.name).join(', ')})\`.`;
    const notes = isStandard(name) ? [] : [{ message: 'it is defined here', span: name }];
    fail({ ...fault, message: `\`${name.name}\` ${takes}`, notes, help }, frame);
  }
  return false;
}

function inline(
  declaration: FunctionDeclaration,
  args: readonly Binding[],
  receiver: Receiver | undefined,
  node: Call,
  frame: Frame,
  time: Time,
): Value {
  const { binder, subject } = frame;
  const entries = timesEntered(declaration, frame);
  // A helper such as `twice(f, x)` may run inside itself with another `f`, and a method may on another value.
  if (entries > 0 && (entries >= MOST_REENTRIES || !(receiver || args.some((arg) => isCallable(arg(time, node)))))) {
    const message = `\`${declaration.name.name}\` calls itself, and functions are copied into the rules, so that never ends.`;
    const help = 'Write the steps out, or loop over a constant list with `every()` or `some()`.';
    return fail({ code: 'recursion', span: node, message, help }, frame);
  }
  binder.used.add(declaration);
  const parameters = args.reduce<Parameter | undefined>(
    (outer, binding, position) => ({ name: declaration.parameters[position]?.name ?? '', binding, outer }),
    undefined,
  );
  const use = { declaration, span: node, outer: frame.use };
  const home = receiver?.home ?? frame.home;
  return binder.bind(declaration.body, { binder, subject, parameters, self: receiver?.self, home, use }, time);
}

function callMethod(objectNode: Expression, name: Name, node: Call, frame: Frame, time: Time): Value {
  const site: MethodCall = { node, objectOrigin: objectNode, name };
  const whole = frame.binder.bind(objectNode, frame, time);
  if (isUserMethod(whole, name.name, frame)) {
    const args = node.args.map((arg) => argumentOf(arg, frame, time));
    return eachBranch(whole, node, frame, (object) => callUserMethod(object, args, site, frame, time));
  }
  const isLoop = name.name === 'every' || name.name === 'some';
  if (isLoop && !isReference(whole)) return unroll(whole, site, frame, time);
  const args = node.args.map((arg) => (arg.kind === 'lambda' && isLoop ? invalid(arg) : bindOperand(arg, frame, time)));
  return eachBranch(whole, node, frame, (object) => callBuiltIn(object, site, args, frame));
}

function isUserMethod(object: Value, name: string, frame: Frame): boolean {
  if (isReservedMethod(name) || (frame.subject.path && !frame.binder.methodNames.has(name))) return false;
  if (object.kind !== 'choice') return candidatesOn(object, name, frame).length > 0;
  return isUserMethod(object.whenTrue, name, frame) && isUserMethod(object.whenFalse, name, frame);
}

function targetOf(object: Value): Target | undefined {
  return isReference(object) || object.kind === 'key' ? object.target : undefined;
}

function candidatesOn(object: Value, name: string, { home, binder }: Frame): readonly Candidate[] {
  const target = targetOf(object);
  // What a rule reaches from `root` has the type of that place, and not one that the rule's own type has narrowed.
  const isElsewhere = isReference(object) && startsAtRoot(object.route);
  const meaningOf = isElsewhere ? undefined : (method: Method) => binder.narrowings.meaningOf(method);
  return target ? methodsNamed(name, target, home?.path, meaningOf) : [];
}

/** Where the value's types offer several methods, they must all come to the same. */
function callUserMethod(object: Value, args: readonly Binding[], site: MethodCall, frame: Frame, time: Time): Value {
  const { node, objectOrigin, name } = site;
  const target = targetOf(object);
  const [first, ...others] = candidatesOn(object, name.name, frame);
  if (!target || !first) return invalid(node);
  const call = ({ method: { declaration }, path, keyNames }: Candidate): Value => {
    frame.binder.observe?.(name, { kind: 'declared', declaration });
    if (!acceptsArguments({ kind: 'function', declaration }, args.length, node, frame)) return invalid(node);
    const receiver = { self: receiverOf(object, time), home: { target, path, keyNames } };
    return inline(declaration, args, receiver, node, frame, time);
  };
  const result = call(first);
  const rival = others.find((other) => !sameValue(result, call(other), node));
  if (!rival) return result;
  const [ours, theirs] = [first.method.declaration, rival.method.declaration];
  const fault = { code: 'ambiguous-method', span: name } as const;
  if (ours === theirs && first.path && rival.path && first.path !== rival.path) {
    const message = `Two statements give ${quote(objectOrigin)} the method \`${name.name}\`, with different captures.`;
    const notes = [first.path, rival.path].map(({ statement }) => ({
      message: 'one is here',
      span: statement.type ?? statement,
    }));
    return fail({ ...fault, message, notes, help: 'Give the wildcards the same names in both statements.' }, frame);
  }
  const message = `The types of ${quote(objectOrigin)} define \`${name.name}\` in different ways.`;
  const notes = [...new Set([ours, theirs])].map((declaration) => ({ message: 'one is here', span: declaration.name }));
  const help = 'Define it again in a type that extends them, or call it from within their own `validate()`.';
  return fail({ ...fault, message, notes, help }, frame);
}

function unroll(object: Value, { node, objectOrigin, name: { name } }: MethodCall, frame: Frame, time: Time): Value {
  const items = constantItems(object, objectOrigin, `\`${name}()\``, frame);
  if ('kind' in items) return items;
  const [argument, extra] = node.args;
  const test = argument && !extra ? frame.binder.bind(argument, frame, time) : undefined;
  if (!test || !(isCallable(test) || test.kind === 'invalid')) {
    const message = `\`${name}()\` takes one function, which tests an item.`;
    const help = `For example: \`${name}(x => this[x] != null)\`.`;
    return fail({ code: test ? 'wrong-type' : 'argument-count', span: node, message, help }, frame);
  }
  const body = test.kind === 'closure' ? test.lambda.body : node;
  const conditions = items.map((item) => asCondition(invoke(test, [() => item], node, frame, time), body, frame));
  return checked(join(name === 'every' ? '&&' : '||', conditions, node), frame);
}

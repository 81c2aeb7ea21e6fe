import { quote } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import { invalid, join } from '../rules/expression';
import type { Call, Expression, FunctionDeclaration, Name } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import { constantItems } from './constants';
import type { Expander } from './expander';
import { callBuiltIn, isReservedMethod, type MethodCall } from './members';
import { lookUpCallee } from './names';
import {
  type Binding,
  type Callable,
  type Frame,
  isCallable,
  type Parameter,
  type Time,
  timesEntered,
  type Value,
} from './value';

const MOST_REENTRIES = 4;

export function expandCall(node: Call, frame: Frame, time: Time, expander: Expander): Value {
  const callee = withoutParentheses(node.callee);
  if (callee.kind === 'member') return callMethod(callee.object, callee.name, node, frame, time, expander);
  if (callee.kind === 'index' && callee.index.kind === 'literal' && typeof callee.index.value === 'string') {
    return callMethod(
      callee.object,
      { ...callee.index, kind: 'name', name: callee.index.value },
      node,
      frame,
      time,
      expander,
    );
  }
  const target =
    callee.kind === 'name' ? lookUpCallee(callee, frame, time, expander) : expander.expand(callee, frame, time);
  // `prior(x)` needs its argument only as it was, and expanding it twice would double the work at each level.
  const argumentTime = target.kind === 'built-in' ? 'old' : time;
  const args = node.args.map((arg) => bind(arg, frame, argumentTime, expander));
  return invoke(target, args, node, frame, time, expander);
}

/** Expands an argument now, so that its faults are found even if it is never used, and again if `prior` asks. */
function bind(
  node: Expression,
  frame: Frame,
  time: Time,
  expander: Expander,
  value = expander.expand(node, frame, time),
): Binding {
  let otherwise: Value | undefined;
  return (asked) => {
    if (asked === time) return value;
    otherwise ??= expander.expand(node, frame, asked);
    return otherwise;
  };
}

function invoke(
  target: Value,
  args: readonly Binding[],
  node: Call,
  frame: Frame,
  time: Time,
  expander: Expander,
): Value {
  const { emitter } = expander;
  if (target.kind === 'invalid') return target;
  if (!isCallable(target)) {
    return emitter.fail(
      {
        code: 'wrong-type',
        span: node,
        message: `${quote(node)} calls something that is not a function.`,
        help: 'Give the name of a function.',
      },
      frame,
    );
  }
  if (!acceptsArguments(target, args.length, node, frame, expander)) return invalid(node);
  if (target.kind === 'function') return inline(target.declaration, args, undefined, node, frame, time, expander);
  const argument = args[0];
  if (target.kind === 'closure' && argument) {
    const { lambda, frame: home } = target;
    return expander.expand(
      lambda.body,
      { ...home, parameters: { name: lambda.parameter.name, binding: argument, outer: home.parameters } },
      time,
    );
  }
  if (argument) return argument('old', node);
  if (frame.home) return frame.context.anchor ? { kind: 'key', location: frame.home.location } : invalid(node);
  return emitter.fail(
    {
      code: 'not-constant',
      span: node,
      message: 'There is no key here for `key()` to give.',
      help: 'Use it in a rule or a function, not in a constant.',
    },
    frame,
  );
}

function acceptsArguments(target: Callable, given: number, node: Call, frame: Frame, { emitter }: Expander): boolean {
  const wanted =
    target.kind === 'function'
      ? target.declaration.parameters.length
      : target.kind === 'built-in' && target.name === 'key'
        ? 0
        : 1;
  if (given === wanted) return true;
  const name =
    target.kind === 'function'
      ? target.declaration.name.name
      : target.kind === 'built-in'
        ? target.name
        : target.lambda.parameter.name;
  const parameters =
    target.kind === 'function'
      ? target.declaration.parameters.map((parameter) => parameter.name).join(', ')
      : wanted
        ? 'this'
        : '';
  emitter.fail(
    {
      code: 'argument-count',
      span: node,
      message: `${target.kind === 'closure' ? quote(target.lambda) : `\`${name}\``} takes ${count(wanted, 'argument')}, but is given ${given}.`,
      notes: target.kind === 'function' ? [{ message: 'it is defined here', span: target.declaration.name }] : [],
      help: target.kind === 'closure' ? 'Pass one value.' : `Call it as \`${name}(${parameters})\`.`,
    },
    frame,
  );
  return false;
}

/** `receiver` is `this`, for a method. */
function inline(
  declaration: FunctionDeclaration,
  args: readonly Binding[],
  receiver: Binding | undefined,
  node: Call,
  frame: Frame,
  time: Time,
  expander: Expander,
): Value {
  const self = receiver?.(time, node);
  // A helper such as `twice(f, x)` may run inside itself with another `f`, and a method may on another value.
  const mayReenter = (): boolean => self !== undefined || args.some((arg) => isCallable(arg(time, node)));
  const entries = timesEntered(declaration, frame);
  if (entries > 0 && (!mayReenter() || entries >= MOST_REENTRIES)) {
    const message = `\`${declaration.name.name}\` calls itself, and functions are copied into the rules, so that never ends.`;
    const help = 'Write the steps out, or loop over a constant list with `every()` or `some()`.';
    return expander.emitter.fail({ code: 'recursion', span: node, message, help }, frame);
  }
  expander.expanded.add(declaration);
  const parameters = args.reduce<Parameter | undefined>(
    (outer, binding, position) => ({ name: declaration.parameters[position]?.name ?? '', binding, outer }),
    undefined,
  );
  const location = self?.kind === 'reference' || self?.kind === 'key' ? self.location : undefined;
  const home = location ? { location, anchor: location.placedBy(frame.home?.anchor) } : frame.home;
  const use = { declaration, span: node, outer: frame.use };
  return expander.expand(declaration.body, { context: frame.context, parameters, self: receiver, home, use }, time);
}

function callMethod(
  objectNode: Expression,
  name: Name,
  node: Call,
  frame: Frame,
  time: Time,
  expander: Expander,
): Value {
  const site: MethodCall = { node, objectOrigin: objectNode, name };
  const whole = expander.expand(objectNode, frame, time);
  if (isUserMethod(whole, name.name, frame, expander)) {
    const args = node.args.map((arg) => bind(arg, frame, time, expander));
    return callUserMethod(bind(objectNode, frame, time, expander, whole), args, site, frame, time, expander);
  }
  const isLoop = name.name === 'every' || name.name === 'some';
  if (isLoop && whole.kind !== 'reference') return unroll(whole, site, frame, time, expander);
  const args = node.args.map((arg) =>
    arg.kind === 'lambda' && isLoop ? invalid(arg) : expander.operand(arg, frame, time),
  );
  return expander.through(whole, node, (object) => callBuiltIn(object, site, args, frame, expander.emitter));
}

function isUserMethod(object: Value, name: string, frame: Frame, expander: Expander): boolean {
  if (isReservedMethod(name) || (frame.context.anchor && !expander.methodNames.has(name))) return false;
  expander.emitter.particulars++;
  if (object.kind === 'choice')
    return [object.whenTrue, object.whenFalse].every((branch) => isUserMethod(branch, name, frame, expander));
  return candidatesOn(object, name).length > 0;
}

function candidatesOn(object: Value, name: string): readonly FunctionDeclaration[] {
  return object.kind === 'reference' || object.kind === 'key' ? (object.location?.methods(name) ?? []) : [];
}

function callUserMethod(
  receiver: Binding,
  args: readonly Binding[],
  site: MethodCall,
  frame: Frame,
  time: Time,
  expander: Expander,
): Value {
  const { node, objectOrigin, name } = site;
  const object = receiver(time, objectOrigin);
  if (object.kind === 'choice') {
    // Each branch has its own type and key.
    const onBranch = (branch: 'whenTrue' | 'whenFalse'): Value => {
      const picked: Binding = (asked, origin) => {
        const value = receiver(asked, origin);
        return value.kind === 'choice' ? value[branch] : value;
      };
      return callUserMethod(picked, args, site, frame, time, expander);
    };
    return { ...object, whenTrue: onBranch('whenTrue'), whenFalse: onBranch('whenFalse') };
  }
  const candidates = candidatesOn(object, name.name);
  const [declaration] = candidates;
  if (declaration && candidates.length === 1) {
    const fits = acceptsArguments({ kind: 'function', declaration }, args.length, node, frame, expander);
    return fits ? inline(declaration, args, receiver, node, frame, time, expander) : invalid(node);
  }
  return expander.emitter.fail(
    {
      code: 'ambiguous-method',
      span: name,
      message: `The types of ${quote(objectOrigin)} define \`${name.name}\` in different ways.`,
      notes: candidates.slice(0, 2).map((candidate) => ({ message: 'one is here', span: candidate.name })),
      help: 'Define it again in a type that extends them, or call it from within their own `validate()`.',
    },
    frame,
  );
}

function unroll(
  object: Value,
  { node, objectOrigin, name: { name } }: MethodCall,
  frame: Frame,
  time: Time,
  expander: Expander,
): Value {
  const { emitter } = expander;
  const items = constantItems(object, objectOrigin, `\`${name}()\``, frame, emitter);
  if ('kind' in items) return items;
  const [argument, extra] = node.args;
  const test = argument && !extra ? expander.expand(argument, frame, time) : undefined;
  if (!test || !(isCallable(test) || test.kind === 'invalid')) {
    const message = `\`${name}()\` takes one function, which tests an item.`;
    return emitter.fail(
      {
        code: test ? 'wrong-type' : 'argument-count',
        span: node,
        message,
        help: `For example: \`${name}(x => this[x] != null)\`.`,
      },
      frame,
    );
  }
  const body = test.kind === 'closure' ? test.lambda.body : node;
  const conditions = items.map((item) =>
    emitter.condition(invoke(test, [() => item], node, frame, time, expander), body, frame),
  );
  return emitter.checked(join(name === 'every' ? '&&' : '||', conditions, node), frame);
}

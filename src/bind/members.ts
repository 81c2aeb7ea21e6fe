// What `.name`, `[key]` and the built-in methods do to a value.

import { methodHabit, NO_COUNTING } from '../diagnostics/habits';
import { MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { closest, suggest } from '../diagnostics/suggest';
import { call, type Expr, index, invalid, literal, member, type Origin } from '../rules/expression';
import { splitPath } from '../rules/keys';
import { METHODS } from '../rules/members';
import { impossibleKey } from '../rules/surprises';
import { SNAPSHOT, STRING } from '../rules/value-type';
import type { Call, MemberAccess, Name } from '../syntax/tree';
import { isReference, type Reference, stepFrom, type Target } from './bound';
import { asPlain, checked } from './convert';
import { type Frame, fail, type Value, warn } from './frame';
import { habitOrSlip, hyphenatedName } from './name-faults';
import { childOf, declares, isPartial, shapesOf } from './target';

/** Bolt's names for Firebase's string methods. Firebase's own names work too. */
export const STRING_METHOD_NAMES: ReadonlyMap<string, string> = new Map([
  ['includes', 'contains'],
  ['startsWith', 'beginsWith'],
  ['test', 'matches'],
]);

/** Whether firebase-bolt knows this method. If so, a type's own method of that name cannot take its place. */
export function isReservedMethod(name: string): boolean {
  return (
    STRING_METHOD_NAMES.has(name) ||
    (METHODS.has(name) && name !== 'exists' && name !== 'hasChild' && name !== 'getPriority')
  );
}

export function accessMember(object: Value, node: MemberAccess, frame: Frame): Value {
  const { name } = node.name;
  if (!isReference(object) || (name === 'length' && !hasField(object, name))) {
    const value = asPlain(object, node.object, frame);
    frame.binder.observe?.(node.name, { kind: 'built-in', memberOf: value });
    if (value.type !== STRING || !STRING_METHOD_NAMES.has(name)) return checked(member(value, name, node), frame);
    const message = `\`${name}\` is a method, not a field.`;
    return fail({ code: 'unknown-member', span: node, message, help: `Call it: \`${name}(...)\`.` }, frame);
  }
  if (object.target) frame.binder.observe?.(node.name, { kind: 'child', parent: object.target });
  if (node.source.text[node.end] === '-' && !hasField(object, name)) {
    const hyphenated = hyphenatedName(node.name);
    if (hyphenated && hasField(object, hyphenated.key)) return fail(hyphenated, frame);
  }
  const impossible = name.includes('$') && impossibleKey(name, node.name, true);
  if (impossible) warn(impossible, frame);
  return bounded(stepFrom(object, literal(name, node.name), object.target && childOf(object.target, name), node));
}

function hasField({ target }: Reference, name: string): boolean {
  return target !== undefined && declares(target, name);
}

/** One key may hold many slashes, so a short expression can still point very deep. */
function bounded(stored: Reference): Reference {
  if (Math.max(stored.depth, stored.target?.depth ?? 0) > MAX_DEPTH)
    throw new FatalFault(tooDeeplyNested(stored.origin));
  return stored;
}

export function accessIndex(object: Value, objectOrigin: Origin, given: Expr, origin: Origin, frame: Frame): Value {
  if (!isReference(object)) return checked(index(asPlain(object, objectOrigin, frame), given, origin), frame);
  // Arrays are stored under the keys "0", "1"...
  const key =
    given.kind === 'literal' && Number.isSafeInteger(given.value) ? literal(String(given.value), given.origin) : given;
  const child = checked(call(object, 'child', origin, [key]), frame);
  if (child.kind === 'invalid') return child;
  const keys = key.kind === 'literal' ? splitPath(String(key.value)) : [key];
  let { target } = object;
  for (const name of keys) target = target && childOf(target, name);
  return bounded(stepFrom(object, key, target, origin));
}

export interface MethodCall {
  readonly node: Call;
  readonly objectOrigin: Origin;
  readonly name: Name;
}

export function callBuiltIn(object: Value, site: MethodCall, args: readonly Expr[], frame: Frame): Value {
  const {
    node,
    objectOrigin,
    name: { name },
  } = site;
  const method = STRING_METHOD_NAMES.get(name) ?? name;
  if (object.kind === 'invalid') return object;
  if (METHODS.has(method)) frame.binder.observe?.(site.name, { kind: 'built-in' });
  if (object.kind === 'key' && name === 'parent' && args.length === 0) return keyAbove(object.target, node, frame);
  if (isReference(object)) {
    const signature = METHODS.get(method);
    if (!signature) return unknownMethod(object, site, frame);
    if (signature.receiver === SNAPSHOT) return callOnSnapshot(object, site, args, frame);
  }
  if (object.kind === 'list') {
    const message = `A list has no method \`${name}\`.`;
    const help = 'Lists have `every()` and `some()`. To test for a member, write `x in list`.';
    return fail({ code: 'unknown-member', span: site.name, message, help }, frame);
  }
  const receiver = asPlain(object, objectOrigin, frame);
  const meant = receiver.type & STRING && !METHODS.has(method) && closest(name, STRING_METHOD_NAMES.keys());
  if (!meant) return checked(call(receiver, method, node, args), frame);
  const message = `${quote(objectOrigin)} has no method \`${name}\`.`;
  return fail({ code: 'unknown-member', span: site.name, message, ...suggest(name, [meant], '') }, frame);
}

function callOnSnapshot(
  object: Reference,
  { node, objectOrigin, name: { name } }: MethodCall,
  args: readonly Expr[],
  frame: Frame,
): Value {
  const [key] = args;
  if (name === 'child' && key && args.length === 1) return accessIndex(object, objectOrigin, key, node, frame);
  const result = checked(call(object, name, node, args), frame);
  if (result.type !== SNAPSHOT) return result;
  const { target } = object;
  if (target?.place?.depth === 0 && frame.subject.path) {
    const help = 'A failure denies the whole rule. Remove a `parent()`, or start from `root`.';
    warn(
      { code: 'always-fails', span: node, message: `${quote(node)} steps above the root, which always fails.`, help },
      frame,
    );
  }
  return stepFrom(object, undefined, target?.parent, node);
}

function keyAbove({ parent }: Target, node: Call, frame: Frame): Value {
  if (!frame.subject.path) return invalid(node);
  if (parent?.parent) return { kind: 'key', target: parent };
  const help = 'Remove a `parent()`, or use this rule deeper in the database.';
  return fail(
    { code: 'no-parent-key', span: node, message: `${quote(node)} reaches the root, which has no key.`, help },
    frame,
  );
}

function unknownMethod({ target }: Reference, { objectOrigin, name: span }: MethodCall, frame: Frame): Expr {
  const { name } = span;
  const shapes = target ? shapesOf(target) : [];
  // In code that no path uses, the type of anything but `this` is not known.
  if ((target && isPartial(target)) || (!frame.subject.path && shapes.length === 0)) return invalid(span);
  if (name === 'every' || name === 'some') {
    const help = 'Rules cannot loop over stored data. Give the entries a type instead, as in `Item[]`.';
    return fail(
      {
        code: 'not-constant',
        span: objectOrigin,
        message: `\`${name}()\` needs a constant list, but ${quote(objectOrigin)} is stored data.`,
        help,
      },
      frame,
    );
  }
  const own = shapes.flatMap((shape) => [...shape.methods.keys()]);
  const known = [...own, ...STRING_METHOD_NAMES.keys(), ...METHODS.keys()];
  const habit =
    name === 'length'
      ? `For a string, write \`length\` without parentheses. ${NO_COUNTING}`
      : methodHabit(name, 'bolt');
  const isField = target && declares(target, name);
  const help = isField ? `Write \`${name}\` without parentheses.` : habit && habitOrSlip(habit, name, own);
  const hint = help
    ? { help }
    : frame.binder.faults.suggest(name, known, 'Define it in the type of that value, or use a function.');
  return fail(
    { code: 'unknown-member', span, message: `${quote(objectOrigin)} has no method \`${name}\`.`, ...hint },
    frame,
  );
}

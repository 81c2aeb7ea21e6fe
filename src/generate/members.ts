import { quote } from '../diagnostics/source';
import { closest, suggest } from '../diagnostics/suggest';
import { call, type Expr, index, invalid, literal, member, type Origin } from '../rules/expression';
import { KEY_RULES, keyFlaw, quoteKey, splitPath } from '../rules/keys';
import { METHODS } from '../rules/members';
import { SNAPSHOT, STRING } from '../rules/value-type';
import type { Call, MemberAccess, Name } from '../syntax/tree';
import type { Emitter } from './emitter';
import type { Expander } from './expander';
import type { Location } from './location';
import { hyphenatedName } from './name-faults';
import type { Frame, Reference, Value } from './value';

// What `.name`, `[key]` and the built-in methods do to a value.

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

export function accessMember(object: Value, node: MemberAccess, frame: Frame, { emitter, schema }: Expander): Value {
  const { name } = node.name;
  if ((name === 'length' && schema.hasLengthField) || node.source.text[node.end] === '-') emitter.particulars++;
  if (object.kind !== 'reference' || (name === 'length' && !object.location?.declares(name))) {
    const value = emitter.value(object, node.object, frame);
    if (value.type !== STRING || !STRING_METHOD_NAMES.has(name))
      return emitter.checked(member(value, name, node), frame);
    return emitter.fail(
      {
        code: 'unknown-member',
        span: node,
        message: `\`${name}\` is a method, not a field.`,
        help: `Call it: \`${name}(...)\`.`,
      },
      frame,
    );
  }
  if (node.source.text[node.end] === '-' && !object.location?.declares(name)) {
    const hyphenated = hyphenatedName(node.name);
    if (hyphenated && object.location?.declares(hyphenated.key)) return emitter.fail(hyphenated, frame);
  }
  if (name.includes('$')) warnOfImpossibleKey(name, node.name, frame, emitter);
  return {
    kind: 'reference',
    snapshot: call(object.snapshot, 'child', node, [literal(name, node.name)]),
    location: object.location?.child(name),
  };
}

export function accessIndex(
  object: Value,
  objectOrigin: Origin,
  given: Expr,
  origin: Origin,
  frame: Frame,
  emitter: Emitter,
): Value {
  if (object.kind !== 'reference')
    return emitter.checked(index(emitter.value(object, objectOrigin, frame), given, origin), frame);
  // Arrays are stored under the keys "0", "1"...
  const key =
    given.kind === 'literal' && Number.isSafeInteger(given.value) ? literal(String(given.value), given.origin) : given;
  const snapshot = emitter.checked(call(object.snapshot, 'child', origin, [key]), frame);
  if (snapshot.kind === 'invalid') return snapshot;
  if (key.kind !== 'literal') return { kind: 'reference', snapshot, location: object.location?.child(key) };
  const keys = splitPath(String(key.value));
  for (const name of keys) if (name !== '.priority') warnOfImpossibleKey(name, key.origin, frame, emitter);
  return {
    kind: 'reference',
    snapshot,
    location: keys.reduce<Location | undefined>((at, name) => at?.child(name), object.location),
  };
}

function warnOfImpossibleKey(key: string, span: Origin, frame: Frame, emitter: Emitter): void {
  const flaw = keyFlaw(key);
  if (!flaw) return;
  const help = key.startsWith('$') ? `To use a capture as the key, write \`[${key}]\`.` : KEY_RULES;
  emitter.warn(
    {
      code: 'invalid-key',
      span,
      message: `The key ${quoteKey(key)} ${flaw}, so nothing is ever stored under it.`,
      help,
    },
    frame,
  );
}

export interface MethodCall {
  readonly node: Call;
  readonly objectOrigin: Origin;
  readonly name: Name;
}

export function callBuiltIn(
  object: Value,
  site: MethodCall,
  args: readonly Expr[],
  frame: Frame,
  emitter: Emitter,
): Value {
  const {
    node,
    objectOrigin,
    name: { name },
  } = site;
  const method = STRING_METHOD_NAMES.get(name) ?? name;
  if (object.kind === 'invalid') return object;
  if (object.kind === 'key' && name === 'parent' && args.length === 0)
    return keyAbove(object.location, node, frame, emitter);
  if (object.kind === 'reference') {
    const signature = METHODS.get(method);
    if (!signature) return unknownMethod(object, site, frame, emitter);
    if (signature.receiver === SNAPSHOT) return callOnSnapshot(object, site, args, frame, emitter);
  }
  if (object.kind === 'list') {
    const message = `A list has no method \`${name}\`.`;
    const help = 'Lists have `every()` and `some()`. To test for a member, write `x in list`.';
    return emitter.fail({ code: 'unknown-member', span: site.name, message, help }, frame);
  }
  const receiver = emitter.value(object, objectOrigin, frame);
  const meant = receiver.type & STRING && !METHODS.has(method) && closest(name, STRING_METHOD_NAMES.keys());
  if (!meant) return emitter.checked(call(receiver, method, node, args), frame);
  const message = `${quote(objectOrigin)} has no method \`${name}\`.`;
  return emitter.fail({ code: 'unknown-member', span: site.name, message, ...suggest(name, [meant], '') }, frame);
}

function callOnSnapshot(
  object: Reference,
  { node, objectOrigin, name: { name } }: MethodCall,
  args: readonly Expr[],
  frame: Frame,
  emitter: Emitter,
): Value {
  const [key] = args;
  if (name === 'child' && key && args.length === 1) return accessIndex(object, objectOrigin, key, node, frame, emitter);
  const result = emitter.checked(call(object.snapshot, name, node, args), frame);
  if (result.type !== SNAPSHOT) return result;
  const { location } = object;
  if (location?.place?.depth === 0 && frame.context.anchor) {
    const help = 'A failure denies the whole rule. Remove a `parent()`, or start from `root`.';
    emitter.warn(
      { code: 'always-fails', span: node, message: `${quote(node)} steps above the root, which always fails.`, help },
      frame,
    );
  }
  return { kind: 'reference', snapshot: result, location: location?.parent };
}

function keyAbove({ parent }: Location, node: Call, frame: Frame, emitter: Emitter): Value {
  if (!frame.context.anchor) return invalid(node);
  if (parent?.parent) return { kind: 'key', location: parent };
  const help = 'Remove a `parent()`, or use this rule deeper in the database.';
  return emitter.fail(
    { code: 'no-parent-key', span: node, message: `${quote(node)} reaches the root, which has no key.`, help },
    frame,
  );
}

function unknownMethod(
  { location }: Reference,
  { objectOrigin, name: span }: MethodCall,
  frame: Frame,
  emitter: Emitter,
): Expr {
  const { name } = span;
  const shapes = location?.shapes() ?? [];
  // In code that no path uses, the type of anything but `this` is not known.
  if (location?.isPartial() || (!frame.context.anchor && shapes.length === 0)) return invalid(span);
  if (name === 'every' || name === 'some') {
    const help = 'Rules cannot loop over stored data. Give the entries a type instead, as in `Item[]`.';
    return emitter.fail(
      {
        code: 'not-constant',
        span: objectOrigin,
        message: `\`${name}()\` needs a constant list, but ${quote(objectOrigin)} is stored data.`,
        help,
      },
      frame,
    );
  }
  const known = [
    ...shapes.flatMap((shape) => [...shape.methods.keys()]),
    ...STRING_METHOD_NAMES.keys(),
    ...METHODS.keys(),
  ];
  const isField = name === 'length' || location?.declares(name);
  const hint = isField
    ? { help: `Write \`${name}\` without parentheses.` }
    : suggest(name, known, 'Define it in the type of that value, or use a function.');
  return emitter.fail(
    { code: 'unknown-member', span, message: `${quote(objectOrigin)} has no method \`${name}\`.`, ...hint },
    frame,
  );
}

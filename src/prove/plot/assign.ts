// Changes a scene so that an expression has a value. Each function gives the scenes that are worth trying, the most
// natural first, and promises nothing of them.

import { isObject, type Json, type JsonObject } from '../../diagnostics/example';
import { addressOf, depthOfKey } from '../../rules/address';
import { type Binary, type Conditional, type Expr, isVariable } from '../../rules/expression';
import { keyFlaw, splitPath } from '../../rules/keys';
import { claimPath, isUid, receiverOf, UID_CLAIMS } from '../../rules/recognise';
import { isClosed, nodeFor, type RuleNode } from '../../rules/tree';
import { isPrimitive, type Primitive, STRING } from '../../rules/value-type';
import { OPEN_CLAIMS } from './plot';
import { type Kind, keyFor, VICTIM, valueFor } from './samples';
import type { Scene } from './scene';

export type Scenes = Iterable<Scene>;

export interface Located {
  readonly scene: Scene;
  readonly keys: readonly string[];
  readonly isAfter: boolean;
}

export const some = (scene: Scene | undefined): Scenes => (scene ? [scene] : []);

/** The keys as texts. One that is looked up gets a value first. */
export function* withKeys(scene: Scene, [first, ...rest]: readonly Expr[]): Iterable<[Scene, string[]]> {
  if (!first) return yield [scene, []];
  for (const next of ofKind(scene, first, 'string', true))
    for (const [last, keys] of withKeys(next, rest)) yield [last, [...splitPath(String(last.valueOf(first))), ...keys]];
}

export function* located(scene: Scene, snapshot: Expr): Iterable<Located> {
  const address = addressOf(snapshot);
  for (const [next, keys] of address ? withKeys(scene, address.keys) : [])
    yield { scene: next, keys, isAfter: address?.time === 'new' };
}

export function nodeOf({ scene, keys }: Located): RuleNode | undefined {
  return keys.reduce<RuleNode | undefined>((node, key) => node && nodeFor(node, key), scene.plot.site.root);
}

export function sampleAt({ scene, keys, isAfter }: Located, kind?: Kind): NonNullable<Primitive> {
  const field = keys.at(-1) ?? '';
  if (!kind && scene.namesCaller(field)) return true;
  const isCallers = scene.writerOf(keys, isAfter) >= 0 || keys.some((key) => scene.namesCaller(key));
  return valueFor(field, isCallers ? scene.caller : VICTIM, scene.state.now, kind);
}

/** The keys under which the rules let something be stored there. */
export function childKeysAt(at: Located): string[] {
  const node = nodeOf(at);
  const named = [...(node?.children.keys() ?? [])];
  if (node && isClosed(node)) return named;
  const entry = node?.wildcard ? keyFor(node.wildcard.name, [...at.keys, ...named, ...at.scene.state.keys]) : undefined;
  return entry && named.length === 0 ? [entry] : [...named, entry ?? 'text'];
}

/** Puts something at the place. Where validation asks for certain children, those take its place later. */
export function* filled(at: Located, needsChildren = false): Scenes {
  const node = nodeOf(at);
  const isParent = node && (node.wildcard || node.children.size > 0) && !node.validate;
  if (!needsChildren && !isParent) yield* some(at.scene.put(at.keys, at.isAfter, sampleAt(at), true));
  else for (const key of childKeysAt(at).slice(0, 4)) yield* filled({ ...at, keys: [...at.keys, key] });
}

/** The expression gets some value of the kind, unless it has one. */
export function* ofKind(scene: Scene, expr: Expr, kind: Kind, isKey = false): Scenes {
  if (typeof scene.valueOf(expr) === kind) return yield scene;
  const snapshot = receiverOf(expr, 'val');
  if (snapshot) {
    for (const at of located(scene, snapshot)) {
      const sample = sampleAt(at, kind);
      const value = isKey && sample === 'text' ? keyFor(`$${at.keys.at(-1)}`, at.keys) : sample;
      yield* some(at.scene.put(at.keys, at.isAfter, value, true));
    }
  } else if (expr.kind === 'binary') {
    const kindOf = (side: Expr): Kind => (typeof scene.valueOf(side) === 'number' ? 'number' : kind);
    for (const next of ofKind(scene, expr.left, kindOf(expr.left), isKey))
      yield* ofKind(next, expr.right, kindOf(expr.right), isKey);
  } else if (expr.kind === 'call' || (expr.kind === 'member' && expr.name === 'length'))
    yield* ofKind(scene, expr.object, 'string');
  else if (expr.kind === 'conditional')
    for (const [next, branch] of branchesOf(scene, expr)) yield* ofKind(next, branch, kind, isKey);
  else yield* assigned(scene, expr, valueFor(claimPath(expr)?.at(-1) ?? '', scene.caller, scene.state.now, kind));
}

export function* branchesOf(scene: Scene, { test, whenTrue, whenFalse }: Conditional): Iterable<[Scene, Expr]> {
  for (const outcome of [true, false])
    for (const next of scene.search.meet(scene, test, outcome)) yield [next, outcome ? whenTrue : whenFalse];
}

export function* assigned(scene: Scene, expr: Expr, value: Primitive): Scenes {
  const snapshot = receiverOf(expr, 'val');
  if (snapshot) {
    for (const at of located(scene, snapshot)) yield* some(at.scene.put(at.keys, at.isAfter, value));
    // Other values may have to stay equal to it.
    yield* renamed(scene, expr, value);
  } else if (expr.kind === 'binary') yield* solved(scene, expr, value);
  else if (expr.kind === 'conditional')
    for (const [next, branch] of branchesOf(scene, expr)) yield* assigned(next, branch, value);
  // `toLowerCase()` and `replace()` leave most texts as they are.
  else if (expr.kind === 'call') yield* assigned(scene, expr.object, value);
  else if (expr.kind === 'member' && expr.name === 'length') yield* withLength(scene, expr.object, value);
  else if (expr.kind === 'member' && isVariable(expr.object, 'query'))
    yield scene.with({ query: { ...scene.state.query, [expr.name]: value } });
  else if (expr.kind === 'member' || expr.kind === 'index') yield* withClaim(scene, expr, value);
  else if (isVariable(expr, 'now'))
    yield* typeof value === 'number' && value >= scene.search.earliest ? [scene.with({ now: value })] : [];
  else if (depthOfKey(expr) !== undefined) yield* renamed(scene, expr, value);
}

function* renamed(scene: Scene, expr: Expr, value: Primitive): Scenes {
  const text = scene.valueOf(expr);
  if (typeof text !== 'string' || typeof value !== 'string' || keyFlaw(value) || scene.namesCaller(text)) return;
  const { focus, keys, entries } = scene.state;
  // A key that only a request brings in may be the caller's own.
  const isStored = keys.includes(text) || entries.some((entry) => entry.move < 0 && entry.keys.includes(text));
  const mayBeCallers = depthOfKey(expr) !== undefined && (focus.isGiven || !isStored);
  if (mayBeCallers || !value.includes(scene.caller)) yield scene.renaming(text, value);
}

function* withLength(scene: Scene, text: Expr, length: Primitive): Scenes {
  if (typeof length !== 'number' || length < 0 || length > 1000) return;
  for (const next of ofKind(scene, text, 'string'))
    yield* assigned(next, text, String(next.valueOf(text)).padEnd(length, 'a').slice(0, length));
}

/** One side of a sum or a difference stays, and the other makes up the rest. */
function* solved(scene: Scene, { operator, left, right, type }: Binary, value: Primitive): Scenes {
  if (operator !== '+' && operator !== '-') return;
  for (const [side, fixed] of [
    [right, left],
    [left, right],
  ] as const) {
    for (const next of ofKind(scene, fixed, type === STRING ? 'string' : 'number')) {
      const part = next.valueOf(fixed);
      if (typeof part === 'string' && typeof value === 'string') yield* assigned(next, side, value.replace(part, ''));
      if (typeof part === 'number' && typeof value === 'number')
        yield* assigned(next, side, operator === '+' ? value - part : side === left ? value + part : part - value);
    }
  }
}

function* withClaim(scene: Scene, claim: Expr, value: Primitive): Scenes {
  const namesOf = (part: Expr): string[] => {
    if (part.kind === 'member') return [...namesOf(part.object), part.name];
    return part.kind === 'index' ? [...namesOf(part.object), String(scene.valueOf(part.index))] : [];
  };
  const { auth, focus } = scene.state;
  const names = namesOf(claim);
  const name = names[Number(names[0] === 'token')] ?? '';
  const isOpen = OPEN_CLAIMS.has(name) || (name === 'email' && value === valueFor(name, scene.caller, 0));
  if (!auth || !isPrimitive(value) || !(isOpen || focus.isGiven)) return;
  if (!isUid(claim)) return yield scene.with({ auth: withMember(auth, names, value) });
  if (typeof value !== 'string' || keyFlaw(value)) return;
  const { token } = auth;
  const repeats = UID_CLAIMS.filter((repeat) => isObject(token) && repeat in token).map((repeat) => ['token', repeat]);
  const renamed = [['uid'], ...repeats].reduce((claims, path) => withMember(claims, path, value), auth);
  yield scene.renaming(String(auth.uid), value).with({ auth: renamed });
}

function withMember(owner: Json | undefined, [name = '', ...below]: readonly string[], value: Json): JsonObject {
  const members = isObject(owner) ? owner : {};
  return { ...members, [name]: below.length > 0 ? withMember(members[name], below, value) : value };
}

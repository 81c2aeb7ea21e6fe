// Which place in the database an expression reads.
//
// `atRoot` respells a rule as if it stood at the root: `root` is the data before the request, `newData` the data after
// it, and `$2` the key at that depth. So one thing has one spelling in all rules, and can still be run.

import {
  binary,
  type Call,
  call,
  type Expr,
  join,
  literal,
  member,
  type Origin,
  stringOf,
  unary,
  variable,
} from './expression';
import { keyFlaw } from './keys';
import { comparedWithNull, isUid, receiverOf } from './recognise';
import type { Site } from './site';
import { STRING } from './value-type';
import { mapParts } from './walk';

/** Whether data is read before the request, or after it. A read has only `old`. */
export type Time = 'old' | 'new';

export interface Address {
  readonly time: Time;
  /** From the root. One that is computed may turn out to be empty, or to hold slashes. */
  readonly keys: readonly Expr[];
}

/** `auth.uid`, known to be a string. That is so for a signed-in caller only. */
export function uidAt(origin: Origin): Expr {
  return { ...member(variable('auth', origin), 'uid', origin), type: STRING };
}

/** The depth of the wildcard, if the expression is one. */
export function depthOfKey(key: Expr): number | undefined {
  return key.kind === 'variable' && key.name.startsWith('$') ? Number(key.name.slice(1)) : undefined;
}

export function keysOfSite({ path, node }: Site): Expr[] {
  return path.map((key, depth) =>
    key.startsWith('$') ? variable(`$${depth}`, node.origin) : literal(key, node.origin),
  );
}

export function snapshotAt({ time, keys }: Address, origin: Origin): Expr {
  const root: Expr = variable(time === 'old' ? 'root' : 'newData', origin);
  return keys.reduce((parent, key) => call(parent, 'child', origin, [key]), root);
}

/** For a snapshot that `atRoot` has spelt. Undefined if `?:` decides it, or a `parent()` that cannot be followed. */
export function addressOf(snapshot: Expr): Address | undefined {
  if (snapshot.kind === 'variable')
    return snapshot.name === 'root' || snapshot.name === 'newData'
      ? { time: snapshot.name === 'root' ? 'old' : 'new', keys: [] }
      : undefined;
  const [key] = snapshot.kind === 'call' && snapshot.method === 'child' ? snapshot.args : [];
  const parent = key && snapshot.kind === 'call' ? addressOf(snapshot.object) : undefined;
  return parent && key && { time: parent.time, keys: [...parent.keys, key] };
}

/** Whether `keys` begin with those of the site. */
export function liesWithin(keys: readonly Expr[], { path }: Site): boolean {
  return path.every((name, depth) => {
    const key = keys[depth];
    return key !== undefined && (name.startsWith('$') ? depthOfKey(key) === depth : stringOf(key) === name);
  });
}

export function isAt(keys: readonly Expr[], site: Site): boolean {
  return keys.length === site.path.length && liesWithin(keys, site);
}

/** Each key is a step of its own, the uid is `auth.uid`, and each test for presence is `exists()`. */
export function atRoot(expr: Expr, site: Site): Expr {
  const keys = keysOfSite(site);
  const respell = (part: Expr): Expr => {
    const { origin } = part;
    if (isUid(part)) return uidAt(origin);
    if (part.kind === 'variable') {
      if (part.name === 'data' || part.name === 'newData')
        return snapshotAt({ time: part.name === 'data' ? 'old' : 'new', keys }, origin);
      return part.name.startsWith('$') ? variable(`$${site.path.lastIndexOf(part.name)}`, origin) : part;
    }
    const inner = mapParts(part, respell);
    return inner.kind === 'call' ? respellCall(inner) : withExists(inner);
  };
  return respell(expr);
}

/** `x.val() != null` as `x.exists()`, and `==` as its negation. */
export function withExists(test: Expr): Expr {
  const value = comparedWithNull(test);
  const snapshot = value && receiverOf(value, 'val');
  if (!snapshot || test.kind !== 'binary') return test;
  const exists = call(snapshot, 'exists', test.origin);
  return test.operator === '!=' ? exists : unary('!', exists, test.origin);
}

function respellCall(expr: Call): Expr {
  const { object, method, origin } = expr;
  const [argument] = expr.args;
  const child = (path: Expr): Expr =>
    keysIn(path).reduce((parent, key) => call(parent, 'child', origin, [key]), object);
  if (method === 'parent') return (object.kind === 'call' && isPlainStep(object) && object.object) || expr;
  if (method === 'child' && argument) return child(argument);
  if (method === 'hasChild' && argument) return call(child(argument), 'exists', origin);
  if (argument?.kind !== 'list' || argument.items.length === 0) return expr;
  // A required property has a line of its own.
  const originOf = ({ origin: { source, start, end } }: Expr): Origin => ({ ...origin, source, start, end });
  return join(
    '&&',
    argument.items.map((name) => call(child(name), 'exists', originOf(name))),
    origin,
  );
}

/** After any other step, `parent()` need not lead back. */
function isPlainStep({ method, args: [key] }: Call): boolean {
  if (method !== 'child' || !key) return false;
  const text = stringOf(key);
  return text === undefined ? depthOfKey(key) !== undefined : keyFlaw(text) === undefined;
}

/** The parts that `+` joins into a string. */
export function piecesOf(text: Expr): Expr[] {
  const isJoin = text.kind === 'binary' && text.operator === '+' && text.type === STRING;
  return isJoin ? [text.left, text.right].flatMap(piecesOf) : [text];
}

/** The keys in the argument of `child()`: `'users/' + auth.uid` has two. */
function keysIn(path: Expr): Expr[] {
  const pieces = piecesOf(path);
  if (stringOf(path) !== '' && !pieces.some((piece) => stringOf(piece)?.includes('/'))) return [path];
  const segments: Expr[][] = [[]];
  for (const piece of pieces) {
    const texts = stringOf(piece)?.split('/');
    if (!texts) segments.at(-1)?.push(piece);
    for (const [position, text] of (texts ?? []).entries()) {
      if (position > 0) segments.push([]);
      if (text !== '') segments.at(-1)?.push(literal(text, piece.origin));
    }
  }
  return segments.flatMap(([first, ...others]) => {
    if (!first) return [];
    // `+` takes a number, which `child()` alone would not.
    const head = first.type === STRING ? first : binary('+', literal('', first.origin), first, first.origin);
    return others.reduce((text, piece) => binary('+', text, piece, path.origin), head);
  });
}

// Recognises the tests that are about the caller. Any other test is a plain condition.

import { type Address, addressOf, depthOfKey, piecesOf } from '../rules/address';
import type { Expr } from '../rules/expression';
import { type PatternNode, parsePattern } from '../rules/pattern';
import { comparedSides, isUid, receiverOf, soughtBy } from '../rules/recognise';
import { type Primitive, SNAPSHOT } from '../rules/value-type';
import { mentions, partsOf, someWithin } from '../rules/walk';
import { type Demand, isUnread, type Test } from './demands';
import { identityOf } from './situation';

/** `identity` is the uid, or something else from the token, such as an email address. */
export type Fact =
  /** The caller is a key of the path, or a part of one. */
  | { readonly kind: 'key'; readonly key: Expr; readonly identity: Expr; readonly isWhole: boolean }
  | { readonly kind: 'named'; readonly address: Address; readonly identity: Expr }
  /** One key of the address is the caller's. Without a `value`, any will do. */
  | { readonly kind: 'listed'; readonly address: Address; readonly value?: Primitive }
  /** What is stored under the caller's key equals `other`, or without that passes some other test. */
  | { readonly kind: 'entry'; readonly address: Address; readonly other?: Expr }
  /** A test of the token alone. It has a `value` if that is what the claim must equal. */
  | { readonly kind: 'claim'; readonly claim: Expr; readonly value?: Primitive }
  | { readonly kind: 'long key'; readonly key: Expr };

/** The length of the keys that `push()` makes. */
const SHORTEST_SECRET = 20;
/** Ten characters out of about fifty. */
const FEWEST_SECRET_BITS = 56;

/** Whether it is made of the caller's token and of literals alone. */
function isIdentity(expr: Expr): boolean {
  return mentions(expr, 'auth') && !someWithin(expr, (part) => part.kind === 'variable' && part.name !== 'auth');
}

/** Such as the uid, or a player's number that is looked up by it. */
export function isCallersKey(key: Expr): boolean {
  return mentions(key, 'auth');
}

export function addressOfValue(value: Expr): Address | undefined {
  const snapshot = receiverOf(value, 'val');
  return snapshot && addressOf(snapshot);
}

/** For a test that a new value equals the old one, their place. */
export function addressKeptBy(test: Expr): Address | undefined {
  const [one, other] = (comparedSides(test)[0] ?? []).map(addressOfValue);
  const pathOf = ({ keys }: Address): string => keys.map(identityOf).join('/');
  return one && other && one.time !== other.time && pathOf(one) === pathOf(other) ? one : undefined;
}

function entryIn(expr: Expr): Address | undefined {
  if (expr.type !== SNAPSHOT) return partsOf(expr).map(entryIn).find(Boolean);
  const address = addressOf(expr);
  return address?.keys.some(isCallersKey) ? address : undefined;
}

/** What the demand says of the caller. It says the opposite if its outcome is false. */
export function factOf(demand: Demand): Fact | undefined {
  if (demand.kind !== 'test' || isUnread(demand)) return undefined;
  const { expr } = demand;
  if (!mentions(expr, 'auth')) return longKeyIn(demand);
  const sought = soughtBy(expr);
  if (sought && expr.kind === 'call' && depthOfKey(expr.object) !== undefined) return partOfKey(expr.object, sought);
  const ofEquality = comparedSides(expr)
    .map(([side, other]) => equalityFact(side, other))
    .find(Boolean);
  if (ofEquality) return ofEquality;
  const address = entryIn(expr);
  if (address) return { kind: receiverOf(expr, 'exists') ? 'listed' : 'entry', address };
  return isIdentity(expr) ? { kind: 'claim', claim: expr } : undefined;
}

function equalityFact(side: Expr, other: Expr): Fact | undefined {
  if (depthOfKey(side) !== undefined)
    return isIdentity(other) && piecesOf(other).length === 1
      ? { kind: 'key', key: side, identity: other, isWhole: true }
      : partOfKey(side, other);
  const address = addressOfValue(side);
  if (address?.keys.some(isCallersKey))
    return other.kind === 'literal'
      ? { kind: 'listed', address, value: other.value }
      : { kind: 'entry', address, other };
  if (address && isIdentity(other)) return { kind: 'named', address, identity: other };
  return other.kind === 'literal' && isIdentity(side) ? { kind: 'claim', claim: side, value: other.value } : undefined;
}

function partOfKey(key: Expr, text: Expr): Fact | undefined {
  const identity = piecesOf(text).find(isUid);
  return identity && { kind: 'key', key, identity, isWhole: false };
}

/** How much there is to guess in the shortest text that matches. */
function bitsIn(node: PatternNode): number {
  if (node.kind === 'repeat') return node.min * bitsIn(node.part);
  if (node.kind !== 'set') {
    const bits = node.parts.map(bitsIn);
    return node.kind === 'choice' ? Math.min(...bits) : bits.reduce((sum, each) => sum + each, 0);
  }
  // Where any character will do, only the length counts.
  if (node.negated) return FEWEST_SECRET_BITS / SHORTEST_SECRET;
  return Math.log2(node.ranges.reduce((size, [from, to]) => size + Math.max(0, to - from + 1), 0));
}

function longKeyIn({ expr, outcome }: Test): Fact | undefined {
  if (outcome && expr.kind === 'call' && depthOfKey(expr.object) !== undefined) {
    const [pattern] = expr.args;
    const parsed = pattern?.kind === 'pattern' ? parsePattern(pattern.body, pattern.flags) : undefined;
    const isSecret = parsed && 'tree' in parsed && bitsIn(parsed.tree) >= FEWEST_SECRET_BITS;
    return isSecret ? { kind: 'long key', key: expr.object } : undefined;
  }
  if (!outcome || expr.kind !== 'binary' || !['==', '>', '>='].includes(expr.operator)) return undefined;
  const { left, right } = expr;
  if (left.kind !== 'member' || depthOfKey(left.object) === undefined || right.kind !== 'literal') return undefined;
  const shortest = Number(right.value) + Number(expr.operator === '>');
  return shortest >= SHORTEST_SECRET ? { kind: 'long key', key: left.object } : undefined;
}

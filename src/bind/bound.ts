// The bound tree: a Firebase expression with no Bolt names left in it, whose snapshots and wildcards are not yet spelt.

import type { KeyNames, PathScope, Place } from '../resolve/place';
import type { Shape } from '../resolve/shape';
import type { Time } from '../rules/address';
import type { Expr, Origin, Unspelt } from '../rules/expression';
import { SNAPSHOT, STRING } from '../rules/value-type';

/** The keys that lead to some data, last one first. A step with no origin was written by nobody. */
export type Route = { readonly origin: Origin | undefined } & (
  | { readonly step: 'here' | 'root' }
  | { readonly step: 'child'; readonly from: Route; readonly key: Expr }
  | { readonly step: 'parent'; readonly from: Route }
);

/** The names that a type's rules and methods can see: those of the statement that placed it, and the keys since. */
export interface Names {
  /** Undefined in code that no path uses, where any capture might exist. */
  readonly path: PathScope | undefined;
  readonly keyNames: KeyNames | undefined;
}

/** One of the types that a value has. */
export interface View extends Names {
  readonly shape: Shape;
}

/** What is known, when compiling, about where a reference points. */
export interface Target {
  readonly parent: Target | undefined;
  readonly depth: number;
  /** A fixed key, or one that is known only at run time. Undefined at a wildcard that the rule itself stands under. */
  readonly key: string | Expr | undefined;
  /** Undefined where no statement says anything. */
  readonly place: Place | undefined;
  /** The types that the value is being seen as, outermost first. Undefined where they follow from its parent's. */
  readonly views: readonly View[] | undefined;
}

/** Stored data. */
export interface Reference extends Unspelt {
  readonly kind: 'snapshot';
  readonly time: Time;
  readonly route: Route;
  /** Undefined above the root, or where the way there is not known. */
  readonly target: Target | undefined;
}

/** The key that matched the wildcard at one depth of the rule's path. */
export interface Capture extends Unspelt {
  readonly kind: 'wildcard';
  readonly keyDepth: number;
}

export const HERE: Route = { step: 'here', origin: undefined };

const NO_PARTS: readonly Expr[] = [];

export function isReference(value: { readonly kind: string }): value is Reference {
  return value.kind === 'snapshot';
}

export function isCapture(value: { readonly kind: string }): value is Capture {
  return value.kind === 'wildcard';
}

export function startsAtRoot(route: Route): boolean {
  return 'from' in route ? startsAtRoot(route.from) : route.step === 'root';
}

export function reference(time: Time, route: Route, target: Target | undefined, origin: Origin): Reference {
  return { kind: 'snapshot', origin, type: SNAPSHOT, size: 1, depth: 1, parts: NO_PARTS, time, route, target };
}

/** One step on from a reference: to the child under `key`, or with no key to the parent. */
export function stepFrom(
  from: Reference,
  key: Expr | undefined,
  target: Target | undefined,
  origin: Origin,
): Reference {
  const route: Route = key
    ? { step: 'child', from: from.route, key, origin }
    : { step: 'parent', from: from.route, origin };
  const parts = key && key.kind !== 'literal' ? [...from.parts, key] : from.parts;
  const size = from.size + 1 + (key?.size ?? 0);
  const depth = Math.max(from.depth, key?.depth ?? 0) + 1;
  return { kind: 'snapshot', origin, type: SNAPSHOT, size, depth, parts, time: from.time, route, target };
}

export function capture(keyDepth: number, origin: Origin): Capture {
  return { kind: 'wildcard', origin, type: STRING, size: 1, depth: 1, parts: NO_PARTS, keyDepth };
}

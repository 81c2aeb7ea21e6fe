// Moving between targets, and asking what types they have.

import { typeOfKey } from '../resolve/key-type';
import type { KeyNames, Layer, Place } from '../resolve/place';
import { mayBeObject, type Shape } from '../resolve/shape';
import { type Expr, literal, type Origin } from '../rules/expression';
import { capture, type Target, type View } from './bound';

const NO_VIEWS: readonly View[] = [];

/** A place, as the rules of one layer see it. */
export function targetAt(place: Place, layer?: Layer): Target {
  const { parent, depth } = place;
  const views = layer?.isType ? [layer] : NO_VIEWS;
  return { parent: parent && targetAt(parent, layer?.above), depth, key: parent ? place.key : '', place, views };
}

/** A value of a type that is at no place. */
export function unplacedTarget(shape: Shape | undefined): Target {
  const views = shape ? [{ shape, path: undefined, keyNames: undefined }] : NO_VIEWS;
  return { parent: undefined, depth: 0, key: '', place: undefined, views };
}

export function childOf(parent: Target, key: Target['key'], views?: readonly View[]): Target {
  const named = typeof key === 'string' ? parent.place?.children.get(key) : undefined;
  return { parent, depth: parent.depth + 1, key, place: named ?? parent.place?.wildcard, views };
}

export function withViews({ parent, depth, key, place }: Target, views: readonly View[]): Target {
  return { parent, depth, key, place, views };
}

/** `root` is a fresh start: what it leads to has the types that the statements give it, whoever asks. */
export function rootOf(target: Target): Target {
  let root = target;
  while (root.parent) root = root.parent;
  return root.views === NO_VIEWS ? root : withViews(root, NO_VIEWS);
}

/** As in firebase-bolt, the key of the root is the empty string. */
export function keyOf({ key, depth }: Target, origin: Origin): Expr {
  if (key === undefined) return capture(depth, origin);
  return typeof key === 'string' ? literal(key, origin) : key;
}

export function named(depth: number, names: readonly string[], outer: KeyNames | undefined): KeyNames {
  return { depth, names, outer };
}

export function viewsOf(target: Target): readonly View[] {
  const { parent, depth, views } = target;
  if (views || !parent) return views ?? NO_VIEWS;
  const key = typeof target.key === 'string' ? target.key : undefined;
  return viewsOf(parent).flatMap(({ shape, path, keyNames }) => {
    const { field } = typeOfKey(shape, key);
    return field ? [{ shape: field.shape, path, keyNames: named(depth, field.names, keyNames) }] : [];
  });
}

/** Every type that the value has, the most specific view first. */
export function shapesOf(target: Target): Shape[] {
  return [...viewsOf(target), ...(target.place?.layers ?? [])].map(({ shape }) => shape);
}

/** Whether `name` is a child here. In `Short | Box`, the rules of `Short` do not see the fields of `Box`. */
export function declares(target: Target, name: string): boolean {
  const views = viewsOf(target);
  if (!views.every(({ shape }) => mayBeObject(shape))) return false;
  return views.some(({ shape }) => shape.fields.has(name)) || (target.place?.children.has(name) ?? false);
}

/** Whether a type here or above had an error, so that nothing may be concluded from what is missing. */
export function isPartial(target: Target): boolean {
  return shapesOf(target).some((shape) => shape.isPartial) || (target.parent !== undefined && isPartial(target.parent));
}

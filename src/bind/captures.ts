// Which key a name stands for.

import type { KeyNames, PathScope } from '../resolve/place';
import { holdsOnlyPromises } from '../resolve/promises';
import type { Names, Target } from './bound';

function namesAt(depth: number, keyNames: KeyNames | undefined): readonly string[] | undefined {
  let entry = keyNames;
  while (entry && entry.depth !== depth) entry = entry.outer;
  return entry?.names;
}

/** The key that the rule's own statement, or a wildcard property on the way from it, calls `name`. */
export function ownCapture(name: string, target: Target, { path, keyNames }: Names): Target | undefined {
  if (!path) return undefined;
  let at: Target | undefined = target;
  for (; at && at.depth > path.depth; at = at.parent) if (namesAt(at.depth, keyNames)?.includes(name)) return at;
  const depth = depthOfCapture(name, path);
  while (depth !== undefined && at && at.depth > depth) at = at.parent;
  if (depth === undefined) return undefined;
  // A statement of promises alone leaves its names on no place.
  const isKnown = at?.place?.captureNames.includes(name) || (at?.depth === depth && holdsOnlyPromises(path.statement));
  return isKnown ? at : undefined;
}

/** As in firebase-bolt, `/$id` also answers to `id` if another statement spells that wildcard `{id}`. */
function depthOfCapture(name: string, { captures }: PathScope): number | undefined {
  const found =
    captures.findLast(({ names }) => names.includes(name)) ?? captures.findLast(({ key }) => key.name === `$${name}`);
  return found?.depth;
}

/** For a name that means nothing else: the key that someone else calls so. Above the statement only `$name` does that. */
export function borrowedCapture(name: string, target: Target, { path }: Names): Target | undefined {
  let borrowed: Target | undefined;
  for (let at: Target | undefined = target; path && at?.place; at = at.parent) {
    const { captureNames, typeNames } = at.place;
    const isBelowStatement = at.depth > path.depth;
    if (isBelowStatement && typeNames.includes(name)) return at;
    if (!isBelowStatement && !name.startsWith('$')) break;
    if (captureNames.includes(name) || typeNames.includes(name)) borrowed ??= at;
  }
  return borrowed;
}

/** Every name that stands for a key. */
export function visibleCaptures(target: Target, names: Names): string[] {
  const all: string[] = [];
  for (let at: Target | undefined = target; at?.place; at = at.parent)
    all.push(...at.place.captureNames, ...at.place.typeNames);
  return all.filter((name) => ownCapture(name, target, names) ?? borrowedCapture(name, target, names));
}

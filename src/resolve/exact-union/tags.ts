// What tells the members of a union apart.

import { typeOfKey } from '../key-type';
import { areDisjoint, distinct, Kind, mayBeObject, type Shape } from '../shape';
import type { Site } from '../site';

function tellsApart(key: string, a: Shape, b: Shape): boolean {
  const [first, second] = [a.fields.get(key)?.shape, b.fields.get(key)?.shape];
  if (!first?.literals || !second?.literals) return false;
  return (a.required.has(key) || b.required.has(key)) && areDisjoint(first, second);
}

/** Whether kinds, tags and required fields alone keep any value from being of both types. */
export function excludes(a: Shape, b: Shape): boolean {
  const needsWhatOtherLacks = (one: Shape, other: Shape): boolean =>
    [...one.required].some((key) => {
      const [own, theirs] = [typeOfKey(one, key).field, typeOfKey(other, key)];
      return theirs.is === 'denied' || (own && theirs.field && areDisjoint(own.shape, theirs.field.shape));
    });
  const sharePlainValues = (a.kinds & b.kinds & ~Kind.object & Kind.any) !== 0;
  return areDisjoint(a, b) || (!sharePlainValues && (needsWhatOtherLacks(a, b) || needsWhatOtherLacks(b, a)));
}

export function everyPair<T>(items: readonly T[], test: (a: T, b: T) => boolean): boolean {
  return items.every((a, i) => items.every((b, j) => j <= i || test(a, b)));
}

/** The required property in which no two of the objects can have the same literal. */
export function tagOf(objects: readonly Shape[]): string | undefined {
  return [...(objects[0]?.fields.keys() ?? [])].find((key) => {
    const values = objects.map(({ fields, required }) => required.has(key) && fields.get(key)?.shape.literals);
    const all = values.flatMap((literals) => distinct(literals || []));
    return values.every(Boolean) && new Set(all).size === all.length;
  });
}

/** Whether literal-typed properties tell the object members apart, though not always the same property. */
export function isTagged(members: readonly Shape[], site: Site): boolean {
  const objects = distinct(members.filter(mayBeObject));
  // `(A | B) | String` is as exact as `A | B | String`.
  if (objects.length < 2) return objects[0]?.variants !== undefined;
  if (tagOf(objects) !== undefined) return true;
  return everyPair(objects, (a, b) => {
    site.spend(a.fields.size);
    return [...a.fields.keys()].some((key) => tellsApart(key, a, b));
  });
}

// Whether a write leaves readonly properties as they are.
import { isDeepStrictEqual } from 'node:util';
import { isObject, valueAt } from './data';
import { childPlace, keysTo, topPlace, typeAt, valueHere } from './places';
import { matchingMembers } from './validation';

/** The paths that are readonly, going by the members that one state of the data has. */
function readonlyPaths(place) {
  const value = valueHere(place);
  if (!isObject(value)) return [];
  const { members } = typeAt(place);
  const matching = members.length > 1 ? matchingMembers(place) : members;
  return members
    .filter((member) => member.isLoose || matching.includes(member))
    .flatMap((member) => [
      ...member.readonly.map((key) => [...keysTo(place), key]),
      ...Object.keys(value)
        .flatMap((key) => childPlace(place, member, key) ?? [])
        .flatMap(readonlyPaths),
    ]);
}

export function keepsReadonly(world, root) {
  const states = [world.before, world.after];
  return states
    .flatMap((data) => readonlyPaths(topPlace(world, root, data)))
    .filter((keys) => states.every((data) => isObject(valueAt(data, keys.slice(0, -1)))))
    .every((keys) => isDeepStrictEqual(valueAt(world.before, keys), valueAt(world.after, keys)));
}

// A place is where one statement's type meets one state of the data: `{ world, root, data, steps }`.
import { valueAt } from './data';
import { isTrue } from './expressions';
import { membersAt, typeOfKey } from './members';
import { Reference } from './values';

export const topPlace = (world, root, data) => ({ world, root, data, steps: [] });

export const keysTo = ({ steps }) => steps.map(({ name }) => name);

export const valueHere = (place) => valueAt(place.data, keysTo(place));

export const typeAt = ({ root, steps }) => steps.at(-1)?.type ?? root;

/** The same place, known to hold that member of its type. */
export function asMember(place, member) {
  const last = place.steps.at(-1);
  return last ? { ...place, steps: place.steps.with(-1, { ...last, type: { members: [member] } }) } : place;
}

/** Undefined where the member says nothing about the key, or another statement names it and so hides the wildcard. */
export function childPlace(place, member, key) {
  const type = typeOfKey(member, key);
  if (!type) return undefined;
  const isNamedBy = (roots) => membersAt(roots, keysTo(place)).some(({ fields }) => fields.has(key));
  if (!member.fields.has(key) && !isNamedBy([place.root]) && isNamedBy(place.world.roots)) return undefined;
  return { ...place, steps: [...asMember(place, member).steps, { name: key, key: () => key, type }] };
}

/** Runs one rule of one of the member's bodies. */
export function runRule(place, member, { rules, home, earlier = [] }, name, data = place.data) {
  const steps = earlier.reduce(asBefore, asMember(place, member).steps);
  return isTrue(rules.get(name), place.world, new Reference(data, steps), home);
}

/** `levels` has what the last step's type was, then what its parent's was, and so on. */
function asBefore(steps, levels) {
  return steps.map((step, depth) => {
    const old = levels[steps.length - 1 - depth];
    if (!old) return step;
    const oldField = ([key, type]) => [key, old.fields.get(key) ?? type];
    const members = step.type.members.map((now) => ({
      ...now,
      fields: new Map([...now.fields].map(oldField)),
      wildcard: old.wildcard ?? now.wildcard,
      methods: new Map([...now.methods, ...old.methods]),
    }));
    return { ...step, type: { members } };
  });
}

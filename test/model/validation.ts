// Whether values are of their types.
//
// A write is judged at the places that it touches, but a union is judged whole. That is the language's meaning as long
// as stored unions are well formed, and the `validate()` rules inside their fields depend on the value alone.
import { isObject, overlap } from './data';
import { isTrue } from './expressions';
import { childPlace, keysTo, runRule, typeAt, valueHere } from './places';
import { Key } from './values';

const validating = ({ bodies }) => bodies.filter(({ rules }) => rules.has('validate'));

const EVERYTHING = { looksAt: () => true, runsRules: true };

function isOfType(place, check) {
  const { members } = typeAt(place);
  if (valueHere(place) === null) return true;
  const isPlain = !isObject(valueHere(place));
  if (members.length === 1) return isOfMember(place, members[0], check.runsRules, check);
  return members.some((member) => isOfMember(place, member, check.runsRules || isPlain, EVERYTHING));
}

function isOfMember(place, member, runsRules, checkBelow) {
  const value = valueHere(place);
  const keys = isObject(value) ? Object.keys(value) : [];
  return (
    member.tests.every((test) => test(value)) &&
    member.keyTypes.every((type) => isKeyOfType(place, type)) &&
    [...member.fields].every(([key, { mayBeAbsent }]) => mayBeAbsent || keys.includes(key)) &&
    (!runsRules || validating(member).every((body) => runRule(place, member, body, 'validate'))) &&
    keys
      .filter((key) => checkBelow.looksAt([...keysTo(place), key]))
      .map((key) => childPlace(place, member, key))
      .every((child) => !child || isOfType(child, checkBelow))
  );
}

function isKeyOfType({ world, steps }, { members }) {
  const key = new Key(steps);
  return members.some(
    (member) =>
      member.tests.every((test) => test(key.value())) &&
      validating(member).every(({ rules, home }) => isTrue(rules.get('validate'), world, key, home)),
  );
}

/** Whether a write to these paths passes validation. */
export const isValid = (place, written) =>
  isOfType(place, { looksAt: (keys) => written.some((path) => overlap(path, keys)), runsRules: true });

/** Whether the data has the shape of its types, whoever wrote it. */
export const isWellFormed = (place) => isOfType(place, { ...EVERYTHING, runsRules: false });

/** The members of a union that the value could be. */
export const matchingMembers = (place) =>
  typeAt(place).members.filter((member) => isOfMember(place, member, !isObject(valueHere(place)), EVERYTHING));

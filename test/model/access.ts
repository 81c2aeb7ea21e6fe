// Whether read and write rules grant a request. A verdict is true, false, or OPEN.
import { valueAt } from './data';
import { asMember, childPlace, keysTo, runRule, topPlace, typeAt, valueHere } from './places';
import { matchingMembers } from './validation';

/** The language does not settle it: a union's members disagree, and none of them has the place, or several could. */
export const OPEN = 'open';

export const all = (verdicts) => (verdicts.includes(false) ? false : verdicts.includes(OPEN) ? OPEN : true);
const any = (verdicts) => (verdicts.includes(true) ? true : verdicts.includes(OPEN) ? OPEN : false);

const NAMES = { read: ['read'], write: ['write', 'create', 'update', 'delete'] };

const granting = ({ bodies }, kind) => bodies.filter(({ rules }) => NAMES[kind].some((name) => rules.has(name)));

const holdsData = ({ before, after }, keys) => [before, after].map((data) => valueAt(data, keys) !== null);

function bodyGrants(place, member, body, kind) {
  const [was, is] = holdsData(place.world, keysTo(place));
  const change = was ? (is ? 'update' : 'delete') : 'create';
  const name = body.rules.has(kind) ? kind : change;
  return body.rules.has(name) && runRule(place, member, body, name, place.world.after);
}

/** Every member that the statement could have at the end of `keys`, with its place. */
function candidates(place, [key, ...below]) {
  return typeAt(place).members.flatMap((member) => {
    if (key === undefined) return [{ place, member }];
    const child = childPlace(place, member, key);
    return child ? candidates(child, below) : [];
  });
}

/** The verdict of the members that the data has on the way to `keys`. Undefined if there is no such member. */
function membersVerdict(place, keys, kind) {
  const { members } = typeAt(place);
  const isUnion = members.length > 1;
  if (isUnion && valueHere(place) === null) return undefined;
  const verdicts = (isUnion ? matchingMembers(place) : members).map((member) => {
    if (keys.length === 0) return memberGrants(place, member, kind);
    const child = childPlace(asMember(place, member), member, keys[0]);
    if (child && typeAt(child).members.length > 0) return membersVerdict(child, keys.slice(1), kind);
    if (!holdsData(place.world, [...keysTo(place), ...keys]).includes(true)) return undefined;
    // A write to a child replaces a plain value, so it needs that value's write rule, if there is one.
    const replacesPlain = place.data === place.world.before && typeof valueHere(place) !== 'object';
    if (!replacesPlain) return false;
    return granting(member, kind).length > 0 ? memberGrants(place, member, kind) : undefined;
  });
  if (verdicts.length === 0) return false;
  return verdicts.every((verdict) => verdict === verdicts[0]) ? verdicts[0] : OPEN;
}

function memberGrants(place, member, kind) {
  const bodies = granting(member, kind);
  return bodies.length > 0 && bodies.every((body) => bodyGrants(place, member, body, kind));
}

/** Undefined if the statement has no such rule at that path. */
function statementVerdict(world, root, keys, kind) {
  const possible = candidates(topPlace(world, root, world.before), keys);
  if (possible.every(({ member }) => granting(member, kind).length === 0)) return undefined;
  const verdicts = [world.before, world.after]
    .map((data) => membersVerdict(topPlace(world, root, data), keys, kind))
    .filter((verdict) => verdict !== undefined);
  if (verdicts.length > 0) return all(verdicts);
  return possible.some(({ place, member }) => memberGrants(place, member, kind)) && OPEN;
}

/** One place at or above the path must grant, and there every statement that has a rule must. */
export function isGranted(world, keys, kind) {
  const places = Array.from({ length: keys.length + 1 }, (_, depth) => keys.slice(0, depth));
  return any(
    places.map((above) => {
      const verdicts = world.roots
        .map((root) => statementVerdict(world, root, above, kind))
        .filter((verdict) => verdict !== undefined);
      return verdicts.length > 0 && all(verdicts);
    }),
  );
}

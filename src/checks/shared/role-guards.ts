// The conditions that keep users from giving themselves a role, and leave the rest of their record to them.

import { literalEquality } from '../../access/demands';
import type { Way } from '../../access/model';
import { identityOf } from '../../access/situation';
import { textOf } from '../../diagnostics/source';
import { type Address, addressOf, snapshotAt } from '../../rules/address';
import { type Expr, join } from '../../rules/expression';
import { isUid, receiverOf } from '../../rules/recognise';
import { SNAPSHOT } from '../../rules/value-type';
import { mentions, rewrite } from '../../rules/walk';
import type { Guard } from '../check';
import { beforehand, conditionOf, not, Place } from './attack';
import { addressesOf, hurdlesOf, testsOf } from './callers';
import { either, isCaller, ofUser, onWrite, stays, takesNoneOf, unlessGone } from './guards';
import { isPower, isPrivilege } from './names';
import { fixedKeys, recordOf } from './ownership';
import { patternOf, recordKeysOf, type Use, valueAskedBy, type Writer } from './roles';
import type { Survey } from './survey';
import { textsComparedWith } from './unread-roles';
import { isInJson } from './wording';

/** There are none for an identity, a membership or a profile: only the author knows who is to hand those out. */
export function guardsOfRole(use: Use, uses: readonly Use[], { way }: Writer, survey: Survey): Guard[] {
  return [...leftToHolders(use, way), ...keptFromUsers(use, uses, way, survey)];
}

/** For a rule that reads the role from the data after the write. */
export function heldBeforehand({ site, action, way, test, address }: Use, survey: Survey): Guard[] {
  const held = beforehand(conditionOf(test));
  const asksForHeld = (other: Way): boolean =>
    other !== way && testsOf(other).some((each) => identityOf(conditionOf(each)) === identityOf(held));
  // A rule that spells out both the old and the new entry means users to join.
  if (survey.ownWays(site, action).some((other) => asksForHeld(other) && !other.spans.includes(test.origin))) return [];
  const record = recordKeysOf(address);
  // Whoever founds a record gets their role in it in the same request, here and at the other uses of a function.
  const founds = record ? [not(new Place(record, site).asks('old', 'exists'))] : [];
  // A test of a mere parameter, as in `isTrue(value)`, is not about the role.
  const namesRole = test.origin.spelling === undefined && /\b(?:root|this)\b/.test(textOf(test.origin));
  const isOwnText = !record && !isInJson(site.root) && namesRole;
  const atTest = isOwnText ? { span: test.origin, text: `prior(${textOf(test.origin)})` } : undefined;
  return [
    { ...onWrite(way, 'Demand it before the write too', either(held, ...founds)), atTest },
    // For a test that is one of several alternatives in a function.
    onWrite(way, 'Keep users from giving it to themselves', either(held, ...founds, not(conditionOf(test)))),
  ].map((guard) => ({ ...guard, rightful: [held] }));
}

/** For a list that holds nothing but the role, and that anybody may write. A list of one record may still be founded. */
function leftToHolders({ address, kind, test }: Use, way: Way): Guard[] {
  const { grant } = way;
  const depth = address.keys.findIndex(isUid);
  const isOfList = depth === address.keys.length - 1 && grant.path.length >= depth;
  if (kind !== 'privilege' || !isOfList || hurdlesOf(way).length > 0) return [];
  const list = new Place(Place.of(grant).keys.slice(0, depth), grant);
  const holds = askedOf({ time: 'old', keys: [...list.keys, ...address.keys.slice(depth)] }, { test, address });
  const condition = recordKeysOf(address) ? either(not(list.asks('old', 'exists')), holds) : holds;
  return [{ ...onWrite(way, 'Let only those on the list change it', ofUser(way, condition)), rightful: [condition] }];
}

function keptFromUsers({ address, kind }: Use, uses: readonly Use[], way: Way, survey: Survey): Guard[] {
  const { grant } = way;
  const below = fixedKeys(address.keys.slice(grant.path.length));
  if (!below) return [];
  const field = new Place(Place.of(grant).keys.slice(0, address.keys.length), grant).child(...below);
  const [was, is] = [field.asks('old', 'exists'), field.asks('new', 'exists')];
  const values = uses.map((use) => valueAskedBy(use) ?? undefined);
  const isWhole = below.length === 0;
  const guard = (purpose: string, condition: Expr, ends: Guard['ends']): Guard[] => [
    { ...onWrite(way, purpose, condition), ends: isWhole ? ends : undefined },
  ];
  if (kind === 'ban') {
    const isKept = values.every((value) => value === true)
      ? either(field.is('old', true, '!='), stays(field))
      : either(not(was), is);
    return guard('Keep users from removing it', isKept, 'delete');
  }
  if (kind === 'seat') {
    const isFree = either(not(was), isCaller(field.asks('old', 'val')), stays(field));
    return guard('Let only its holder pass it on', unlessGone(way, recordOf(grant), isFree, survey), undefined);
  }
  if (kind !== 'privilege') return [];
  const purpose = 'Keep users from giving it to themselves';
  const harmless = valuesThatOpenNothing(uses).map((value) => field.is('new', value));
  if (uses.some(({ test }) => receiverOf(test.expr, 'exists')))
    return harmless.length > 0
      ? guard(purpose, either(not(is), stays(field), ...harmless), undefined)
      : guard(purpose, either(not(is), values.every((value) => value === undefined) ? was : stays(field)), 'create');
  const known = values.filter((value) => value !== undefined);
  if (known.length < values.length) {
    const failed = [
      ...new Map(uses.map((use) => [use.test.id, askedOf({ time: 'new', keys: field.keys }, use)])).values(),
    ].map(not);
    const condition = either(not(is), stays(field), join('&&', failed, is.origin));
    return mentions(condition, 'auth') ? [] : guard(purpose, condition, 'create');
  }
  // Any other role may be what users choose when they sign up.
  const reserved = known.filter((value) => typeof value !== 'string' || isPrivilege(value));
  const otherPowers = textsComparedWith(grant, below, survey).filter(isPower);
  return reserved.length > 0
    ? guard(purpose, takesNoneOf(field, [...reserved, ...otherPowers]), reserved.includes(true) ? 'create' : undefined)
    : [];
}

/** Those that every use rules out, as in `role != null && role != 'guest'`. */
function valuesThatOpenNothing(uses: readonly Use[]): (string | number | boolean)[] {
  const [first = [], ...others] = uses.map(({ way, address }) =>
    testsOf(way)
      .filter((test) => !test.outcome && addressesOf(test).some((read) => patternOf(read) === patternOf(address)))
      .flatMap((test) => literalEquality(test)?.value ?? []),
  );
  return first.filter((value) => others.every((values) => values.includes(value)));
}

/** The test that trusts the role, asked of the place as the rule that writes it spells it. */
function askedOf(place: Address, { test, address }: Pick<Use, 'test' | 'address'>): Expr {
  return rewrite(conditionOf(test), (part) => {
    const read = part.type === SNAPSHOT ? addressOf(part) : undefined;
    return read && patternOf(read) === patternOf(address) ? snapshotAt(place, part.origin) : undefined;
  });
}

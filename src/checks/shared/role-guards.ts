// The conditions that keep users from giving themselves a role, and leave the rest of their record to them.

import { factOf } from '../../access/facts';
import { addressOf, snapshotAt } from '../../rules/address';
import { type Expr, join } from '../../rules/expression';
import { receiverOf } from '../../rules/recognise';
import { SNAPSHOT } from '../../rules/value-type';
import { mentions, rewrite } from '../../rules/walk';
import type { Guard } from '../check';
import { conditionOf, not, Place } from './attack';
import { either, isCaller, onWrite, stays, takesNoneOf, unlessGone } from './guards';
import { isLowly } from './names';
import { fixedKeys, recordOf } from './ownership';
import { patternOf, type Use, type Writer } from './roles';
import type { Survey } from './survey';

/** There are none for an identity, a membership or a profile: only the author knows who is to hand those out. */
export function guardsOfRole({ address, kind }: Use, uses: readonly Use[], { way }: Writer, survey: Survey): Guard[] {
  const { grant } = way;
  const below = fixedKeys(address.keys.slice(grant.path.length));
  if (!below) return [];
  const field = new Place(Place.of(grant).keys.slice(0, address.keys.length), grant).child(...below);
  const [was, is] = [field.asks('old', 'exists'), field.asks('new', 'exists')];
  const values = uses.map(({ test }) => {
    const fact = factOf(test);
    return fact?.kind === 'listed' ? (fact.value ?? undefined) : undefined;
  });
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
  if (uses.every(({ test }) => receiverOf(test.expr, 'exists'))) return guard(purpose, either(was, not(is)), 'create');
  const known = values.filter((value) => value !== undefined);
  if (known.length < values.length) {
    const failed = [...new Map(uses.map((use) => [use.test.id, askedOfNewValue(use, field)])).values()].map(not);
    const condition = either(not(is), stays(field), join('&&', failed, is.origin));
    return mentions(condition, 'auth') ? [] : guard(purpose, condition, 'create');
  }
  // An ordinary role is what users give themselves when they sign up.
  const reserved = known.filter((value) => typeof value !== 'string' || !isLowly(value));
  return reserved.length > 0
    ? guard(purpose, takesNoneOf(field, reserved), reserved.includes(true) ? 'create' : undefined)
    : [];
}

/** The test that trusts the role, asked of what is being written to it. */
function askedOfNewValue({ test, address }: Use, field: Place): Expr {
  return rewrite(conditionOf(test), (part) => {
    const read = part.type === SNAPSHOT ? addressOf(part) : undefined;
    return read && patternOf(read) === patternOf(address)
      ? snapshotAt({ time: 'new', keys: field.keys }, part.origin)
      : undefined;
  });
}

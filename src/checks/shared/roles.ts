// The stored facts about a caller that rules trust, and the ways in which the caller can write them.

import { isAboutCaller, isOwnWord } from '../../access/audience';
import type { Demand, Test } from '../../access/demands';
import { addressKeptBy, addressOfValue, factOf, isCallersKey } from '../../access/facts';
import { ACTIONS, type Action, type Way } from '../../access/model';
import { writingsOf } from '../../access/trust';
import { type Address, depthOfKey } from '../../rules/address';
import { type Expr, literal, stringOf } from '../../rules/expression';
import { comparedSides, isUid } from '../../rules/recognise';
import type { Site } from '../../rules/site';
import type { Primitive } from '../../rules/value-type';
import { someWithin } from '../../rules/walk';
import { atKeys } from './attack';
import {
  addressesOf,
  hurdlesOf,
  isClaimedByWriter,
  isHurdle,
  isMembership,
  namesIn,
  needsPower,
  ownKeyIn,
  readsKey,
  testsOf,
} from './callers';
import { isAbsence, isCleanUp, isSecretTest, isSlip, needsSecret, needsSwitch } from './intent';
import { isBan, isInCharge, isLowly, isPower, isPrivilege } from './names';
import { isKept, keyOwnerOf, recordsAround } from './ownership';
import type { Survey } from './survey';

/** What the stored value stands for. */
export type RoleKind =
  /** Its names say that users are not meant to give it to themselves. */
  | 'privilege'
  /** It must be missing. */
  | 'ban'
  /** A place that names one user, such as the owner or a seat. */
  | 'seat'
  /** A value of the user's own that says who they are, or which records are theirs. */
  | 'identity'
  | 'membership'
  /** Merely having an entry in a list of all users. */
  | 'profile';

/** One way in that trusts a role. */
export interface Use {
  readonly site: Site;
  readonly action: Action;
  readonly way: Way;
  readonly test: Test;
  readonly address: Address;
  readonly kind: RoleKind;
}

/** The uses of each role in the rules. */
export function rolesIn(survey: Survey): Use[][] {
  const roles = new Map<string, Use[]>();
  for (const site of survey.sites.filter((each) => survey.testsAt(each).some(isAboutCaller)))
    for (const action of ACTIONS.toReversed())
      for (const way of survey.model.waysIn(site, action).filter(({ caller }) => caller === 'signed in'))
        for (const test of testsOf(way).filter((each) => each.rule.site === site && isAboutCaller(each)))
          for (const address of addressesOf(test)) {
            const kind = kindOfRole(test, address);
            if (!kind || isSecretTest(test) || (test.rule.kind === 'validate' && kind !== 'privilege')) continue;
            if (way.demands.some((demand) => demand !== test && needsPower(demand))) continue;
            const name = `${kind} ${patternOf(address)}`;
            roles.set(name, [...(roles.get(name) ?? []), { site, action, way, test, address, kind }]);
          }
  return [...roles.values()];
}

export function patternOf({ keys }: Address): string {
  return keys.map((key) => stringOf(key) ?? (isCallersKey(key) ? '#' : '*')).join('/');
}

function kindOfRole(test: Test, address: Address): RoleKind | undefined {
  const { keys } = address;
  const fact = factOf(test);
  const own = keys.findIndex(isCallersKey);
  if (own < 0)
    return fact?.kind === 'named' &&
      isHurdle(test) &&
      isUid(fact.identity) &&
      patternOf(fact.address) === patternOf(address)
      ? 'seat'
      : undefined;
  const names = namesIn(test.expr);
  if (!test.outcome) return names.some(isBan) && fact?.kind === 'listed' ? 'ban' : undefined;
  const isKey = (key: Expr): boolean => someWithin(key, (part) => addressOfValue(part)?.keys.at(-1) === keys.at(-1));
  if (addressesOf(test).some((other) => other.keys.some(isKey))) return 'identity';
  const isInRecord = !keys.slice(0, own).every(stringOf);
  const values = comparedSides(test.expr).flatMap(([side]) => stringOf(side) ?? []);
  // Inside one record, such as a game, a `role` is only as much of a privilege as its value.
  const isSuspect = (isInRecord && values.length > 0 ? values : names).some(isPrivilege);
  if (isSuspect || !test.rule.site.parent) return 'privilege';
  const picksPlace =
    fact?.kind === 'entry' && fact.other !== undefined && !addressesOf(test).some((other) => isOwnWord(other, test));
  if (picksPlace || !keys.slice(own + 1).every(stringOf)) return 'identity';
  if (fact?.kind !== 'listed') return undefined;
  return isInRecord || (own < keys.length - 1 && fact.value !== undefined) ? 'membership' : 'profile';
}

/** The record, such as a room, that a role is for. Undefined if it holds for the whole database. */
export function recordKeysOf({ keys }: Address): readonly Expr[] | undefined {
  const own = keys.findIndex(isCallersKey);
  const depth = keys.findLastIndex((key, at) => stringOf(key) === undefined && (own < 0 || at < own));
  return depth < 0 ? undefined : keys.slice(0, depth + 1);
}

/** An empty seat in a game is there to be taken, but one under another user's key is not. */
export function isInUsersRecord(address: Address, survey: Survey): boolean {
  const record = survey.siteAt(recordKeysOf(address) ?? []);
  return (
    record !== undefined && record.path.length < address.keys.length && keyOwnerOf(record, survey)?.test !== undefined
  );
}

/** A way in which a user can write a role. Its demands are spelt with the keys of the rule that trusts the role. */
export interface Writer {
  readonly way: Way;
  readonly site: Site;
  readonly change: Exclude<Action, 'read'>;
  readonly keys: readonly Expr[];
  readonly respell: (condition: Expr) => Expr;
}

export function writersOf({ address, test, kind }: Use, survey: Survey): Writer[] {
  const fact = factOf(test);
  const value: Primitive | undefined =
    kind !== 'ban' && fact?.kind === 'listed' && patternOf(fact.address) === patternOf(address)
      ? fact.value
      : undefined;
  return writingsOf({ address, value }, survey.model, false).flatMap(({ site, change, ways }) => {
    const below = site.path
      .slice(address.keys.length)
      .map((name) => literal(name.startsWith('$') ? 'key1' : name, test.origin));
    const keys = [...address.keys, ...below];
    const respell = (condition: Expr): Expr => atKeys(condition, keys);
    const isAtNamedKey = site.path.some((name, depth) => !name.startsWith('$') && stringOf(keys[depth]) === undefined);
    const isUseful =
      change === 'update' ||
      (kind === 'ban'
        ? change === 'delete'
        : change === 'create' && (kind !== 'seat' || isInUsersRecord(address, survey)));
    const isFounding = change === 'create' && site.path.length <= (recordKeysOf(address)?.length ?? -1);
    return isAtNamedKey || isFounding || !isUseful
      ? []
      : ways
          .filter((way) => isUnearned(way, site, address, kind, survey))
          .map((way) => ({ way, site, change, keys, respell }));
  });
}

/** The one value that the use asks for. */
export function valueAskedBy({ test }: Use): Primitive | undefined {
  const fact = factOf(test);
  return fact?.kind === 'listed' ? fact.value : undefined;
}

/** What the caller's entry must say, or the flag that must be set in it. */
function valueOfRole(hurdle: Demand): string | undefined {
  const fact = factOf(hurdle);
  if (fact?.kind !== 'listed') return undefined;
  return typeof fact.value === 'string' ? fact.value : stringOf(fact.address.keys.at(-1));
}

/** Whether the way gives the role to somebody who has done nothing to get it. */
function isUnearned(way: Way, site: Site, role: Address, kind: RoleKind, survey: Survey): boolean {
  const isRole = ({ keys }: Address): boolean =>
    keys.length === role.keys.length && keys.every((key, depth) => stringOf(key) === stringOf(role.keys[depth]));
  const isLesser = (hurdle: Demand): boolean => {
    const own = ownKeyIn(hurdle);
    if (own !== undefined) return role.keys.slice(own, own + 1).some(isCallersKey);
    const record = recordKeysOf(role);
    const value = valueOfRole(hurdle);
    const isPlainMember =
      isMembership(hurdle) &&
      record !== undefined &&
      readsKey(hurdle, record.length - 1) &&
      (value === undefined || isLowly(value));
    const isInChargeOfIt =
      kind === 'seat' && role.keys.flatMap(namesIn).some((name) => isInCharge(name) || isPower(name));
    return isPlainMember && (kind === 'privilege' || isInChargeOfIt);
  };
  if (kind === 'seat' && !isInUsersRecord(role, survey) && isKept(way, role.keys, survey)) return false;
  const isMeant =
    isCleanUp(way) ||
    needsSecret(way, site, survey) ||
    recordsAround(site).some((record) => needsSwitch(way, record, 'read'));
  // Taking over the whole record is for `takeover` to judge.
  const takesOver = kind !== 'seat' && testsOf(way).some(isClaimedByWriter) && hurdlesOf(way).length === 0;
  const isEarned = (test: Test): boolean =>
    founds(test, role) || isVouchedFor(test) || (test.outcome && readsBack(test));
  /** Reading the role after the write needs only one request. A claim in it ties an identity to its user. */
  const readsBack = (test: Test): boolean =>
    addressesOf(test).some((address) => address.time === 'new' && isRole(address)) &&
    (kind === 'identity' ? namesIn(test.expr).includes('token') : kind !== 'seat' && factOf(test)?.kind === 'listed');
  return (
    hurdlesOf(way).every(isLesser) &&
    !testsOf(way).some(isEarned) &&
    !isMeant &&
    !takesOver &&
    !isSlip(way, 'write', survey)
  );
}

/** Founding a record, and taking a role in it, takes nothing from anybody. Signing up founds nothing. */
function founds(test: Test, role: Address): boolean {
  const isAccount = (depth: number): boolean => !recordKeysOf(role) && role.keys.findIndex(isCallersKey) === depth;
  const isRecord = ({ time, keys }: Address): boolean =>
    time === 'old' &&
    !keys.some(isCallersKey) &&
    keys.slice(-1).some((key) => depthOfKey(key) !== undefined) &&
    !isAccount(keys.length - 1);
  return isAbsence(test) && addressesOf(test).some(isRecord);
}

/** What is written must agree with something stored, such as an invitation. */
function isVouchedFor(test: Test): boolean {
  const sources = new Set(addressesOf(test).map((address) => isOwnWord(address, test)));
  return test.outcome && sources.size > 1 && !addressKeptBy(test.expr);
}

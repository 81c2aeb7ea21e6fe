// Who can take a way in: a stranger, a member, the owner, or somebody in power.

import { addressesIn, isAboutCaller, isOwnWord, keepsStrangersOut } from '../../access/audience';
import { type Demand, leavesOf, type Test } from '../../access/demands';
import { factOf } from '../../access/facts';
import type { Way } from '../../access/model';
import { OPEN_CLAIMS } from '../../prove/plot/plot';
import { type Address, depthOfKey, liesWithin } from '../../rules/address';
import { type Expr, stringOf } from '../../rules/expression';
import { claimPath, isUid } from '../../rules/recognise';
import type { Site } from '../../rules/site';
import { partsOf, someWithin } from '../../rules/walk';
import { isInCharge, isPower } from './names';

/** The keys, claims and texts in an expression. */
export function namesIn(expr: Expr): string[] {
  const own = expr.kind === 'member' ? expr.name : stringOf(expr);
  return [...(own === undefined ? [] : [own]), ...partsOf(expr).flatMap(namesIn)];
}

export function testsOf({ demands }: Pick<Way, 'demands'>): Test[] {
  return demands.filter((demand) => demand.kind === 'test');
}

export function addressesOf(demand: Demand): Address[] {
  return leavesOf(demand).flatMap(({ expr }) => addressesIn(expr).filter((address) => address !== undefined));
}

/** Whether anybody can meet it by signing up in some way, as with a verified address or an anonymous account. */
function isFree(demand: Demand): boolean {
  const fact = factOf(demand);
  if (fact?.kind !== 'claim' || fact.value === 'custom') return false;
  const claim = fact.claim.kind === 'binary' ? fact.claim.left : fact.claim;
  const [name = '', inner = ''] = (claimPath(claim) ?? []).filter((step) => step !== 'token');
  if (name === 'firebase') return inner === 'sign_in_provider' || fact.value === null;
  if (name === '' || name === 'uid') return inner === 'length' || fact.value === null;
  return name === 'email' || name === 'phone_number' ? fact.value === null : OPEN_CLAIMS.has(name);
}

/** Whether it keeps out somebody who has just signed up. */
export function isHurdle(demand: Demand): boolean {
  if (demand.kind === 'choice') return demand.options.every((option) => option.some(isHurdle));
  return keepsStrangersOut(demand) && !isFree(demand);
}

export function hurdlesOf({ demands }: Pick<Way, 'demands'>): Demand[] {
  return demands.filter(isHurdle);
}

/** The depth of the wildcard that the demand takes for the caller's own, by their uid or by something that stands for it. */
export function ownKeyIn(demand: Demand): number | undefined {
  const fact = demand.kind === 'test' && demand.outcome ? factOf(demand) : undefined;
  if (fact?.kind === 'key' && fact.isWhole && (isUid(fact.identity) || namesIn(fact.identity).includes('email')))
    return depthOfKey(fact.key);
  const isMapping = fact?.kind === 'entry' && fact.address.keys.slice(-1).some(isUid);
  return isMapping && fact.other ? depthOfKey(fact.other) : undefined;
}

/** Whether it asks for a claim that a server gave, a certain user, or a role that sounds like power. */
export function needsPower(demand: Demand): boolean {
  if (demand.kind === 'choice') return demand.options.every((option) => option.some(needsPower));
  if (demand.kind !== 'test' || !isHurdle(demand)) return false;
  const fact = factOf(demand);
  const isDomain = demand.expr.kind === 'call' && namesIn(demand.expr).includes('email');
  return (fact?.kind === 'claim' && !isDomain) || namesIn(demand.expr).some(isPower);
}

/** Whether the hurdle asks only for belonging to some group, and not for being in charge of anything. */
export function isMembership(hurdle: Demand): boolean {
  return leavesOf(hurdle).every(
    (test) =>
      test.kind !== 'test' ||
      !isHurdle(test) ||
      !(
        needsPower(test) ||
        ownKeyIn(test) !== undefined ||
        factOf(test)?.kind === 'named' ||
        namesIn(test.expr).some(isInCharge)
      ),
  );
}

export function readsKey(demand: Demand, depth: number): boolean {
  return leavesOf(demand).some(({ expr }) => someWithin(expr, (part) => depthOfKey(part) === depth));
}

/** Whether somebody can take it whom nothing ties to the record, though they may belong to a group around it. */
export function isForOutsider(way: Way, record: Site): boolean {
  const isTie = (hurdle: Demand): boolean =>
    readsKey(hurdle, record.path.length - 1) || addressesOf(hurdle).some(({ keys }) => liesWithin(keys, record));
  return way.caller !== 'signed out' && hurdlesOf(way).every((hurdle) => isMembership(hurdle) && !isTie(hurdle));
}

/** Whether the test compares the caller with something that they write themselves. */
export function isClaimedByWriter(test: Test): boolean {
  return test.outcome && isAboutCaller(test) && addressesOf(test).some((address) => isOwnWord(address, test));
}

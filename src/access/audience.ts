// How wide a way in is, and which of its demands bear on that.

import { type Address, addressOf, isAt, liesWithin } from '../rules/address';
import type { Expr } from '../rules/expression';
import { receiverOf } from '../rules/recognise';
import type { Site } from '../rules/site';
import { SNAPSHOT } from '../rules/value-type';
import { mentions, partsOf } from '../rules/walk';
import { type Demand, isUnread, leavesOf } from './demands';
import { factOf } from './facts';
import type { Way } from './model';

/** The widest comes first. */
export const AUDIENCES = ['anyone', 'any user', 'some users'] as const;
export type Audience = (typeof AUDIENCES)[number];

export function isAboutCaller(demand: Demand): boolean {
  return leavesOf(demand).some(({ expr }) => mentions(expr, 'auth'));
}

/** Undefined stands for a snapshot whose place is not known. */
export function addressesIn(expr: Expr): (Address | undefined)[] {
  if (expr.type !== SNAPSHOT) return partsOf(expr).flatMap(addressesIn);
  const address = addressOf(expr);
  return [address, ...(address?.keys.flatMap(addressesIn) ?? [])];
}

/** Whether it demands that the site holds nothing, before the request or after it. */
export function demandsAbsence(demand: Demand, site: Site): boolean {
  const snapshot = demand.kind === 'test' && !demand.outcome ? receiverOf(demand.expr, 'exists') : undefined;
  const address = snapshot && addressOf(snapshot);
  return address !== undefined && isAt(address.keys, site);
}

/** Whether it is validation that only limits what may be written, and not who may write it or when. */
export function limitsOnlyValue(demand: Demand): boolean {
  if (demand.rule.kind !== 'validate' || isAboutCaller(demand) || demandsAbsence(demand, demand.rule.site))
    return false;
  const tests = leavesOf(demand).map(({ expr }) => expr);
  const addresses = tests.flatMap(addressesIn);
  if (!addresses.every((address) => address && liesWithin(address.keys, demand.rule.site))) return false;
  return addresses.length > 0
    ? addresses.some((address) => address?.time === 'new')
    : !tests.some((test) => mentions(test, 'now'));
}

/** Whether the address is part of what the caller is writing. */
export function isOwnWord({ time, keys }: Address, { rule }: Demand): boolean {
  return time === 'new' && liesWithin(keys, rule.grant);
}

/** Whether it keeps strangers out. A negative test does not, nor having to name oneself, nor a key that can be known. */
export function keepsStrangersOut(demand: Demand): boolean {
  if (demand.kind === 'choice') return demand.options.every((option) => option.some(keepsStrangersOut));
  if (demand.kind === 'survival' || isUnread(demand) || !isAboutCaller(demand)) return false;
  const fact = factOf(demand);
  if (fact?.kind === 'claim' && fact.value === null) return !demand.outcome;
  if (!demand.outcome) return false;
  if (fact && 'address' in fact) return !isOwnWord(fact.address, demand);
  if (fact) return true;
  // The caller chooses the query, and what they write.
  const { expr } = demand;
  return !mentions(expr, 'query') && !addressesIn(expr).some((address) => address && isOwnWord(address, demand));
}

export function audienceOf({ caller, demands }: Way): Audience {
  if (demands.some(keepsStrangersOut)) return 'some users';
  return caller === 'signed in' ? 'any user' : 'anyone';
}

/** Whether it asks nothing but signing in, if that, and a valid value. */
export function isOpen({ caller, demands }: Way): boolean {
  return caller !== 'signed out' && demands.every(limitsOnlyValue);
}

/** For sorting: the wider way comes first. */
export function byWidth(a: Way, b: Way): number {
  const rank = (way: Way): number => 2 * AUDIENCES.indexOf(audienceOf(way)) + Number(!isOpen(way));
  const hurdles = ({ demands }: Way): number => demands.filter(keepsStrangersOut).length;
  return rank(a) - rank(b) || hurdles(a) - hurdles(b);
}

// Follows what a way in trusts to the ways in which a user could write that themselves. Escalation is a walk along these.

import { type Address, depthOfKey } from '../rules/address';
import { type Expr, stringOf } from '../rules/expression';
import { isUid } from '../rules/recognise';
import { childSite, rootSite, type Site, sitesFrom } from '../rules/site';
import { entriesOf } from '../rules/tree';
import type { Primitive } from '../rules/value-type';
import { CHANGES, type Change } from '../simulate/change';
import { addressesIn, isAboutCaller, isOwnWord } from './audience';
import { leavesOf } from './demands';
import { factOf } from './facts';
import type { AccessModel, Way } from './model';

export interface Trust {
  readonly address: Address;
  /** What must be stored there, if that is one literal. */
  readonly value: Primitive | undefined;
}

export interface Writing {
  readonly site: Site;
  readonly change: Change;
  readonly ways: readonly Way[];
}

/** The stored data on which the way's tests of the caller depend, that which leads to other data included. */
export function trustsOf({ demands }: Way): Trust[] {
  return demands
    .flatMap(leavesOf)
    .filter((leaf) => leaf.kind === 'test' && isAboutCaller(leaf))
    .flatMap((leaf) => {
      const fact = factOf(leaf);
      const value = fact?.kind === 'listed' && leaf.kind === 'test' && leaf.outcome ? fact.value : undefined;
      return addressesIn(leaf.expr).flatMap((address, position) =>
        address && !isOwnWord(address, leaf) ? [{ address, value: position === 0 ? value : undefined }] : [],
      );
    });
}

/** A key that is looked up may hold slashes, and then the address lies elsewhere. */
export function mayLeadElsewhere({ address }: Trust): boolean {
  return address.keys.some((key) => stringOf(key) === undefined && depthOfKey(key) === undefined && !isUid(key));
}

/** The deepest sites whose rules govern an address. A computed key may be any key. */
function sitesOf(keys: readonly Expr[], site: Site): Site[] {
  const key = keys[site.path.length];
  if (!key) return [site];
  const name = stringOf(key);
  const { children, wildcard } = site.node;
  const isTaken = (entry: string): boolean =>
    name === undefined || entry === (children.has(name) ? name : wildcard?.name);
  const below = entriesOf(site.node).flatMap(([entry, node]) =>
    isTaken(entry) ? sitesOf(keys, childSite(site, entry, node)) : [],
  );
  return wildcard || (name !== undefined && children.has(name)) ? below : [site, ...below];
}

/** The ways in which a user may give it the value that is trusted. With `isBound`, the key of their own is spelt as their uid. */
export function writingsOf({ address: { keys }, value }: Trust, model: AccessModel, isBound = true): Writing[] {
  // Writing a part of it makes it exist.
  const withParts = (site: Site): Site[] =>
    site.path.length === keys.length && value === undefined
      ? sitesFrom(site).filter((each) => each === site || each.node.write)
      : [site];
  return sitesOf(keys, rootSite(model.rules))
    .flatMap(withParts)
    .flatMap((site) => {
      const own = keys.findIndex(isUid);
      const ownKey = isBound && site.path[own]?.startsWith('$') ? own : undefined;
      const rest = keys.slice(site.path.length);
      const fixed = rest.flatMap((key) => stringOf(key) ?? []);
      const written =
        value !== undefined && value !== null && fixed.length === rest.length ? { keys: fixed, value } : undefined;
      // A user can also sign out to write it.
      const waysTo = (change: Change): Way[] => [
        ...model.waysIn(site, change, { ownKey, written }),
        ...(ownKey === undefined
          ? []
          : model.waysIn(site, change, { written }).filter(({ caller }) => caller !== 'signed in')),
      ];
      return CHANGES.filter((change) => !written || change !== 'delete')
        .map((change) => ({ site, change, ways: waysTo(change) }))
        .filter(({ ways }) => ways.length > 0);
    });
}

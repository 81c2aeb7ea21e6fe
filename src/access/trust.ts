// Follows what a way in trusts to the ways in which a user could write that themselves. Escalation is a walk along these.

import type { Address } from '../rules/address';
import { type Expr, stringOf } from '../rules/expression';
import { isUid } from '../rules/recognise';
import { childSite, rootSite, type Site } from '../rules/site';
import { entriesOf } from '../rules/tree';
import type { Primitive } from '../rules/value-type';
import { CHANGES, type Change } from '../simulate/change';
import { isOwnWord } from './audience';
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

/** The stored data by which the way knows the caller. */
export function trustsOf({ demands }: Way): Trust[] {
  return demands.flatMap(leavesOf).flatMap((leaf): Trust[] => {
    const fact = factOf(leaf);
    if (!fact || !('address' in fact) || leaf.kind !== 'test') return [];
    return isOwnWord(fact.address, leaf)
      ? []
      : [{ address: fact.address, value: fact.kind === 'listed' && leaf.outcome ? fact.value : undefined }];
  });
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

/** The ways in which a user may write it, where it lies under their own uid and has the value that is trusted. */
export function writingsOf({ address: { keys }, value }: Trust, model: AccessModel): Writing[] {
  return sitesOf(keys, rootSite(model.rules)).flatMap((site) => {
    const own = keys.findIndex(isUid);
    const ownKey = site.path[own]?.startsWith('$') ? own : undefined;
    const rest = keys.slice(site.path.length);
    const fixed = rest.flatMap((key) => stringOf(key) ?? []);
    const written =
      value !== undefined && value !== null && fixed.length === rest.length ? { keys: fixed, value } : undefined;
    return CHANGES.filter((change) => !written || change !== 'delete')
      .map((change) => ({ site, change, ways: model.waysIn(site, change, { ownKey, written }) }))
      .filter(({ ways }) => ways.length > 0);
  });
}

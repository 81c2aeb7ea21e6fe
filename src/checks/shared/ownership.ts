// Whose a record is, as far as the rules and the names show.

import type { Demand, Test } from '../../access/demands';
import { addressKeptBy, factOf, isCallersKey } from '../../access/facts';
import type { Way } from '../../access/model';
import { identityOf } from '../../access/situation';
import type { Span } from '../../diagnostics/source';
import { type Address, addressOf, depthOfKey, keysOfSite } from '../../rules/address';
import { type Expr, stringOf } from '../../rules/expression';
import { isUid, receiverOf, soughtBy } from '../../rules/recognise';
import { ancestorsOf, type Site, sitesFrom } from '../../rules/site';
import { isHurdle, ownKeyIn, testsOf } from './callers';
import { isAuthorField, isResponse, isUserKey, isUserList, passesOn } from './names';
import type { Survey } from './survey';

/** With a `test`, some rule treats it so. Otherwise only its name says it. */
export interface Sign {
  readonly test?: Test | undefined;
}

export interface OwnerField extends Sign {
  /** From the record down. There are none where the value itself is the uid. */
  readonly keys: readonly string[];
}

export function isEntry({ path }: Site): boolean {
  return path.at(-1)?.startsWith('$') ?? false;
}

/** The wildcards at and above the site, the outermost first. */
export function recordsAround(site: Site): Site[] {
  return [...ancestorsOf(site), site].filter(isEntry);
}

/** The innermost wildcard at or above the site, or else the site itself. */
export function recordOf(site: Site): Site {
  return recordsAround(site).at(-1) ?? site;
}

function remembered<Answer>(work: (site: Site, survey: Survey) => Answer): (site: Site, survey: Survey) => Answer {
  const known = new WeakMap<Site, { answer: Answer }>();
  return (site, survey) => {
    const entry = known.get(site) ?? { answer: work(site, survey) };
    known.set(site, entry);
    return entry.answer;
  };
}

/** Whether the wildcard's key is a user's, or holds the uids of some. */
export const keyOwnerOf = remembered((record, survey): Sign | undefined => {
  const depth = record.path.length - 1;
  if (!isEntry(record)) return undefined;
  const namesKey = (test: Test): boolean => {
    const fact = factOf(test);
    return (
      fact?.kind === 'key' && (fact.isWhole ? ownKeyIn({ ...test, outcome: true }) : depthOfKey(fact.key)) === depth
    );
  };
  const test =
    sitesFrom(record)
      .flatMap((site) => survey.testsAt(site))
      .find(namesKey) ??
    survey.mentionsOf(record).find(({ address }) => address.keys.slice(depth, depth + 1).some(isCallersKey))?.test;
  const [list = '', name = ''] = record.path.slice(-2);
  return test ? { test } : isUserKey(name) || isUserList(list) ? {} : undefined;
});

function comparesWithUid(test: Test): boolean {
  const sought = soughtBy(test.expr);
  const isSearch = sought && isUid(sought) && test.expr.kind === 'call' && receiverOf(test.expr.object, 'val');
  const fact = factOf(test);
  return test.outcome && ((fact?.kind === 'named' && isUid(fact.identity)) || Boolean(isSearch));
}

export function fixedKeys(keys: readonly Expr[]): string[] | undefined {
  const texts = keys.flatMap((key) => stringOf(key) ?? []);
  return texts.length === keys.length ? texts : undefined;
}

/** The fields that name a user to whom the record belongs. Those that a rule tests come first. */
export const ownerFieldsOf = remembered((record, survey): OwnerField[] => {
  const tested = survey.mentionsOf(record).flatMap(({ test, address }) => {
    const keys = fixedKeys(address.keys.slice(record.path.length));
    const fact = factOf(test);
    const isSubject = fact?.kind !== 'named' || fact.address.keys.at(-1) === address.keys.at(-1);
    // A fixed key in place of the wildcard is one entry, or a rule that stands a level too high.
    const isOfEach = !isEntry(record) || stringOf(address.keys[record.path.length - 1]) === undefined;
    return keys && comparesWithUid(test) && isSubject && isOfEach ? [{ keys, test }] : [];
  });
  const named = survey.fieldsOf(record).filter((field) => isAuthorField(field) && !hasChildren(record, field, survey));
  const fields = new Map<string, OwnerField>();
  for (const field of [...tested, ...named.map((name) => ({ keys: [name] }))])
    if (!fields.has(field.keys.join('/')) && !field.keys.some(passesOn)) fields.set(field.keys.join('/'), field);
  return [...fields.values()];
});

function hasChildren(record: Site, field: string, survey: Survey): boolean {
  const depth = record.path.length;
  const child = survey.childOf(record, field)?.node;
  const isReadInside = survey
    .mentionsOf(record)
    .some(({ address: { keys } }) => stringOf(keys[depth]) === field && keys.length > depth + 1);
  return isReadInside || Boolean(child && (child.wildcard || child.children.size > 0));
}

/** Whether the site is some user's, or lies within what is. */
export function ownerOf(site: Site, survey: Survey): { readonly span: Span | undefined } | undefined {
  const records = recordsAround(site);
  const signs = [...records.map((record) => keyOwnerOf(record, survey)), ...ownerFieldsOf(recordOf(site), survey)];
  const sign = signs.find((each) => each?.test) ?? signs.find(Boolean);
  return sign && { span: sign.test?.origin };
}

/** Whether users other than its owner seem meant to write some part of the site, which has no rule of its own. */
export function hasPartsForOthers(site: Site, survey: Survey): boolean {
  const isForOthers = (part: Site): boolean =>
    isResponse(part.path.at(-1) ?? '') ||
    (isEntry(part) &&
      [keyOwnerOf(part, survey), ...ownerFieldsOf(part, survey)].some((sign) => sign?.test?.rule.kind === 'validate'));
  return sitesFrom(site).some(
    (part) => part !== site && !sitesFrom(part).some(({ node }) => node.write) && isForOthers(part),
  );
}

/** Whether the way demands that the value at the keys stays as it is, if there is one. */
export function keepsValue({ demands }: Way, keys: readonly Expr[]): boolean {
  const isThere = (address: Address | undefined): boolean =>
    address?.keys.map(identityOf).join() === keys.map(identityOf).join();
  const keeps = (demand: Demand): boolean => {
    if (demand.kind === 'choice') return demand.options.every((option) => option.some(keeps));
    if (demand.kind === 'survival') return false;
    if (demand.outcome) return isThere(addressKeptBy(demand.expr));
    const snapshot = receiverOf(demand.expr, 'exists');
    const absent = snapshot && addressOf(snapshot);
    return (
      absent?.time === 'old' &&
      absent.keys.every((key, depth) => identityOf(key) === identityOf(keys[depth] ?? snapshot ?? key))
    );
  };
  return demands.some(keeps);
}

/** Whether a stranger who takes the way must leave the value at the keys alone, by the way or by its own validation. */
export function isKept(way: Way, keys: readonly Expr[], survey: Survey): boolean {
  const site = survey.siteAt(keys);
  const changes = site?.node.validate ? survey.model.validationAt(site, 'update') : undefined;
  const isFixed = (change: Way): boolean =>
    site !== undefined &&
    (keepsValue(change, keysOfSite(site)) ||
      testsOf(change).some((test) => isHurdle(test) && factOf(test)?.kind === 'named'));
  return keepsValue(way, keys) || (changes?.every(isFixed) ?? false);
}

// A write that replaces a record must ask whose it was, and not only whose it will be.
// Otherwise anybody who passes the other tests can overwrite it in their own name.

import { isAboutCaller } from '../access/audience';
import type { Test } from '../access/demands';
import { isCallersKey } from '../access/facts';
import type { Way } from '../access/model';
import { quote } from '../diagnostics/source';
import { liesWithin } from '../rules/address';
import { isVariable } from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import { type Site, showSite, sitesFrom } from '../rules/site';
import type { Check, Guard } from './check';
import { attack, beforehand, conditionOf, not, Place } from './shared/attack';
import { addressesOf, isForOutsider, testsOf } from './shared/callers';
import { either, keepersOf, onWrite, stays, unlessGone, unlessNew } from './shared/guards';
import { blame, causeOfTest, harmOf } from './shared/holes';
import { followsFromOld, isCleanUp, needsSecret, needsSwitch } from './shared/intent';
import { isRecipient, isShared, passesOn } from './shared/names';
import { fixedKeys, hasPartsForOthers, isKept, recordOf } from './shared/ownership';
import { sentenceFor } from './shared/sentences';
import type { Survey } from './shared/survey';

interface OwnerTest {
  readonly test: Test;
  /** Those of the field that it reads, from the record down. */
  readonly keys: readonly string[];
}

export const takeover: Check = {
  code: 'takeover',
  summary: 'A write that can replace a record tests only its new owner.',
  *query(survey) {
    for (const record of survey.sites.filter((site) => site.parent && site === recordOf(site)))
      for (const { test, keys } of ownerTestsOf(record, survey)) {
        // A rule on one field can grant no more than that field.
        const site = test.rule.site.node.write ? test.rule.site : record;
        for (const way of survey.waysTo(site, 'update')) {
          if (test.rule.kind === 'write' && !way.spans.includes(test.origin)) continue;
          const others = { ...way, demands: way.demands.filter(({ origin }) => origin !== test.origin) };
          if (
            !isForOutsider(others, record) ||
            needsSwitch(way, record, 'write') ||
            isCleanUp(way) ||
            needsSecret(way, site, survey)
          )
            continue;
          const [field, condition] = [Place.of(record).child(...keys), conditionOf(test)];
          if (isKept(way, field.keys, survey)) continue;
          const needs = [field.asks('old', 'isString'), field.asks('new', 'isString')];
          const { who, when } = sentenceFor(others, site, 'overwrite');
          yield {
            // Whoever bids higher is meant to take over.
            severity: followsFromOld(way, record) ? 'advice' : 'warning',
            ...blame(way, 'write', survey, test.origin),
            message: `${addressesOf(test).length > 1 ? 'A user' : who} can overwrite somebody else's ${showSite(keys.length > site.path.length - record.path.length ? site : record)} and make it their own${when}: ${quote(test.origin)} looks only at the new value.`,
            help: `Decide who may replace ${showSite(site)} once it exists, and make the write rule test its stored ${keys.join('/') || 'value'}. Or allow only creating it.`,
            guards: ofStoredRecord(way, site, { test, keys }, survey),
            cause: causeOfTest(test),
            harm: harmOf('a record', others) + 1,
            plots: [
              attack({ ...others, caller: 'signed in' }, site, 'overwrite', survey, {
                given: [condition],
                needs,
                unmet: [beforehand(condition)],
              }),
            ],
            route: {
              way: { ...way, caller: 'signed in' },
              site: record,
              deed: 'overwrite',
              mends: ['overwrite', 'update', 'delete'],
            },
          };
        }
      }
  },
};

/** The tests that a field of the new record names the caller, or something that the caller belongs to. */
function ownerTestsOf(record: Site, survey: Survey): OwnerTest[] {
  return sitesFrom(record)
    .filter((site) => recordOf(site) === record)
    .flatMap((site) => survey.testsAt(site))
    .filter((test) => test.outcome && isAboutCaller(test))
    .flatMap((test) => {
      const written = addressesOf(test).filter(({ time, keys }) => time === 'new' && liesWithin(keys, record));
      const keys = written.map((address) => fixedKeys(address.keys.slice(record.path.length))).find(Boolean);
      // A caller who writes something under their own key claims a role, and not the record.
      const isRole = written.some((address) => address.keys.some(isCallersKey));
      return keys && !isRole && !keys.some(passesOn) ? [{ test, keys }] : [];
    });
}

function ofStoredRecord(way: Way, site: Site, { test, keys }: OwnerTest, survey: Survey): Guard[] {
  const record = recordOf(site);
  // A bare `by` beside a time that every write renews says who wrote last.
  const isStamp =
    keys.at(-1) === 'by' &&
    testsOf(way).some(({ expr, outcome }) => outcome && comparedSides(expr).some(([side]) => isVariable(side, 'now')));
  const changesHands = isStamp || record.path.some((key) => passesOn(key) || isShared(key));
  // A test in the validation of one field leaves the other fields to anybody, and that may be meant.
  if (changesHands || (test.rule.site !== site && hasPartsForOthers(site, survey))) return [];
  const holdsOwner = addressesOf(test).some(({ time, keys }) => time === 'new' && liesWithin(keys, site));
  const [holder, field] = [Place.of(holdsOwner ? site : record), Place.of(record).child(...keys)];
  const [isNew, stored] = [not(holder.asks('old', 'exists')), beforehand(conditionOf(test))];
  const onceMade = holdsOwner ? unlessNew(way, site, stored, survey) : either(isNew, stored);
  // An empty seat is there to be taken.
  const condition = keys.some(isRecipient) ? either(not(field.asks('old', 'exists')), stored) : onceMade;
  // Validation that asks for the name only of a new record means others to edit the rest.
  const isEditedByOthers = test.rule.kind === 'validate' && test.rule.site === site && !way.spans.includes(test.origin);
  const keepsName = unlessGone(way, site, either(isNew, stored, stays(field)), survey);
  const rightful = [either(isNew, stored), either(isNew, not(holder.asks('new', 'exists')), stays(field))];
  return [
    {
      ...onWrite(
        way,
        'Test the stored record too',
        either(isEditedByOthers ? keepsName : condition, ...keepersOf(record, survey)),
      ),
      rightful,
    },
  ];
}

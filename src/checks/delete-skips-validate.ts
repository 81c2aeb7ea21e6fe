// A restriction must not stand only in `validate`, if deleting would get round it.
// Firebase does not validate a value that is removed.

import { isAboutCaller } from '../access/audience';
import { literalEquality, type Test } from '../access/demands';
import type { Way } from '../access/model';
import { contains, quote } from '../diagnostics/source';
import type { Plot } from '../prove/plot/plot';
import { isAt, keysOfSite, liesWithin } from '../rules/address';
import { type Expr, isLiteral, stringOf } from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import type { Rule } from '../rules/tree';
import { chainOf, mentions, someWithin } from '../rules/walk';
import type { Candidate, Check, Guard } from './check';
import { attack, beforehand, conditionOf, moveAlong, not, Place, plotOf, victimsAt } from './shared/attack';
import {
  addressesOf,
  isClaimedByWriter,
  isForOutsider,
  namesIn,
  needsPower,
  ownKeyIn,
  testsOf,
} from './shared/callers';
import { either, keepersOf, onWrite, unlessGone } from './shared/guards';
import { blame, harmOf } from './shared/holes';
import { isCleanUp, needsSecret, needsSwitch } from './shared/intent';
import * as names from './shared/names';
import { fixedKeys, keepsValue, recordOf } from './shared/ownership';
import { sentenceFor } from './shared/sentences';
import type { Survey } from './shared/survey';

const MOVE_THE_TEST = 'Move the test to the write rule, which a deletion must pass too.';
const KEEP_THE_FIELD =
  "Make the field required, or test it in its parent's validation, which runs when the field is removed.";

export const deleteSkipsValidate: Check = {
  code: 'delete-skips-validate',
  summary: 'A restriction stands only in `validate()`, and Firebase does not validate a deletion.',
  *query(survey) {
    for (const site of survey.sites) {
      const [rule, condition] = [site.node.validate, survey.model.ruleAt(site, 'validate')];
      const isRestriction = rule && /auth|\bdata\b|root|now|^false$/.test(rule.text);
      if (
        !rule ||
        !condition ||
        !isRestriction ||
        (site.node === site.parent?.node.wildcard?.node && rule.text === 'false')
      )
        continue;
      const subject = { site, rule, condition, survey, tests: survey.testsAt(site, 'validate') };
      for (const find of [ofCaller, ofLock, ofMark, ofReservedField, ofFixedValue]) yield* find(subject);
    }
  },
};

interface Validation {
  readonly site: Site;
  readonly rule: Rule;
  readonly condition: Expr;
  readonly tests: readonly Test[];
  readonly survey: Survey;
}

/** The ways in which somebody with no power can delete it. */
function deletionsOf(site: Site, survey: Survey): Way[] {
  return survey.model
    .waysIn(site, 'delete')
    .filter(
      (way) =>
        way.caller !== 'signed out' &&
        !way.demands.some(needsPower) &&
        !needsSecret(way, site, survey) &&
        !needsSwitch(way, recordOf(site), 'write') &&
        !isCleanUp(way) &&
        !testsOf(way).some(isClaimedByWriter),
    );
}

function finding(
  { rule, survey }: Validation,
  way: Way,
  test: Test | undefined,
): Pick<Candidate, 'span' | 'notes' | 'cause' | 'harm'> {
  const { span } = blame(way, 'write', survey);
  return {
    span:
      rule.origins.find((origin) => test && contains(origin, test.origin)) ?? rule.origins.at(-1) ?? rule.origins[0],
    notes: [{ message: 'this allows the deletion', span }],
    cause: showSite(way.grant),
    harm: harmOf('a record', way),
  };
}

/** The part of the validation that has the test, asked of what is stored when the site is deleted. */
function alsoOnDeletion({ site, condition }: Validation, way: Way, test: Test, spared: readonly Expr[] = []): Guard[] {
  const part = chainOf('&&', condition).find((each) => someWithin(each, ({ origin }) => origin === test.origin));
  if (!part) return [];
  const [place, stored] = [Place.of(site), beforehand(part)];
  const isAbsent = site === way.grant ? [] : [not(place.asks('old', 'exists'))];
  const isForAll = site === way.grant && spared.length === 0 && !mentions(part, 'newData');
  const guard = onWrite(
    way,
    'Demand it of a deletion too',
    isForAll ? part : either(place.asks('new', 'exists'), ...isAbsent, stored, ...spared),
  );
  return [{ ...guard, rightful: [stored] }];
}

function neverRemoved(way: Way, field: Place, unless: (kept: Expr) => Expr): Guard {
  const isWhole = way.grant.path.length >= field.keys.length;
  const remains = field.asks('new', 'exists');
  const condition = isWhole ? remains : unless(either(not(field.asks('old', 'exists')), remains));
  return {
    ...onWrite(way, 'Keep it from being removed', condition),
    ends: isWhole ? 'delete' : undefined,
    bindsAll: true,
  };
}

/** The field may still go with its whole record. */
function keptInRecord(site: Site, way: Way, survey: Survey): Guard {
  return neverRemoved(way, Place.of(site), (kept) => unlessGone(way, recordOf(site), kept, survey));
}

/** An outsider deletes a record that they would not be allowed to store. */
function* ofCaller(validation: Validation): Iterable<Candidate> {
  const { site, condition, tests, survey } = validation;
  const test = tests.find((each) => each.outcome && isAboutCaller(each) && !namesIn(each.expr).some(names.passesOn));
  const record = recordOf(site);
  if (!test) return;
  for (const place of new Set([record, site]))
    for (const way of deletionsOf(place, survey).filter((each) => isForOutsider(each, record))) {
      const { who, when } = sentenceFor(way, place, 'delete');
      const more = { needs: [Place.of(site).asks('old', 'exists')], unmet: [beforehand(condition)] };
      yield {
        severity: 'warning',
        ...finding(validation, way, test),
        message: `${who} can delete ${showSite(place)}${when}, without passing ${quote(test.origin)}: a deletion is not validated.`,
        help: MOVE_THE_TEST,
        guards: alsoOnDeletion(validation, way, test, keepersOf(record, survey)),
        plots: [attack(way, place, 'delete', survey, more)],
        route: { way, site: place, deed: 'delete', mends: ['delete', 'overwrite'] },
      };
    }
}

/** Somebody deletes what they could no longer change, since its time has passed or it has moved on to another state. */
function* ofLock(validation: Validation): Iterable<Candidate> {
  const { site, condition, tests, survey } = validation;
  const record = recordOf(site);
  const isDeadline = (test: Test): boolean =>
    mentions(test.expr, 'now') &&
    addressesOf(test).some(({ keys }) => !liesWithin(keys, record)) &&
    !namesIn(test.expr).some(names.passesOn);
  const isState = (test: Test): boolean =>
    site === record &&
    literalEquality(test) !== undefined &&
    addressesOf(test).some(({ time, keys }) => time === 'old' && names.isStatusField(stringOf(keys.at(-1)) ?? ''));
  const test = tests.find(isDeadline) ?? tests.find(isState);
  if (!test) return;
  for (const way of deletionsOf(site, survey))
    yield {
      severity: isDeadline(test) ? 'warning' : 'advice',
      ...finding(validation, way, test),
      message: `A user can delete ${showSite(site)} when ${quote(test.origin)} no longer lets them write it: a deletion is not validated.`,
      help: MOVE_THE_TEST,
      guards: alsoOnDeletion(validation, way, test),
      plots: [
        attack(way, site, 'delete', survey, {
          needs: [beforehand(not(conditionOf(test)))],
          unmet: [beforehand(condition)],
        }),
      ],
    };
}

/** A user sheds a ban or a rate limit that validation keeps them from changing, alone or with their whole record. */
function* ofMark(validation: Validation): Iterable<Candidate> {
  const { site, rule, tests, survey } = validation;
  const record = recordOf(site);
  const isMark = (name: string): boolean => names.isBan(name) || names.isRateLimit(name);
  const held = tests.flatMap((test) =>
    addressesOf(test).flatMap(({ time, keys }) => {
      const below = time === 'old' && liesWithin(keys, record) ? fixedKeys(keys.slice(record.path.length)) : undefined;
      const name = below?.at(-1) ?? record.path.at(-2) ?? '';
      const isLimit = test.expr.kind === 'binary' && test.expr.operator !== '==';
      return below && (names.isBan(name) ? comparedSides(test.expr).length > 0 || isLimit : isMark(name) && isLimit)
        ? [{ keys: below, test }]
        : [];
    }),
  );
  const isReserved =
    site !== record &&
    names.isBan(site.path.at(-1) ?? '') &&
    (isLiteral(rule.expression, false) || tests.some(needsPower));
  for (const { keys, test } of isReserved
    ? [{ keys: site.path.slice(record.path.length), test: tests.find(needsPower) }]
    : held.slice(0, 1))
    for (const place of new Set([site, record]))
      for (const way of deletionsOf(place, survey).filter(({ demands }) =>
        demands.some((demand) => ownKeyIn(demand) !== undefined),
      )) {
        const mark = Place.of(record).child(...keys);
        const stays = place === record ? [] : [Place.of(record).asks('new', 'exists')];
        const path = [showSite(record), ...keys].join('/');
        yield {
          severity: 'warning',
          ...finding(validation, way, test),
          message: `A user can get rid of their own ${path}, which they may not change, by deleting ${place === record && keys.length > 0 ? 'their record' : 'it'}: a deletion is not validated.`,
          help: place === record ? 'Keep it in a place of its own, which users cannot delete.' : KEEP_THE_FIELD,
          // Every record has its rate limit, so keeping that would keep every owner from deleting theirs.
          guards: names.isBan(keys.at(-1) ?? '') || keys.length === 0 ? [neverRemoved(way, mark, (kept) => kept)] : [],
          plots: [mark.is('old', true), mark.asks('old', 'exists')].map((isSet) =>
            attack(way, place, 'delete', survey, { given: [isSet, ...stays] }),
          ),
          route: { way, site: record, deed: 'delete', mends: [] },
        };
      }
}

/** A user removes from a record a field that only those in power may set. */
function* ofReservedField(validation: Validation): Iterable<Candidate> {
  const { site, tests, survey } = validation;
  const [key = '', test] = [site.path.at(-1), tests.find(needsPower)];
  if (!site.parent || site === recordOf(site) || !test || survey.model.isRequired(site)) return;
  const isLocked = (way: Way): boolean => way.demands.some(needsPower) || keepsValue(way, keysOfSite(site));
  if (!survey.model.validationAt(site, 'update').every(isLocked)) return;
  for (const way of deletionsOf(site, survey)) {
    const isOwn = !isForOutsider(way, recordOf(site));
    const given = [Place.of(site).asks('old', 'exists'), Place.of(site.parent).asks('new', 'exists')];
    yield {
      // Giving up a privilege of one's own harms nobody.
      severity: isOwn && names.isPrivilege(key) && !names.isBan(key) ? 'advice' : 'warning',
      ...finding(validation, way, test),
      message: `A user can delete ${isOwn ? 'their own ' : ''}${showSite(site)}, which they may not set: a deletion is not validated.`,
      help: KEEP_THE_FIELD,
      guards: [keptInRecord(site, way, survey)],
      plots: [attack(way, site, 'delete', survey, { given })],
      route: { way, site, deed: 'delete', mends: [] },
    };
  }
}

/** A user changes what may be written only once, by deleting it and writing it again. */
function* ofFixedValue(validation: Validation): Iterable<Candidate> {
  const { site, tests, survey } = validation;
  const { parent } = site;
  const isField = site !== recordOf(site);
  const updates = survey.model.validationAt(site, 'update').filter((way) => !way.demands.some(needsPower));
  const isFixed =
    tests.flatMap(addressesOf).some(({ time, keys }) => time === 'old' && isAt(keys, site)) &&
    updates.every((way) => keepsValue(way, keysOfSite(site)));
  if (!parent || !isFixed || (isField ? survey.model.isRequired(site) : updates.length > 0)) return;
  const place = Place.of(site);
  if (survey.model.waysIn(site, 'create').length === 0) return;
  const literals = tests.flatMap((test) => literalEquality(test)?.value ?? []).slice(0, 1);
  for (const way of deletionsOf(site, survey)) {
    const needs = victimsAt(site, 'delete', way.demands, survey);
    const grant = survey.model.ruleAt(way.grant, 'write');
    const plotFrom = (value: string | number | boolean | undefined): Plot => {
      const given = [
        ...(value === undefined ? [] : [place.is('old', value)]),
        ...(isField ? [Place.of(parent).asks('new', 'exists')] : []),
      ];
      const again = { needs: grant ? [grant] : [], unmet: value === undefined ? [] : [place.is('new', value)] };
      const moves = [
        moveAlong(way, 'delete', place, { given, needs }),
        moveAlong({ demands: [] }, 'create', place, again),
      ];
      return plotOf(site, way.caller, moves, survey);
    };
    yield {
      severity: 'warning',
      ...finding(validation, way, undefined),
      cause: 'a fixed value',
      message: `A user can change ${showSite(site)}, which is meant to stay fixed, by deleting it and writing it again.`,
      help: isField
        ? KEEP_THE_FIELD
        : 'Decide whether users may take an entry back. If not, let the write rule allow only creating it.',
      guards: isField ? [keptInRecord(site, way, survey)] : [],
      plots: [...new Set([...literals, 'first', 1, true]), ...(isField ? [] : [undefined])].map(plotFrom),
      route: { way, site, deed: 'delete', mends: [] },
    };
  }
}

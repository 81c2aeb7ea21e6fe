// Whoever creates a record must not be able to put another user down as its author.
// Naming somebody whom the record is for, such as an assignee, is fine.

import { isAboutCaller, limitsOnlyValue } from '../access/audience';
import type { Demand } from '../access/demands';
import type { Way } from '../access/model';
import { VICTIM } from '../prove/plot/samples';
import { type Address, depthOfKey } from '../rules/address';
import { type Expr, join, stringOf } from '../rules/expression';
import { type Site, showSite } from '../rules/site';
import type { Candidate, Check, Guard } from './check';
import { attack, not, Place } from './shared/attack';
import {
  addressesOf,
  hurdlesOf,
  isMembership,
  namesIn,
  needsPower,
  ownKeyIn,
  readsKey,
  testsOf,
} from './shared/callers';
import { alsoGrants, either, isCaller, ofUser, onWrite, stays } from './shared/guards';
import { blame, causeOf, harmOf } from './shared/holes';
import { isSecretTest, isSlip, needsEmptyList } from './shared/intent';
import {
  isAddressee,
  isAuthorField,
  isForSomebody,
  isIdField,
  isInCharge,
  isRecipient,
  isUserField,
  isUserList,
} from './shared/names';
import { isEntry, isKept, type OwnerField, ownerFieldsOf, recordsAround } from './shared/ownership';
import { sentenceFor } from './shared/sentences';
import type { Survey } from './shared/survey';

export const forgedAuthor: Check = {
  code: 'forged-author',
  summary: "A record can be created in another user's name.",
  *query(survey) {
    for (const record of survey.sites.filter(isEntry))
      for (const way of survey.waysTo(record, 'create')) {
        const isMeant =
          needsEmptyList(way, record.path.length) || isSlip(way, 'write', survey) || testsOf(way).some(isSecretTest);
        if (!hurdlesOf(way).every(isOfPeers) || isMeant || namesItsWriter(way, record, survey)) continue;
        const field = authorOf(record, survey);
        if (field && (field.test || way.caller === 'signed in' || field.keys.some(isIdField)))
          yield forgedField(way, record, field, survey);
        else if (isSquattable(way, record, survey)) yield forgedKey(way, record, survey);
      }
  },
};

/** A list that holds for the whole database, other than that of its users, is most likely one of trusted writers. */
function isOfPeers(hurdle: Demand): boolean {
  const isTrusted = ({ keys }: Address): boolean =>
    keys.every((key) => depthOfKey(key) === undefined) && !keys.some((key) => isUserList(stringOf(key) ?? ''));
  return isMembership(hurdle) && !addressesOf(hurdle).some(isTrusted);
}

/** Once one field must be the caller's, the others are there to name other people. */
function namesItsWriter(way: Way, record: Site, survey: Survey): boolean {
  return survey
    .mentionsOf(record)
    .some(
      ({ test, address }) =>
        address.time === 'new' &&
        test.outcome &&
        isAboutCaller(test) &&
        way.spans.includes(test.origin) &&
        addressesOf(test).length === 1 &&
        !namesIn(test.expr).some(isAddressee),
    );
}

function authorOf(record: Site, survey: Survey): OwnerField | undefined {
  const fields = ownerFieldsOf(record, survey).filter(({ keys }) => !keys.some(isRecipient));
  const rank = ({ keys, test }: OwnerField): number =>
    4 * Number(isAuthorField(keys.at(-1) ?? '')) +
    2 * Number(!isUserField(keys.at(-1) ?? '')) +
    Number(test !== undefined);
  return fields
    .filter(({ keys }) => !(record.path.some(isForSomebody) && keys.some(isUserField)))
    .toSorted((a, b) => rank(b) - rank(a))[0];
}

/** Whether the key names the entry's own user, but anybody may create it. */
function isSquattable(way: Way, record: Site, survey: Survey): boolean {
  const depth = record.path.length - 1;
  const isOwn = ({ demands }: Way): boolean => demands.some((demand) => ownKeyIn(demand) === depth);
  const updates = survey.model.waysIn(record, 'update');
  const isForItsUser = updates.some(isOwn) && updates.every((update) => hurdlesOf(update).length > 0);
  // As in `/likes/$post/$uid`. Whoever alone reads an entry is its recipient.
  const isSigned =
    way.caller === 'signed in' &&
    updates.length === 0 &&
    recordsAround(record).length > 1 &&
    isAuthorField(record.path[depth] ?? '') &&
    !record.path.some(isForSomebody) &&
    !survey.model.waysIn(record, 'read').some(isOwn);
  return (
    way.demands.every((demand) => limitsOnlyValue(demand) || (isSigned && !readsKey(demand, depth))) &&
    (isForItsUser || isSigned)
  );
}

function common(
  way: Way,
  record: Site,
  survey: Survey,
): Pick<Candidate, 'span' | 'notes' | 'cause' | 'harm' | 'route'> {
  return {
    ...blame(way, 'write', survey),
    cause: causeOf(way, record),
    harm: harmOf('a false name', way),
    route: { way, site: record, deed: 'create', mends: [] },
  };
}

/**
 * A guard for the write rule, and one for the validation. A rule that stands on a list cannot name the new entry, but
 * the entry's own validation can.
 */
function ofNewRecord(way: Way, record: Site, isOwn: Expr, validation: Expr, survey: Survey): Guard[] {
  const changes = alsoGrants(way, record, 'update', survey) || alsoGrants(way, record, 'delete', survey);
  const purpose = "Let a record be created only in the caller's name";
  const own = ofUser(way, isOwn);
  return [
    onWrite(way, purpose, changes ? either(Place.of(record).asks('old', 'exists'), own) : own),
    { ...onWrite(way, purpose, validation), validated: record, bindsAll: true },
  ];
}

function forgedField(way: Way, record: Site, { keys, test }: OwnerField, survey: Survey): Candidate {
  const { who, when } = sentenceFor(way, record, 'create');
  const name = keys.at(-1);
  const isSure =
    name === undefined
      ? true
      : isAuthorField(name) && (test !== undefined || (isIdField(name) && way.caller === 'signed in'));
  const field = name === undefined ? 'its value' : `\`${keys.join('/')}\``;
  const place = Place.of(record).child(...keys);
  const child = survey.siteAt(place.keys);
  // A record that names nobody is no forgery, so it stays allowed unless the rules count on the field.
  const isNeeded = test !== undefined || keys.length === 0 || (child !== undefined && survey.model.isRequired(child));
  // Of two parties, such as a buyer and a seller, either may be the one who starts.
  const parties = ownerFieldsOf(record, survey).filter((other) => other.test && !other.keys.some(isRecipient));
  const isNamed = (field: readonly string[]): Expr =>
    isCaller(
      Place.of(record)
        .child(...field)
        .asks('new', 'val'),
    );
  const isOwn = either(isNamed(keys), ...parties.map((party) => isNamed(party.keys)));
  const unnamed = isNeeded ? [] : [not(place.asks('new', 'exists'))];
  const guards = ofNewRecord(
    way,
    record,
    either(isOwn, ...unnamed),
    either(stays(place), join('&&', [not(place.asks('old', 'exists')), ofUser(way, isOwn)], isOwn.origin), ...unnamed),
    survey,
  );
  // Only validation keeps a user from making the record in their own name, and then changing that. An owner may pass it on.
  const mayBeRenamed =
    !keys.some(isInCharge) &&
    survey
      .waysTo(record, 'update')
      .some((update) => !update.demands.some(needsPower) && !isKept(update, place.keys, survey));
  return {
    severity: isSure ? 'warning' : 'advice',
    ...common(way, record, survey),
    message: `${who} can create ${showSite(record)} in another user's name${when}: ${field} need not be their own uid.`,
    help: `Decide whether users may name somebody else in ${name === undefined ? field : `its ${keys.join('/')}`}. If not, compare it with the caller where the record is created.`,
    guards: mayBeRenamed ? guards.toReversed() : guards,
    plots: [attack(way, record, 'create', survey, { needs: [place.is('new', VICTIM)] })],
  };
}

function forgedKey(way: Way, record: Site, survey: Survey): Candidate {
  const { who, when } = sentenceFor(way, record, 'create');
  const keys = Place.of(record).keys.slice(-1);
  return {
    severity: 'warning',
    ...common(way, record, survey),
    message: `${who} can create ${showSite(record)} under another user's key${when}.`,
    help: 'Decide whether users may make an entry for somebody else. If not, compare its key with the caller where it is created too.',
    guards: keys.flatMap((key) =>
      ofNewRecord(
        way,
        record,
        isCaller(key),
        either(Place.of(record).asks('old', 'exists'), ofUser(way, isCaller(key))),
        survey,
      ),
    ),
    plots: [attack(way, record, 'create', survey)],
  };
}

// Whether the author has evidently chosen to leave a way open, and whether it is open only by a slip in one test.

import { demandsAbsence, isAboutCaller, isOwnWord } from '../../access/audience';
import { type Demand, leavesOf, literalEquality, type Test } from '../../access/demands';
import { addressKeptBy, addressOfValue, factOf } from '../../access/facts';
import type { Way } from '../../access/model';
import { type Address, liesWithin } from '../../rules/address';
import { type Expr, isLiteral, stringOf } from '../../rules/expression';
import { claimPath, comparedSides, comparedWithNull, isUid, receiverOf } from '../../rules/recognise';
import type { Site } from '../../rules/site';
import { NULL } from '../../rules/value-type';
import { mentions } from '../../rules/walk';
import { addressesOf, isHurdle, namesIn, readsKey, testsOf } from './callers';
import * as names from './names';
import { recordsAround } from './ownership';
import type { Survey } from './survey';

type Kind = 'read' | 'write';

/** Whether every request that meets the demands passes a test of that sort. */
function asks(demands: readonly Demand[], isWanted: (test: Test) => boolean): boolean {
  return demands.some((demand) =>
    demand.kind === 'choice'
      ? demand.options.every((option) => asks(option, isWanted))
      : demand.kind === 'test' && isWanted(demand),
  );
}

const storedIn = (demand: Demand): Address[] => addressesOf(demand).filter((address) => !isOwnWord(address, demand));
const fieldOf = (value: Expr): string => stringOf(addressOfValue(value)?.keys.at(-1)) ?? '';

export function mayBeMissing(side: Expr): boolean {
  return side.kind !== 'literal' && (side.type & NULL) !== 0;
}

/** Whether the caller must come up with a password or a code that is stored. */
export function isSecretTest(test: Test): boolean {
  const sides = comparedSides(test.expr).map(([side]) => side);
  if (!test.outcome || sides.length === 0 || sides.some(({ kind }) => kind === 'literal') || addressKeptBy(test.expr))
    return false;
  const isElsewhere = storedIn(test).some(({ keys }) => !liesWithin(keys, test.rule.grant));
  return (
    sides.map(fieldOf).some(names.isPasswordField) ||
    (isElsewhere && !isAboutCaller(test) && !mentions(test.expr, 'now'))
  );
}

/** Whether the site lies under a key that is too long to guess, and that strangers cannot list. */
function isBehindSecretKey(way: Way, site: Site, { model }: Survey): boolean {
  return recordsAround(site).some((record) => {
    const isLong = ({ demands }: Way): boolean =>
      asks(demands, (test) => factOf(test)?.kind === 'long key' && readsKey(test, record.path.length - 1));
    const creations = record.node.validate || record.node.write ? model.waysIn(record, 'create') : [];
    const isSecret = isLong(way) || (creations.length > 0 && creations.every(isLong));
    return isSecret && model.waysIn(record.parent ?? record, 'read').every((read) => read.demands.some(isHurdle));
  });
}

export function needsSecret(way: Way, site: Site, survey: Survey): boolean {
  return asks(way.demands, isSecretTest) || isBehindSecretKey(way, site, survey);
}

/** A stored flag, such as `open`, that somebody sets on purpose. A role of the record's user is none. */
function isSwitch(test: Test): boolean {
  const value = test.outcome && !isAboutCaller(test) ? literalEquality(test)?.value : undefined;
  const isFlag = value === true || (typeof value === 'string' && names.isPublic(value));
  return isFlag && storedIn(test).length > 0 && !namesIn(test.expr).some(names.isPower);
}

/** Whether it is open only where a switch of that very record is on. `public` opens a record to readers only. */
export function needsSwitch({ demands }: Way, record: Site, kind: Kind): boolean {
  const isOfRecord = (test: Test): boolean =>
    record.path.at(-1)?.startsWith('$')
      ? readsKey(test, record.path.length - 1)
      : storedIn(test).some(({ keys }) => record.parent && liesWithin(keys, record));
  return asks(
    demands,
    (test) => isSwitch(test) && isOfRecord(test) && (kind === 'read' || !namesIn(test.expr).some(names.isPublic)),
  );
}

/** Whether it is open only while a setting of the whole database says so. */
export function needsSetting({ demands }: Way): boolean {
  return asks(
    demands,
    (test) =>
      test.outcome && literalEquality(test) !== undefined && storedIn(test).some(({ keys }) => keys.every(stringOf)),
  );
}

/** Whether it only lets go of what has grown old or empty, or of what belonged to a record that is gone. */
export function isCleanUp({ demands, grant }: Way): boolean {
  return demands.some((demand) => {
    const stored = storedIn(demand);
    if (demand.rule.kind !== 'write' || stored.length === 0 || isAboutCaller(demand)) return false;
    if (leavesOf(demand).some(({ expr }) => mentions(expr, 'now'))) return true;
    const isGone = ({ keys }: Address): boolean =>
      liesWithin(keys, grant)
        ? keys.length > grant.path.length && names.isPlural(stringOf(keys.at(-1)) ?? '')
        : !keys.every(stringOf);
    return isAbsence(demand) && stored.some(isGone);
  });
}

export function isAbsence(demand: Demand): boolean {
  return (
    demand.kind === 'test' &&
    !demand.outcome &&
    ['exists', 'hasChildren'].some((method) => receiverOf(demand.expr, method))
  );
}

/** Whether it only keeps an index in step with another place, which has the same keys. */
export function mirrors({ demands }: Way, site: Site): boolean {
  const depths = recordsAround(site).map(({ path }) => path.length - 1);
  const isTwin = (test: Test): boolean =>
    receiverOf(test.expr, 'exists') !== undefined &&
    depths.every((depth) => readsKey(test, depth)) &&
    storedIn(test).some(({ time, keys }) => time === 'new' && !liesWithin(keys, site));
  return depths.length > 1 && asks(demands, isTwin);
}

/** Whether it is open only until the list above the record has its first entry. */
export function needsEmptyList({ demands, grant }: Way, depthOfRecord: number): boolean {
  return grant.path.length < depthOfRecord && demands.some((demand) => demandsAbsence(demand, grant));
}

/** Whether some test relates a new value to an old one, as with a counter or a bid, and does not merely keep it. */
export function followsFromOld({ demands }: Way, site: Site): boolean {
  return demands.flatMap(leavesOf).some((test) => {
    const times = addressesOf(test).flatMap(({ time, keys }) => (liesWithin(keys, site) ? [time] : []));
    return test.kind === 'test' && new Set(times).size > 1 && !addressKeptBy(test.expr);
  });
}

/** Whether it is only for signed-out callers, although the rule never asks for one. */
export function isAccident({ caller, grant }: Way, kind: Kind, survey: Survey): boolean {
  const welcomes = ({ expr, outcome }: Test): boolean =>
    outcome &&
    comparedSides(expr).some(
      ([side, other]) => (claimPath(side)?.length === 0 || isUid(side)) && isLiteral(other, null),
    );
  return caller === 'signed out' && !survey.testsAt(grant, kind).some(welcomes);
}

/** The equality that the way passes only because both of its sides are missing. */
export function nullMatchIn(way: Way, kind: Kind, survey: Survey): Test | undefined {
  return survey.testsAt(way.grant, kind).find((test) => {
    const [sides = []] = comparedSides(test.expr);
    if (!test.outcome || sides.length === 0 || !sides.every(mayBeMissing) || !isAboutCaller(test)) return false;
    // Otherwise the equality is among the demands, as a comparison or as the presence of one side.
    const isDemanded = testsOf(way).some(
      ({ origin, outcome, expr }) => origin === test.origin && outcome && !comparedWithNull(expr),
    );
    return way.spans.includes(test.origin) && !isDemanded;
  });
}

/** Such a way has a check of its own, which names the slip. */
export function isSlip(way: Way, kind: Kind, survey: Survey): boolean {
  return isAccident(way, kind, survey) || nullMatchIn(way, kind, survey) !== undefined;
}

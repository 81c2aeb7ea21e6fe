// The ways in which somebody with no standing can delete or replace what is stored.

import type { Way } from '../../access/model';
import { stringOf } from '../../rules/expression';
import type { Site } from '../../rules/site';
import type { Candidate } from '../check';
import { attack, Place } from './attack';
import { addressesOf, hurdlesOf, isClaimedByWriter, namesIn, testsOf } from './callers';
import { blame, causeOf, harmOf, WRITES } from './holes';
import {
  followsFromOld,
  isAbsence,
  isCleanUp,
  isSlip,
  mirrors,
  needsSecret,
  needsSetting,
  needsSwitch,
} from './intent';
import { isPlural, passesOn } from './names';
import { isEntry, ownerFieldsOf, ownerOf, recordOf } from './ownership';
import { canDo } from './sentences';
import type { Survey } from './survey';

export interface OpenChange {
  readonly site: Site;
  readonly way: Way;
  /** The new value must follow from the old, as with a counter, so the write may well be meant for everybody. */
  readonly isLimited: boolean;
  /** A setting must be on, and the place is nobody's own. */
  readonly isSwitchedOn: boolean;
  readonly candidate: Omit<Candidate, 'severity' | 'help'>;
}

export function isCollection(site: Site, survey: Survey): boolean {
  const name = site.path.at(-1) ?? '';
  return (
    survey.entryOf(site) !== undefined ||
    site.node.indexes.length > 0 ||
    (isPlural(name) && !isEntry(site) && !site.node.validate)
  );
}

export function* openChanges(survey: Survey): Iterable<OpenChange> {
  for (const site of survey.sites)
    for (const deed of ['delete', 'overwrite'] as const)
      for (const way of survey.ownWays(site, deed === 'delete' ? deed : 'update')) {
        if (!isOpenToStrangers(way, site, survey)) continue;
        const isAll = isCollection(site, survey);
        const plots = [
          attack(way, site, deed, survey, {
            needs: isAll || !site.parent ? [Place.of(site).asks('old', 'hasChildren')] : [],
          }),
        ];
        const candidate = {
          ...blame(way, 'write', survey),
          message: `${canDo(way, site, deed)}.`,
          cause: causeOf(way, site),
          harm: harmOf(site.parent ? (isAll ? 'all records' : 'a record') : 'everything', way),
          plots,
          route: {
            way,
            site,
            deed,
            mends: isAll || !site.parent ? WRITES : WRITES.filter((each) => each !== 'create'),
          },
        };
        const isSwitchedOn = needsSetting(way) && !ownerOf(site, survey);
        yield { site, way, isLimited: deed === 'overwrite' && followsFromOld(way, site), isSwitchedOn, candidate };
      }
}

function isOpenToStrangers(way: Way, site: Site, survey: Survey): boolean {
  const record = recordOf(site);
  // Writing oneself in is for `takeover` and `self-grant` to judge.
  const asksForOwnName = testsOf(way).some((test) => isClaimedByWriter(test) && !namesIn(test.expr).some(passesOn));
  // A record that names no owner is nobody's.
  const isUnowned = testsOf(way).some(
    (test) =>
      isAbsence(test) &&
      addressesOf(test).some(
        ({ time, keys }) =>
          time === 'old' &&
          ownerFieldsOf(record, survey).some(
            (field) => field.keys.join() === keys.slice(record.path.length).map(stringOf).join(),
          ),
      ),
  );
  if (hurdlesOf(way).length > 0 || asksForOwnName || isUnowned || isSlip(way, 'write', survey)) return false;
  return (
    !needsSwitch(way, record, 'write') && !isCleanUp(way) && !mirrors(way, site) && !needsSecret(way, site, survey)
  );
}

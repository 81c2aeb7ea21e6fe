// Being signed in must not be enough to delete or replace other people's records, or a whole collection.
// Anybody can sign up, so `auth != null` keeps nobody out.

import type { Demand } from '../access/demands';
import { factOf } from '../access/facts';
import type { Way } from '../access/model';
import { isAt } from '../rules/address';
import type { Site } from '../rules/site';
import type { Check, Guard } from './check';
import { conditionOf, not, Place } from './shared/attack';
import { addressesOf, isHurdle, isMembership, namesIn, needsPower, ownKeyIn, testsOf } from './shared/callers';
import { alsoGrants, either, grantToOwner, isOwner, onWrite, readersOf, unlessNew } from './shared/guards';
import {
  isAudience,
  isInbox,
  isPrivatePlace,
  isPrivilege,
  isRelation,
  isSettings,
  isShared,
  passesOn,
} from './shared/names';
import { isCollection, openChanges } from './shared/open-changes';
import { hasPartsForOthers, isEntry, keyOwnerOf, ownerOf, recordOf, recordsAround } from './shared/ownership';
import type { Survey } from './shared/survey';

export const anyUser: Check = {
  code: 'any-user',
  summary: "Any signed-in user can delete or replace other people's records, or a whole collection.",
  *query(survey) {
    for (const { site, way, isLimited, isSwitchedOn, candidate } of openChanges(survey)) {
      // A counter that anybody may step is meant.
      if (way.caller !== 'signed in' || (isLimited && survey.fieldsOf(site).length === 0)) continue;
      const owner = ownerOf(site, survey);
      const isPassedOn = testsOf(way).some(({ expr }) => namesIn(expr).some(passesOn));
      const isMeant = isLimited || isSwitchedOn || isPassedOn || mayBeShared(site, owner?.span !== undefined, survey);
      const notes = owner?.span ? [{ message: "this treats it as one user's", span: owner.span }] : [];
      yield {
        ...candidate,
        severity: isMeant ? 'advice' : 'warning',
        notes: [...(candidate.notes ?? []), ...notes],
        help: `Anybody can sign up. ${grantToOwner(way, 'write', survey)}`,
        guards: owner?.span ? ofOwner(way, site, survey) : [],
      };
    }
  },
};

/** What lies in a list of the owner's, such as an inbox, stays open for others to add to. */
function ofOwner(way: Way, site: Site, survey: Survey): Guard[] {
  const record = recordOf(site);
  const [isKeyed, takesDeliveries] = [keyOwnerOf(record, survey)?.test !== undefined, site.path.some(isInbox)];
  const owner = isOwner(site, survey);
  // A rule on a whole list cannot tell adding an entry from replacing one.
  if (!owner || (takesDeliveries && isKeyed && recordsAround(site).length === 1)) return [];
  // A branch that asks about the data was most likely written for others on purpose.
  const isLimited = way.demands.some(
    (demand) => demand.rule.kind === 'write' && addressesOf(demand).some(({ keys }) => !isAt(keys, site)),
  );
  // Where a rule above lets the owner in, this one is there for others.
  const isOwnersAlready = survey
    .waysTo(site, 'update')
    .some(
      ({ grant, demands }) =>
        grant !== way.grant &&
        demands.some((demand) => ownKeyIn(demand) !== undefined || factOf(demand)?.kind === 'named'),
    );
  // An entry such as a follower's may belong to the other side too.
  const isTwoSided = !keyOwnerOf(record, survey) && record.path.some(isRelation) && recordsAround(site).length > 1;
  const isForOthers = (isOwnersAlready && !takesDeliveries) || isTwoSided || hasPartsForOthers(site, survey);
  if (isLimited || isForOthers || (survey.entryOf(site) && !isKeyed)) return [];
  const mayWrite = (hurdle: Demand): boolean =>
    needsPower(hurdle) || (isMembership(hurdle) && !namesIn(conditionOf(hurdle)).some(isAudience));
  const trusted = either(owner, ...readersOf(site, survey, mayWrite));
  const onceMade =
    site === record
      ? unlessNew(way, site, trusted, survey)
      : either(not(Place.of(record).asks('old', 'exists')), trusted);
  const always = isKeyed && !takesDeliveries ? trusted : onceMade;
  // Validation that asks for certain callers says who may do all but delete.
  const isValidated = survey.testsAt(site, 'validate').some(isHurdle) && alsoGrants(way, site, 'update', survey);
  const condition = isValidated ? either(Place.of(site).asks('new', 'exists'), trusted) : always;
  return [{ ...onWrite(way, 'Anybody can sign up, so leave it to its owner', condition), rightful: [condition] }];
}

function mayBeShared(site: Site, isOwned: boolean, survey: Survey): boolean {
  const names = site.path.filter((key) => !key.startsWith('$'));
  if (!site.parent || names.some((name) => isPrivilege(name) || isPrivatePlace(name))) return false;
  // A count in somebody's record is there for others to change, but an entry under their key is not.
  if (isShared(names.at(-1) ?? '') || isShared(names[0] ?? '')) return !(isOwned && isEntry(site));
  return recordsAround(site).length === 0 && !isCollection(site, survey) && !names.some(isSettings);
}

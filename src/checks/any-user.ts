// Being signed in must not be enough to delete or replace other people's records, or a whole collection.
// Anybody can sign up, so `auth != null` keeps nobody out.

import type { Site } from '../rules/site';
import type { Check } from './check';
import { namesIn, testsOf } from './shared/callers';
import { isPrivatePlace, isPrivilege, isSettings, isShared, passesOn } from './shared/names';
import { isCollection, openChanges } from './shared/open-changes';
import { isEntry, ownerOf, recordsAround } from './shared/ownership';
import type { Survey } from './shared/survey';
import { inOwnWords } from './shared/wording';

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
        help: inOwnWords(
          site,
          'Anybody can sign up. Grant the write on each entry and to its owner, as in `isCurrentUser(uid)`. For others, use `create()`.',
          'Anybody can sign up. Grant the write on each entry and to its owner, as in `auth != null && auth.uid == $uid`. For others, add `!data.exists()`.',
        ),
      };
    }
  },
};

function mayBeShared(site: Site, isOwned: boolean, survey: Survey): boolean {
  const names = site.path.filter((key) => !key.startsWith('$'));
  if (!site.parent || names.some((name) => isPrivilege(name) || isPrivatePlace(name))) return false;
  // A count in somebody's record is there for others to change, but an entry under their key is not.
  if (isShared(names.at(-1) ?? '') || isShared(names[0] ?? '')) return !(isOwned && isEntry(site));
  return recordsAround(site).length === 0 && !isCollection(site, survey) && !names.some(isSettings);
}

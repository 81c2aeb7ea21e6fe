// A caller who is not even signed in must not be able to delete or replace what is stored.
// Creating alone is fine: that is how a public form works.

import type { Check } from './check';
import { grantToOwner } from './shared/guards';
import { isScratch } from './shared/names';
import { openChanges } from './shared/open-changes';
import { isEntry } from './shared/ownership';
import { inOwnWords } from './shared/wording';

export const openWrite: Check = {
  code: 'open-write',
  summary: 'A signed-out caller can delete or replace what is stored, even if it has a type.',
  *query(survey) {
    for (const { site, way, isLimited, isSwitchedOn, candidate } of openChanges(survey)) {
      if (way.caller === 'signed in') continue;
      yield {
        ...candidate,
        severity: isLimited || isSwitchedOn || isScratch(site.path[0] ?? '') ? 'advice' : 'warning',
        help: `${grantToOwner(way, 'write', survey)}${isEntry(site) ? ` To let anyone add an entry and no more, use ${inOwnWords(site, '`create()`', '`!data.exists()`')}.` : ''}`,
      };
    }
  },
};

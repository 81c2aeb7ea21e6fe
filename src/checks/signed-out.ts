// A rule that asks who the caller is must not let in one who is signed out.
// Their `auth.uid` is null, which equals a field that is absent, and they pass any test that a claim is not set.

import { isAboutCaller } from '../access/audience';
import { quote } from '../diagnostics/source';
import { isVariable } from '../rules/expression';
import { comparedWithNull } from '../rules/recognise';
import { showSite } from '../rules/site';
import { mentions } from '../rules/walk';
import type { Check } from './check';
import { attack } from './shared/attack';
import { isSignedIn } from './shared/guards';
import { blame, branchOf, causeOfTest, harmOf, kindOfDeed } from './shared/holes';
import { isAccident } from './shared/intent';
import { sentenceFor } from './shared/sentences';
import { inOwnWords } from './shared/wording';

const DEEDS = ['read', 'delete', 'overwrite', 'create'] as const;

export const signedOut: Check = {
  code: 'signed-out',
  summary:
    'A signed-out caller passes by accident: an absent value equals their null `auth.uid`, or a claim is only tested negatively.',
  *query(survey) {
    for (const site of survey.sites)
      for (const deed of DEEDS)
        for (const way of survey.ownWays(site, deed === 'overwrite' ? 'update' : deed)) {
          const kind = kindOfDeed(deed);
          const culprit = branchOf(way, kind, survey).findLast(
            (test) => isAboutCaller(test) && !isVariable(comparedWithNull(test.expr) ?? test.expr, 'auth'),
          );
          if (!culprit || !isAccident(way, kind, survey)) continue;
          const readsNewData = deed === 'delete' && mentions(culprit.expr, 'newData');
          const why = readsNewData
            ? `${quote(culprit.origin)} looks at the value after the deletion, which is null like their \`auth.uid\``
            : `their \`auth\` is null, and ${quote(culprit.origin)} does not stop that`;
          yield {
            severity: 'warning',
            ...blame(way, kind, survey, culprit.origin),
            topic: kind,
            message: `A signed-out caller can ${deed} ${showSite(site)}${sentenceFor(way, site, deed).when}: ${why}.`,
            help: `Test \`auth != null\` first${readsNewData ? `, and read the owner from ${inOwnWords(site, '`prior(this)`', '`data`')}` : ''}.`,
            guards: [
              {
                way,
                kind,
                condition: isSignedIn(site),
                purpose: 'Turn signed-out callers away first',
                leadsRule: true,
              },
            ],
            cause: causeOfTest(culprit),
            harm: harmOf(deed === 'create' ? 'a false name' : 'a record', way),
            plots: [attack(way, site, deed, survey)],
          };
        }
  },
};

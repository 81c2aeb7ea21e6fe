// Strangers must not be able to read the whole database, or what looks private.
// Anybody can sign up, anonymously too, so being signed in is no credential.

import { demandsAbsence, isAboutCaller } from '../access/audience';
import type { Test } from '../access/demands';
import { factOf } from '../access/facts';
import type { Way } from '../access/model';
import { quote } from '../diagnostics/source';
import { keyFor } from '../prove/plot/samples';
import { comparedOrdering } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import { isNoOp, someNode } from '../rules/tree';
import { mentions } from '../rules/walk';
import type { Check } from './check';
import { attack, Place } from './shared/attack';
import { hurdlesOf, isHurdle, namesIn, testsOf } from './shared/callers';
import { grantToOwner } from './shared/guards';
import { blame, causeOf, harmOf } from './shared/holes';
import { isSlip, needsSecret, needsSwitch } from './shared/intent';
import * as names from './shared/names';
import { recordOf } from './shared/ownership';
import { privateDataIn } from './shared/privacy';
import { canDo } from './shared/sentences';
import type { Survey } from './shared/survey';

export const openRead: Check = {
  code: 'open-read',
  summary: 'Anyone, or any signed-in user, can read the whole database or what looks private.',
  *query(survey) {
    for (const site of survey.sites)
      for (const way of survey.ownWays(site, 'read').filter((each) => isOpenToStrangers(each, site, survey))) {
        const [[data], slip] = [privateDataIn(site, survey), slipIn(way, site, survey)];
        if (site.parent && !data && !slip) continue;
        const isWritten = someNode(site.node, ({ write }) => write !== undefined && !isNoOp('write', write));
        const isSure = site.parent ? slip || data?.isFromUsersToo || way.caller !== 'signed in' : isWritten;
        const below = data?.path.slice(site.path.length) ?? [];
        const held =
          below.length > 0
            ? ` It holds ${[showSite(site).replace(/^\/$/, ''), ...below].join('/')}.`
            : ' It looks private.';
        const shown = Place.of(site).child(...below.map((key) => (key.startsWith('$') ? keyFor(key, []) : key)));
        yield {
          severity: isSure ? 'warning' : 'advice',
          ...blame(way, 'read', survey),
          message: `${canDo(way, site, 'read')}.${slip ? ` ${slip}.` : data ? held : ''}`,
          help: `${way.caller === 'signed in' ? 'Anybody can sign up. ' : ''}${grantToOwner(way, 'read', survey)} Keep what is public in a place of its own.`,
          cause: causeOf(way, site),
          harm: harmOf(site.parent ? 'private data' : 'everything', way),
          plots: [attack(way, site, 'read', survey, { needs: [shown.asks('old', 'exists')] })],
        };
      }
  },
};

function isOpenToStrangers(way: Way, site: Site, survey: Survey): boolean {
  // A query for one value reads only the records of somebody who knows it.
  const isLookUp = ({ expr }: Test): boolean =>
    mentions(expr, 'query') && (mentions(expr, 'auth') || namesIn(expr).includes('equalTo'));
  if (
    hurdlesOf(way).length > 0 ||
    testsOf(way).some(isLookUp) ||
    way.demands.some((demand) => demandsAbsence(demand, site))
  )
    return false;
  return !isSlip(way, 'read', survey) && !needsSwitch(way, recordOf(site), 'read') && !needsSecret(way, site, survey);
}

/** A sign in the rule itself that it was meant to keep strangers out. */
function slipIn(way: Way, site: Site, survey: Survey): string | undefined {
  const isOnlyWay = survey.ownWays(site, 'read').filter((each) => hurdlesOf(each).length === 0).length === 1;
  const hurdle = survey.testsAt(site, 'read').find(isHurdle);
  for (const test of testsOf(way)) {
    const [fact, words, condition] = [factOf(test), namesIn(test.expr), quote(test.origin)];
    const value = fact?.kind === 'claim' || fact?.kind === 'listed' ? fact.value : undefined;
    if (value === 'anonymous') {
      if (test.outcome && isOnlyWay) return 'Anybody can sign in anonymously';
    } else if (test.outcome && value && words.includes('name')) return 'Users choose their own `name`';
    else if (
      !test.outcome &&
      (value === false || (value && typeof value === 'string')) &&
      !words.some(names.isBan) &&
      !(fact?.kind === 'claim' && words.some(isOfToken))
    )
      return `Somebody with no role at all passes ${condition}`;
    if (test.outcome && hurdle && !isAboutCaller(test) && words.some(names.isPower))
      return `${condition} does not ask about the caller`;
    if (test.outcome && test.expr.kind === 'binary' && names.isAuthorField(comparedOrdering(test.expr) ?? ''))
      return `${condition} does not keep the query to their own records`;
  }
  return hurdle && way.caller !== 'signed out' && way.demands.length === 0
    ? `They need not pass ${quote(hurdle.origin)}`
    : undefined;
}

function isOfToken(word: string): boolean {
  return ['provider', 'sign_in_provider', 'uid', 'email', 'email_verified'].includes(word);
}

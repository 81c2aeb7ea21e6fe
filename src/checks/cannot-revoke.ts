// A rule must not be narrower than a grant above it.
// A grant covers everything below it, so a narrower rule further down restricts nothing.

import { covers } from '../access/clauses';
import type { Demand } from '../access/demands';
import { type Action, kindOf, type Way } from '../access/model';
import { liesWithin } from '../rules/address';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import { mentions } from '../rules/walk';
import type { Check } from './check';
import { attack, Place } from './shared/attack';
import { addressesOf, hurdlesOf, isMembership, needsPower, ownKeyIn, testsOf } from './shared/callers';
import { blame, harmOf } from './shared/holes';
import { isAccident } from './shared/intent';
import { isPrivilege } from './shared/names';
import { isEntry } from './shared/ownership';
import type { Survey } from './shared/survey';

const ACTIONS = { read: ['read'], write: ['update', 'delete', 'create'] } as const;

export const cannotRevoke: Check = {
  code: 'cannot-revoke',
  summary: 'A rule is narrower than a grant above it, so it restricts nothing.',
  *query(survey) {
    for (const site of survey.sites)
      for (const kind of ['read', 'write'] as const) {
        const [rule, condition] = [site.node[kind], survey.model.ruleAt(site, kind)];
        if (!rule || !condition || !ancestorsOf(site).some(({ node }) => node[kind])) continue;
        const added = ACTIONS[kind]
          .flatMap((action) => survey.model.waysIn(site, action))
          .filter((way) => way.grant === site && way.caller !== 'signed out');
        for (const action of ACTIONS[kind])
          for (const way of overridingWays(site, action, survey)) {
            const isPrivileged = way.demands.some(needsPower);
            if (added.length > 0 && (isPrivileged || !reserves(added, way, site, kind))) continue;
            const { span } = blame(way, kind, survey);
            const needs = recordsConsulted(site, kind, survey).map((record) => Place.of(record).asks('old', 'exists'));
            yield {
              severity: isPrivileged ? 'advice' : 'warning',
              span: rule.origins[0],
              notes: [{ message: 'the wider grant is here', span }],
              message: `Whoever may ${kind} ${showSite(way.grant)} can also ${kind} ${showSite(site)}, whatever this rule says.`,
              help: 'A grant cannot be taken back further down. Move the wider one to the children that need it.',
              cause: `${kind} ${showSite(way.grant)}`,
              harm: harmOf(kind === 'read' ? 'private data' : 'a record', way),
              plots: [attack(way, site, action, survey, { needs, unmet: [condition] })],
              route: { way, site, deed: action, mends: [] },
            };
          }
      }
  },
};

/** A rule that lets more people in is a wider grant, unless it evidently keeps the place for those in charge. */
function reserves(added: readonly Way[], above: Way, site: Site, kind: 'read' | 'write'): boolean {
  const isInCharge = (hurdle: Demand): boolean => !isMembership(hurdle) && ownKeyIn(hurdle) === undefined;
  const isForAllMembers = hurdlesOf(above).length > 0 && hurdlesOf(above).every(isMembership);
  const isForFew = added.every((way) => hurdlesOf(way).some(isInCharge));
  return kind === 'write' && isForFew && (isForAllMembers || isPrivilege(site.path.at(-1) ?? ''));
}

/** The ways through the grants above that the site's own rule is not known to allow too. */
function overridingWays(site: Site, action: Action, survey: Survey): Way[] {
  const own = survey.ownWays(site, action);
  const isAllowedToo = (way: Way): boolean =>
    own.some(({ caller, demands }) => (caller === way.caller || caller === 'anyone') && covers(demands, way.demands));
  // A query for one's own records reads only those.
  const isOwnQuery = (way: Way): boolean =>
    testsOf(way).some(({ expr }) => mentions(expr, 'query') && mentions(expr, 'auth'));
  return survey.model
    .waysIn(site, action)
    .filter(
      (way) => way.grant !== site && !isAllowedToo(way) && !isOwnQuery(way) && !isAccident(way, kindOf(action), survey),
    );
}

/** The records above whose stored data the rule reads. Such a rule is not meant to govern their creation. */
function recordsConsulted(site: Site, kind: 'read' | 'write', survey: Survey): Site[] {
  const stored = survey
    .testsAt(site, kind)
    .flatMap(addressesOf)
    .filter(({ time, keys }) => time === 'old' && !liesWithin(keys, site));
  return ancestorsOf(site).filter((above) => isEntry(above) && stored.some(({ keys }) => liesWithin(keys, above)));
}

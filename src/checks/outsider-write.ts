// Where only the members of a group may read its entries, somebody outside it should not be able to write them.
// An inbox is different: it has one reader, and is there for others to write to.

import type { Test } from '../access/demands';
import { factOf } from '../access/facts';
import type { Way } from '../access/model';
import { writingsOf } from '../access/trust';
import { VICTIM } from '../prove/plot/samples';
import { type Address, keysOfSite, liesWithin } from '../rules/address';
import { type Expr, join, literal, stringOf } from '../rules/expression';
import { isUid } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import { mentions, rewrite } from '../rules/walk';
import type { Check, Guard } from './check';
import { afterwards, atKeys, attack, beforehand, conditionOf } from './shared/attack';
import {
  addressesOf,
  hurdlesOf,
  isHurdle,
  isMembership,
  namesIn,
  needsPower,
  ownKeyIn,
  readsKey,
  testsOf,
} from './shared/callers';
import { alsoGrants, either, ofUser, onWrite, readersOf } from './shared/guards';
import { blame, causeOf, harmOf } from './shared/holes';
import { isSlip, needsSecret, needsSwitch, nullMatchIn } from './shared/intent';
import { isForOutsiders, isOpenToAll } from './shared/names';
import { recordOf, recordsAround } from './shared/ownership';
import { sentenceFor } from './shared/sentences';
import type { Survey } from './shared/survey';

export const outsiderWrite: Check = {
  code: 'outsider-write',
  summary: 'Reading a place needs membership of a group, and writing to it does not.',
  *query(survey) {
    for (const site of survey.sites.filter(({ node, path }) => node.write && !path.some(isForOutsiders)))
      for (const group of recordsAround(site)) {
        const depth = group.path.length - 1;
        const tests = membershipAt(site, group, survey);
        const [test, ...otherTests] = tests;
        // Joining the group, or founding it, is for `self-grant` to judge.
        const holdsMembers = tests
          .flatMap(addressesOf)
          .some(({ keys }) => keys.every((key, at) => mayBe(key, site.path[at])));
        if (!test || holdsMembers || (site === group && !survey.entryOf(site) && site.node.validate)) continue;
        // If other rules go by this record, it may have to exist before anybody can be a member.
        const mayFound =
          site === group &&
          survey.mentionsOf(site).some(({ test: { rule } }) => !liesWithin(keysOfSite(rule.site), site));
        for (const way of survey.ownWays(site, 'create')) {
          const isOpenGroup =
            needsSwitch(way, group, 'read') && testsOf(way).some(({ expr }) => namesIn(expr).some(isOpenToAll));
          const isOutsider = hurdlesOf(way).every(
            (hurdle) => (ownKeyIn(hurdle) ?? depth) > depth || (isMembership(hurdle) && !readsKey(hurdle, depth)),
          );
          if (!isOutsider || isSlip(way, 'write', survey) || isOpenGroup || needsSecret(way, site, survey)) continue;
          // The rule has one branch to create the group, and another for its members.
          const isFounding =
            recordOf(site) === group &&
            survey.ownWays(site, 'update').length > 0 &&
            !alsoGrants(way, site, 'update', survey);
          const { who, when } = sentenceFor(way, site, 'create');
          const { span, notes } = blame(way, 'write', survey);
          yield {
            // What anyone may add to, and no more, is a drop box.
            severity: way.caller !== 'signed in' && survey.ownWays(site, 'update').length === 0 ? 'advice' : 'warning',
            span,
            notes: [...notes, { message: 'reading needs this', span: test.origin }],
            message: `${who} can write to ${showSite(site)}${when}, without the membership that reading it needs.`,
            help: `Decide whether outsiders may write here. If not, make the write rule demand membership of ${showSite(group)} too.`,
            guards: mayFound || isFounding ? [] : [ofMembers(way, [test, ...otherTests], site, group, survey)],
            cause: `${causeOf(way, site)} ${test.id}`,
            harm: harmOf('a false name', way),
            plots: [
              attack(way, site, 'create', survey, {
                needs: tests.flatMap(heldByVictim),
                unmet: tests.map(conditionOf),
              }),
            ],
            route: { way, site, deed: 'create', mends: [] },
          };
        }
      }
  },
};

function ofMembers(way: Way, tests: readonly [Test, ...Test[]], site: Site, group: Site, survey: Survey): Guard {
  const [first, ...others] = tests;
  const isMember = either(conditionOf(first), ...others.map(conditionOf));
  const mayWrite = either(isMember, ...otherWriters(tests, site, group, survey));
  return { ...onWrite(way, 'Demand the same of writers', ofUser(way, mayWrite)), rightful: [isMember], bindsAll: true };
}

/** Those who are no members yet, and may write all the same. */
function otherWriters(tests: readonly Test[], site: Site, group: Site, survey: Survey): Expr[] {
  const ofEntry = (test: Test, address: Address, way: Way): Expr[] => {
    const hurdles = hurdlesOf(way);
    // Whoever may found or join the group may do so in the same request.
    if (hurdles.every((hurdle) => ownKeyIn(hurdle) !== undefined)) return [afterwards(conditionOf(test))];
    const isInCharge = hurdles.every((hurdle) => needsPower(hurdle) || factOf(hurdle)?.kind === 'named');
    const admitsMembers = beforehand(join('&&', hurdles.map(conditionOf), test.origin));
    return isInCharge ? [atKeys(admitsMembers, address.keys)] : [];
  };
  const ofEntries = tests.flatMap((test) =>
    addressesOf(test).flatMap((address) =>
      writingsOf({ address, value: undefined }, survey.model, false)
        .flatMap(({ change, ways }) => (change === 'create' && factOf(test)?.kind !== 'named' ? ways : []))
        .flatMap((way) => ofEntry(test, address, way)),
    ),
  );
  const whileOpen = survey.model
    .waysIn(site, 'read')
    .filter((way) => needsSwitch(way, group, 'read'))
    .map((way) => join('&&', testsOf(way).map(conditionOf), site.node.origin));
  return [...ofEntries, ...whileOpen, ...readersOf(site, survey, needsPower)];
}

/** Whether an address with that key may pass through the step of a site, or lie below the site. */
function mayBe(key: Expr, step: string | undefined): boolean {
  return step === undefined || step.startsWith('$') || stringOf(key) === step;
}

/** The tests that tie a reader to the group. None unless every ordinary reader must pass one. */
function membershipAt(site: Site, group: Site, survey: Survey): Test[] {
  const depth = group.path.length - 1;
  const reads = survey.model
    .waysIn(site, 'read')
    .filter(
      (way) =>
        way.caller !== 'signed out' &&
        !way.demands.some(needsPower) &&
        !needsSwitch(way, group, 'read') &&
        !nullMatchIn(way, 'read', survey),
    );
  // A conversation may be keyed by the uids of its two users.
  const pair = reads.flatMap((way) => testsOf(way).filter((test) => (ownKeyIn(test) ?? Infinity) <= depth));
  if (pair.length === reads.length && new Set(pair.map(ownKeyIn)).size > 1 && site !== group) return pair;
  const ties = reads.map((way) =>
    testsOf(way).find((test) => isHurdle(test) && readsKey(test, depth) && ownKeyIn(test) === undefined),
  );
  const tests = ties.filter((test) => test !== undefined);
  const hasOneReader = tests.length === 1 && tests.every((test) => factOf(test)?.kind === 'named');
  return tests.length < ties.length || hasOneReader ? [] : tests;
}

/** The group has a member. */
function heldByVictim(test: Test): Expr[] {
  const condition = rewrite(conditionOf(test), (part) => (isUid(part) ? literal(VICTIM, part.origin) : undefined));
  return mentions(condition, 'auth') || ownKeyIn(test) !== undefined ? [] : [condition];
}

// Runs the checks that ask the prover who can do what.

import type { Problem } from '../diagnostics/problem';
import { fileAndLine } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import type { Prover } from '../prove/prover';
import type { Promises } from '../rules/promise';
import { rootSite, type Site, sitesFrom } from '../rules/site';
import type { RuleNode } from '../rules/tree';
import { checkAnyUser } from './any-user';
import { checkPromises, type PromiseVerdicts } from './broken-promise';
import { checkRevocations } from './cannot-revoke';
import { checkDeletions } from './delete-skips-validate';
import { Inspection, type OpenQuestion } from './inspection';
import { checkNeverAllowed } from './never-allowed';
import { checkOpenWrite } from './open-write';
import { checkSelfGrants } from './self-grant';
import { checkSignedOut } from './signed-out';
import { checkTakeover } from './takeover';
import { checkUnreadRole } from './unread-role';
import { checkEmails } from './weak-email';

export interface AccessReport {
  readonly problems: readonly Problem[];
  readonly undecided: readonly OpenQuestion[];
  readonly promises: PromiseVerdicts;
}

const MOST_NAMED = 3;

type Check = (sites: readonly Site[], inspection: Inspection, tick: () => void) => void;

function atEach(
  check: (site: Site, inspection: Inspection) => void,
  isWanted: (site: Site) => boolean = () => true,
): Check {
  return (sites, inspection, tick) => {
    for (const site of sites) {
      tick();
      if (isWanted(site)) check(site, inspection);
    }
  };
}

const isRoot = ({ parent }: Site): boolean => parent === undefined;
const isBelowRoot = (site: Site): boolean => !isRoot(site);

/** One cause is reported once, by the first check that finds it. An open root comes before all that follows from it. */
const CHECKS: readonly Check[] = [
  atEach(checkSignedOut),
  atEach(checkOpenWrite, isRoot),
  atEach(checkAnyUser, isRoot),
  atEach(checkTakeover),
  atEach(checkDeletions),
  atEach(checkOpenWrite, isBelowRoot),
  checkSelfGrants,
  atEach(checkAnyUser, isBelowRoot),
  atEach(checkUnreadRole),
  (sites, inspection, tick) => checkRevocations('read', sites, inspection, tick),
  (sites, inspection, tick) => checkRevocations('write', sites, inspection, tick),
  atEach(checkNeverAllowed),
  checkEmails,
];

/** No request is taken to come before `now`. */
export function checkAccess(
  rules: RuleNode,
  prover: Prover,
  now: number,
  progress?: (done: number, total: number) => void,
): AccessReport {
  const inspection = new Inspection(rules, prover, now);
  const sites = sitesFrom(rootSite(rules));
  let done = 0;
  for (const check of CHECKS) check(sites, inspection, () => progress?.(done++, CHECKS.length * sites.length));
  const promises = checkPromises(inspection);
  return { problems: inspection.problems, undecided: inspection.undecided, promises };
}

/** Promises beside rules that deny everything would all hold, and say nothing. */
export function withNoRulesToCheck({ placed }: Promises): AccessReport {
  const problems = placed.slice(0, 1).map(
    ({ span }): Problem => ({
      severity: 'warning',
      code: 'unproved-promise',
      span,
      message: 'There are no read or write rules to hold the promises against, so none is proved.',
      help: `Name the rules too, as in \`rules-compile check rules.json ${span.source.name}\`.`,
    }),
  );
  return { problems, undecided: [], promises: new Map(placed.map(({ span }) => [fileAndLine(span), false])) };
}

/** The last line of `check`. Undefined if there is nothing to count. `remarks` say what the count leaves out. */
export function summarise(reports: readonly AccessReport[], remarks: readonly string[] = []): string | undefined {
  const verdicts = reports.flatMap(({ promises }) => [...promises]);
  const stated = new Set(verdicts.map(([at]) => at)).size;
  const unproved = new Set(verdicts.flatMap(([at, isProved]) => (isProved ? [] : [at]))).size;
  const proved = stated > 0 ? `${stated - unproved} of ${count(stated, 'promise')} proved.` : undefined;
  return [proved, ...remarks, summariseUndecided(reports)].filter(Boolean).join(' ') || undefined;
}

function summariseUndecided(reports: readonly AccessReport[]): string | undefined {
  const open = new Set(
    reports.flatMap(({ undecided }) => undecided).map(({ code, span }) => `${code} at ${fileAndLine(span)}`),
  );
  if (open.size === 0) return undefined;
  const shown = [...open].slice(0, MOST_NAMED);
  return `${count(open.size, 'question')} stayed undecided: ${shown.join(', ')}${open.size > shown.length ? ', ...' : '.'}`;
}

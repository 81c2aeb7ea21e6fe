// Being signed in must not be enough to delete or replace everything, or a place that other rules treat as one user's.
// Anybody can sign up, so `auth != null` keeps nobody out.

import type { Span } from '../diagnostics/source';
import { isCallerId, stepsTo, valueAddress } from '../lint/address';
import { comparedSides, testsIn } from '../lint/conditions';
import { ancestorsOf, type Site, sitesFrom } from '../lint/site';
import { RULE_KINDS } from '../rules/tree';
import { blame } from './blame';
import type { Inspection } from './inspection';
import { findHarm } from './open-write';
import { stranger } from './standing';
import { PASSES_ON } from './vocabulary';
import { extentOf, inOwnWords } from './wording';

export function checkAnyUser(site: Site, inspection: Inspection): void {
  if (inspection.isBlamed(site.node, 'open-write', 'takeover', 'self-grant', 'delete-skips-validate')) return;
  const harm = findHarm('any-user', site, inspection, stranger);
  if (!harm || (harm.isLimited && !harm.visit.data.node?.children)) return;
  const { found, visit, verb, isLimited } = harm;
  const { span, notes } = blame(site.root, visit, 'write');
  if (inspection.hasReported('open-write', [span])) return;
  const owner = site.parent && signOfOwner(site);
  inspection.report(
    {
      severity: !isLimited && (owner || !site.parent) ? 'warning' : 'advice',
      code: 'any-user',
      span,
      message: `Any signed-in user can ${verb} ${extentOf(site)}${owner ? ", even another user's" : ''}.`,
      notes: owner ? [...notes, { message: "this treats it as one user's", span: owner }] : notes,
      help: inOwnWords(
        site,
        'Anybody can sign up. Grant the write on each entry and to its owner, as in `auth != null && auth.uid == uid`. For others, use `create()`.',
        'Anybody can sign up. Grant the write on each entry and to its owner, as in `auth != null && auth.uid == $uid`. For others, add `!data.exists()`.',
      ),
      example: found.example,
    },
    site.node,
  );
}

/** A condition at, above or below the site that ties its key, or a field of it, to the caller. */
function signOfOwner(site: Site): Span | undefined {
  const steps = stepsTo(site);
  const ownWildcard = site.path.findLastIndex((key) => key.startsWith('$'));
  for (const other of [...ancestorsOf(site), ...sitesFrom(site)]) {
    for (const test of RULE_KINDS.flatMap((kind) => (other.node[kind] ? testsIn(other.node[kind].written) : []))) {
      const [, side] = comparedSides(test).find(([caller]) => isCallerId(caller)) ?? [];
      // Under a user's key, a further collection may be an inbox that others are meant to manage.
      const depth = side?.kind === 'variable' ? other.path.lastIndexOf(side.name) : -1;
      if (depth >= 0 && depth >= ownWildcard) return test.origin;
      const field = side && valueAddress(side, other)?.steps;
      const isInside = field && field.length >= steps.length && steps.every((step, at) => field[at] === step);
      if (isInside && !PASSES_ON.test(field.at(-1) ?? '')) return test.origin;
    }
  }
  return undefined;
}

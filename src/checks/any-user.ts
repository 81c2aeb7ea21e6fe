// Being signed in must not be enough to delete or replace everything, or a place that other rules treat as one user's.
// Anybody can sign up, so `auth != null` keeps nobody out.

import type { Span } from '../diagnostics/source';
import { isFixed, requiredChildren, stepsTo, valueAddress } from '../lint/address';
import { comparedSides, isUid } from '../rules/recognise';
import { ancestorsOf, type Site, sitesFrom } from '../rules/site';
import { isClosed, RULE_KINDS } from '../rules/tree';
import { blame } from './blame';
import { testsIn } from './conditions';
import type { Inspection } from './inspection';
import { findHarm } from './open-write';
import { stranger } from './standing';
import { OWNER_FIELD, PASSES_ON, ROLE, USER_KEY } from './vocabulary';
import { extentOf, inOwnWords } from './wording';

export function checkAnyUser(site: Site, inspection: Inspection): void {
  if (inspection.isBlamed(site.node, 'open-write', 'takeover', 'self-grant', 'delete-skips-validate')) return;
  const sign = site.parent && site.node.write && signOfOwner(site);
  // A record that names no owner is not another user's.
  const harm = findHarm('any-user', site, inspection, stranger, sign?.field);
  if (!harm || (harm.isLimited && !harm.visit.data.node?.children)) return;
  const { found, visit, verb, isLimited } = harm;
  const { span, notes } = blame(site.root, visit, 'write');
  if (inspection.hasReported('open-write', [span])) return;
  const owner = sign?.span;
  inspection.report(
    {
      severity: !isLimited && (owner || looksGuarded(site)) ? 'warning' : 'advice',
      code: 'any-user',
      span,
      message: `Any signed-in user can ${verb} ${extentOf(site)}${owner ? ", even another user's" : ''}.`,
      notes: owner ? [...notes, { message: "this treats it as one user's", span: owner }] : notes,
      help: inOwnWords(
        site,
        'Anybody can sign up. Grant the write on each entry and to its owner, as in `isCurrentUser(uid)`. For others, use `create()`.',
        'Anybody can sign up. Grant the write on each entry and to its owner, as in `auth != null && auth.uid == $uid`. For others, add `!data.exists()`.',
      ),
      example: found.example,
    },
    site.node,
  );
}

/** Whether the shape or the names show that the place is not for everybody: a whole collection, roles, or a user's record. */
export function looksGuarded({ parent, path, node }: Site): boolean {
  if (!parent || (node.wildcard && !isClosed(node))) return true;
  const isRecord = path.at(-1)?.startsWith('$') ?? false;
  const fields = isRecord ? [...node.children.keys(), ...(requiredChildren(node) ?? [])] : [];
  return (
    path.some((key) => ROLE.test(key)) ||
    USER_KEY.test(path.at(-1) ?? '') ||
    fields.some((key) => OWNER_FIELD.test(key))
  );
}

/** A condition at, above or below the site that ties its key, or a field of it, to the caller. */
export function signOfOwner(site: Site): { span: Span; field?: readonly string[] } | undefined {
  const steps = stepsTo(site);
  for (const other of [...ancestorsOf(site), ...sitesFrom(site)]) {
    for (const test of RULE_KINDS.flatMap((kind) => (other.node[kind] ? testsIn(other.node[kind].written) : []))) {
      // A key may also hold the uid among other things, as in `$chat.contains(auth.uid)`.
      const side =
        test.kind === 'call' && test.args.some(isUid)
          ? test.object
          : comparedSides(test).find(([caller]) => isUid(caller))?.[1];
      if (side?.kind === 'variable' && other.path.includes(side.name)) return { span: test.origin };
      const field = side && valueAddress(side, other)?.steps;
      const isInside = field && field.length >= steps.length && steps.every((step, at) => field[at] === step);
      if (!isInside || PASSES_ON.test(field.at(-1) ?? '')) continue;
      const below = field.slice(steps.length);
      return { span: test.origin, field: below.every(isFixed) ? below : [] };
    }
  }
  return undefined;
}

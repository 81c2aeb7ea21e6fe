// A write that can replace existing data must check the stored owner, not only the new one.
// Otherwise anyone can overwrite the data by naming themselves as its owner.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { chainOf, type Expr } from '../rules/expression';
import { simplify } from '../rules/simplify';
import { type Address, CALLER, isAtOrBelow } from './address';
import { anyoneCanMeet, comparedWithCaller, demands } from './atoms';
import { isGuarded, tiesDown } from './guards';
import { childSite, pointAt, type Site, type Subject, showSite } from './site';

/** A field such as `lastEditedBy` records who wrote, and is meant to change hands. */
const NOT_AN_OWNER = /^last|edit|updated|modif|changed/i;

export function* takeover({ site, kind, rule, clauses = [] }: Subject): Iterable<Fault> {
  if (kind !== 'write') return;
  for (const { atoms } of clauses) {
    if (demands(atoms, site, 'old', false) || demands(atoms, site, 'new', false)) continue;
    const found = ownerCheck(atoms, site) ?? validatedOwner(site);
    if (!found || NOT_AN_OWNER.test(found.owner.steps.at(-1) ?? '') || isGuarded(found.owner, site)) continue;
    if (atoms.some((atom) => atom !== found.check && (!anyoneCanMeet(atom, site) || tiesDown(atom, site, found.owner))))
      continue;
    yield {
      code: 'takeover',
      ...pointAt(rule, atoms, found.check),
      message: `Any user can overwrite what others stored at ${showSite(site)}: ${quote(found.check.origin)} checks only the value being written.`,
      help: 'Keep this check for `create()`, and for changes check the stored owner with `prior(this)` (in JSON rules, `data`).',
    };
  }
}

interface OwnerCheck {
  readonly check: Expr;
  readonly owner: Address;
}

function ownerCheck(conditions: readonly Expr[], site: Site): OwnerCheck | undefined {
  for (const check of conditions) {
    const owner = comparedWithCaller(check, site);
    if (owner?.time === 'new' && isAtOrBelow(owner, site) && !owner.steps.includes(CALLER)) return { check, owner };
  }
  return undefined;
}

/** The check may also stand in the validation of the record, or of one of its fields. */
function validatedOwner(site: Site): OwnerCheck | undefined {
  const fields = Array.from(site.node.children, ([key, node]) => childSite(site, key, node));
  return [site, ...fields]
    .map((at) => at.node.validate && ownerCheck(chainOf('&&', simplify(at.node.validate.written)), at))
    .find(Boolean);
}

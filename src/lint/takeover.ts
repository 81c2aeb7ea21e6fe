// A write that can replace existing data must check the stored owner, not only the new one.
// Otherwise anyone can overwrite the data by naming themselves as its owner.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { type Expr, someWithin } from '../rules/expression';
import type { RuleNode } from '../rules/tree';
import { CALLER, isAtOrBelow, nodesAlong } from './address';
import { anyoneCanMeet, comparedWithCaller, demands, isGuarded } from './atoms';
import { pointAt, type Subject, showSite } from './site';

export function* takeover({ site, kind, rule, clauses = [] }: Subject): Iterable<Fault> {
  if (kind !== 'write') return;
  for (const { atoms } of clauses) {
    const claim = atoms.find((atom) => comparedWithCaller(atom, site)?.time === 'new');
    const address = claim && comparedWithCaller(claim, site);
    if (!claim || !address || !isAtOrBelow(address, site) || address.steps.includes(CALLER)) continue;
    if (demands(atoms, site, 'old', false) || demands(atoms, site, 'new', false)) continue;
    if (atoms.some((atom) => atom !== claim && (!anyoneCanMeet(atom, site) || tiesToKey(atom)))) continue;
    if (nodesAlong(site.root, address.steps).some(protectsOwner)) continue;
    yield {
      code: 'takeover',
      ...pointAt(rule, atoms, claim),
      message: `Any user can overwrite what others stored at ${showSite(site)}: ${quote(claim.origin)} checks only the value being written.`,
      help: 'Keep this check for `create()`, and for changes check the stored owner with `prior(this)` (in JSON rules, `data`).',
    };
  }
}

/** An owner that must equal a key of the path cannot be chosen freely. */
function tiesToKey(expr: Expr): boolean {
  const isKey = (part: Expr): boolean => part.kind === 'variable' && part.name.startsWith('$');
  return someWithin(
    expr,
    (part) => part.kind === 'binary' && part.operator === '==' && (isKey(part.left) || isKey(part.right)),
  );
}

function protectsOwner(node: RuleNode): boolean {
  return isGuarded(node) || (node.validate !== undefined && tiesToKey(node.validate.expression));
}

// A write rule must not take a role from the data after the write, where that same rule lets the role be written.
// Otherwise anyone can give themselves the role in the very write that needs it.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { type Expr, isLiteral } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { type Address, CALLER, isAtOrBelow, isCallerId, nodesAlong, valueAddress } from './address';
import { anyoneCanMeet, demands, existence, sidesOf } from './atoms';
import { excludesValue, isGuarded } from './guards';
import { pointAt, type Site, type Subject, showSite } from './site';

const ROLE_WORDS = /admin|role|moderator|staff|super|manager|permission/i;

export function* selfGrant({ site, kind, rule, clauses = [] }: Subject): Iterable<Fault> {
  if (kind !== 'write') return;
  for (const { atoms } of clauses) {
    const roles = atoms.filter((atom) => isWritableRole(atom, atoms, site));
    const [role] = roles;
    if (!role || demands(atoms, site, 'new', false)) continue;
    const others = atoms.filter((atom) => !roles.includes(atom) && !anyoneCanMeet(atom, site));
    // With `auth.uid == $uid` beside it, the test is about the user's own record, which is seldom a role.
    if (others.length > 0 && !(ROLE_WORDS.test(printExpression(role)) && others.every(bindsCallerToKey))) continue;
    yield {
      code: 'self-grant',
      ...pointAt(rule, atoms, role),
      message: `Any user can give themselves this role: ${quote(role.origin)} looks at the data after the write, and this rule lets them write it under ${showSite(site)}.`,
      help: 'Look at the data before the write: use `prior(root)` or `prior(this)` (in JSON rules, `root` or `data`).',
    };
  }
}

function bindsCallerToKey(atom: Expr): boolean {
  return sidesOf(atom, '==').some(([caller, key]) => isCallerId(caller) && key.kind === 'variable');
}

function roleAddress(atom: Expr, site: Site): Address | undefined {
  const tested = existence(atom, site);
  if (tested) return tested.exists ? tested.address : undefined;
  if (atom.kind !== 'binary' || atom.operator === '!=') return undefined;
  const [stored, wanted] = atom.left.kind === 'literal' ? [atom.right, atom.left] : [atom.left, atom.right];
  const isLevel = atom.operator === '==' || atom.operator.startsWith(stored === atom.left ? '>' : '<');
  return isLevel && wanted.kind === 'literal' && !isLiteral(wanted, false) ? valueAddress(stored, site) : undefined;
}

function isWritableRole(atom: Expr, clause: readonly Expr[], site: Site): boolean {
  const address = roleAddress(atom, site);
  if (address?.time !== 'new' || !address.steps.includes(CALLER)) return false;
  // Whoever creates a group is meant to put themselves in it.
  if (isAtOrBelow(address, site) && demands(clause, site, 'old', false)) return false;
  if (sidesOf(atom, '==').some(([, wanted]) => excludesValue(address, wanted, site))) return false;
  return nodesAlong(site.root, address.steps).includes(site.node) && !isGuarded(address, site);
}

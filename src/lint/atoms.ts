import { type Expr, isLiteral, isVariable, someWithin } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { type Address, addressOf, below, isAtOrBelow, isCallerId, valueAddress } from './address';
import type { Site } from './site';

// What single conditions say, for the checks to share.

/** Both readings of `a == b`, or of `a != b`. */
export function sidesOf(atom: Expr, operator: '==' | '!='): [Expr, Expr][] {
  return atom.kind === 'binary' && atom.operator === operator
    ? [
        [atom.left, atom.right],
        [atom.right, atom.left],
      ]
    : [];
}

export function isSignedInTest(atom: Expr): boolean {
  return sidesOf(atom, '!=').some(([a, b]) => (isVariable(a, 'auth') || isCallerId(a)) && isLiteral(b, null));
}

export function mentionsAuth(expr: Expr): boolean {
  return someWithin(expr, (part) => isVariable(part, 'auth'));
}

function readsOldData(expr: Expr): boolean {
  return someWithin(expr, (part) => isVariable(part, 'data') || isVariable(part, 'root'));
}

/** `auth` or a member of it, at any depth. */
export function isClaim(expr: Expr): boolean {
  return expr.kind === 'member' || expr.kind === 'index' ? isClaim(expr.object) : isVariable(expr, 'auth');
}

/** For `stored == auth.uid`, the address of what is stored. */
export function comparedWithCaller(atom: Expr, site: Site): Address | undefined {
  const [stored] = sidesOf(atom, '==').find(([, other]) => isCallerId(other)) ?? [];
  return stored && valueAddress(stored, site);
}

/** What a condition says about something being stored or not. */
export function existence(atom: Expr, site: Site): { address: Address; exists: boolean } | undefined {
  const test = atom.kind === 'unary' ? atom.operand : atom;
  if (test.kind !== 'call' || (test.method !== 'exists' && test.method !== 'hasChild')) return undefined;
  const base = addressOf(test.object, site);
  const [key] = test.args;
  return base && { address: key ? below(base, key, site) : base, exists: test === atom };
}

/** Whether the condition only asks if the rule's own place is filled, as those of `create()` and `update()` do. */
export function ownExistence(atom: Expr, site: Site): { time: Address['time']; exists: boolean } | undefined {
  const found = existence(atom, site);
  const isHere = found && found.address.steps.length === site.path.length && isAtOrBelow(found.address, site);
  return isHere ? { time: found.address.time, exists: found.exists } : undefined;
}

export function demands(atoms: readonly Expr[], site: Site, time: Address['time'], exists: boolean): boolean {
  return atoms.some((atom) => {
    const found = ownExistence(atom, site);
    return found?.time === time && found.exists === exists;
  });
}

/** Claims that users give themselves when they sign up. */
const PROFILE_CLAIMS = new Set(['email', 'name', 'phone_number', 'picture'].map((name) => `auth.token.${name}`));

/** Whether an ordinary user can meet the condition: by choosing what to write, by having an account, or by not being banned. */
export function anyoneCanMeet(atom: Expr, site: Site): boolean {
  if (isSignedInTest(atom) || ownExistence(atom, site) || !(mentionsAuth(atom) || readsOldData(atom))) return true;
  const tested = existence(atom, site);
  if (tested) return !isAtOrBelow(tested.address, site) && !(tested.exists && mentionsAuth(atom));
  const isVerified = ([claim, value]: [Expr, Expr]): boolean =>
    claim.kind === 'member' && claim.name === 'email_verified' && isLiteral(value, true);
  const isExclusion = ([side, value]: [Expr, Expr]): boolean =>
    mentionsAuth(side) && value.kind === 'literal' && value.value !== null;
  const hasProfile = ([claim, value]: [Expr, Expr]): boolean =>
    isLiteral(value, null) && PROFILE_CLAIMS.has(printExpression(claim));
  return (
    sidesOf(atom, '==').some(isVerified) || sidesOf(atom, '!=').some((sides) => isExclusion(sides) || hasProfile(sides))
  );
}

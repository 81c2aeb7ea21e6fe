// A rule that looks at the caller must not pass for a signed-out one by accident.
// For that caller `auth.uid` and every claim are null, which equals an absent value and differs from all others.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { type Expr, isLiteral, isVariable } from '../rules/expression';
import { type Address, isCallerId, nodesAlong, requiredChildren, sharedSteps, stepsTo, valueAddress } from './address';
import { demands, existence, isClaim, sidesOf } from './atoms';
import { ancestorsOf, pointAt, type Subject, showSite } from './site';
import { mayBeFalseSignedOut, mayHoldSignedOut } from './without-auth';

export function* signedOut(subject: Subject): Iterable<Fault> {
  const { site, kind, rule, clauses = [] } = subject;
  const isPublic = ancestorsOf(site).some(({ node: { [kind]: above } }) => above && isLiteral(above.expression, true));
  const validationStopsIt = kind === 'write' && site.node.validate && !mayHoldSignedOut(site.node.validate.expression);
  if (isPublic || validationStopsIt) return;
  for (const { atoms, passedOver } of clauses) {
    if (!atoms.every(mayHoldSignedOut) || !passedOver.every(mayBeFalseSignedOut) || atoms.some(asksForSignedOut))
      continue;
    const compared = atoms.filter((atom) =>
      sidesOf(atom, '==').some(([claim, other]) => isClaim(claim) && other.kind === 'call'),
    );
    if (compared.some((atom) => !mayBeAbsent(atom, atoms, subject))) continue;
    const culprit = compared[0] ?? atoms.find(isNegativeClaim);
    if (!culprit) continue;
    const reason = compared[0]
      ? 'is true when nothing is stored there, as both sides are null'
      : 'is true when there are no claims at all';
    yield {
      code: 'signed-out',
      ...pointAt(rule, atoms, culprit),
      message: `A signed-out caller can ${kind} ${showSite(site)}: ${quote(culprit.origin)} ${reason}.`,
      help: 'Put `auth != null &&` before it.',
    };
  }
}

function asksForSignedOut(atom: Expr): boolean {
  return sidesOf(atom, '==').some(([a, b]) => (isVariable(a, 'auth') || isCallerId(a)) && isLiteral(b, null));
}

function isNegativeClaim(atom: Expr): boolean {
  return (
    sidesOf(atom, '!=').some(([side]) => isClaim(side)) ||
    sidesOf(atom, '==').some(([a, b]) => isClaim(a) && isLiteral(b, null))
  );
}

/** Whether the stored side of a comparison can be absent while the request does something. */
function mayBeAbsent(comparison: Expr, clause: readonly Expr[], { site, kind }: Subject): boolean {
  const address = sidesOf(comparison, '==')
    .map(([side]) => valueAddress(side, site))
    .find(Boolean);
  if (!address) return false;
  const present: Address[] = clause.flatMap((atom) => {
    const found = existence(atom, site);
    if (found) return found.exists ? [found.address] : [];
    return atom.kind === 'call' && atom.method === 'isString'
      ? (valueAddress({ ...atom, method: 'val' }, site) ?? [])
      : [];
  });
  // Reading nothing and creating nothing are harmless.
  if (kind === 'read') present.push({ time: 'old', steps: stepsTo(site) });
  else if (demands(clause, site, 'old', false)) present.push({ time: 'new', steps: stepsTo(site) });
  const nodes = nodesAlong(site.root, address.steps);
  const isRequired = (step: string, depth: number): boolean => {
    const node = nodes[depth];
    return node !== undefined && (requiredChildren(node)?.includes(step) ?? false);
  };
  return !present.some(({ time, steps }) => {
    const shared = sharedSteps(address.steps, steps);
    return time === address.time && address.steps.every((step, depth) => depth < shared || isRequired(step, depth));
  });
}

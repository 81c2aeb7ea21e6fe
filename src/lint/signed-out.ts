// A rule that looks at the caller must not pass for a signed-out one by accident.
// For that caller `auth.uid` and every claim are null, which equals an absent value and differs from all others.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { chainOf, type Expr, isLiteral, isVariable } from '../rules/expression';
import type { RuleNode } from '../rules/tree';
import {
  type Address,
  addressOf,
  isAtOrBelow,
  isCallerId,
  nodesAlong,
  requiredChildren,
  sharedSteps,
  stepsTo,
  valueAddress,
} from './address';
import { demands, existence, isClaim, sidesOf } from './atoms';
import { ancestorsOf, pointAt, type Subject, showSite } from './site';
import { mayBeFalseSignedOut, mayHoldSignedOut } from './without-auth';

const SIGN_IN = 'Put `auth != null &&` before it.';

const ACCIDENTS = {
  absent: { reason: 'is true when nothing is stored there, as both sides are null', help: SIGN_IN },
  noClaims: { reason: 'is true when there are no claims at all', help: SIGN_IN },
  deleted: {
    reason: 'looks at the data after the deletion, so both sides are null',
    help: `Look at the stored data with \`prior(this)\` (in JSON rules, \`data\`). ${SIGN_IN}`,
  },
};

export function* signedOut(subject: Subject): Iterable<Fault> {
  const { site, kind, rule, clauses = [] } = subject;
  const isPublic = ancestorsOf(site).some(({ node: { [kind]: above } }) => above && isLiteral(above.expression, true));
  if (isPublic) return;
  // Validation does not run on a deletion.
  const canOnlyDelete = kind === 'write' && refusesSignedOut(site.node);
  for (const { atoms, passedOver } of clauses) {
    if (!atoms.every(mayHoldSignedOut) || !passedOver.every(mayBeFalseSignedOut) || atoms.some(asksForSignedOut))
      continue;
    const compared = atoms.filter((atom) =>
      sidesOf(atom, '==').some(([claim, other]) => isClaim(claim) && other.kind === 'call'),
    );
    const stored = compared.flatMap((atom) => sidesOf(atom, '==').flatMap(([side]) => valueAddress(side, site) ?? []));
    if (stored.length < compared.length || !canTakeEffect(stored, atoms, subject, canOnlyDelete)) continue;
    const culprit = compared[0] ?? atoms.find(isNegativeClaim);
    if (!culprit) continue;
    const [address] = stored;
    const isDeleted = address?.time === 'new' && isAtOrBelow(address, site) && demands(atoms, site, 'new', false);
    const { reason, help } = ACCIDENTS[isDeleted ? 'deleted' : address ? 'absent' : 'noClaims'];
    yield {
      code: 'signed-out',
      ...pointAt(rule, atoms, culprit),
      message: `A signed-out caller can ${isDeleted ? 'delete' : kind} ${showSite(site)}: ${quote(culprit.origin)} ${reason}.`,
      help,
    };
  }
}

function refusesSignedOut({ validate }: RuleNode): boolean {
  if (!validate) return false;
  // A value that is being validated is never null.
  const isWritten = (side: Expr): boolean =>
    side.kind === 'call' && side.method === 'val' && isVariable(side.object, 'newData');
  return (
    !mayHoldSignedOut(validate.expression) ||
    chainOf('&&', validate.expression).some((atom) =>
      sidesOf(atom, '==').some(([claim, other]) => isClaim(claim) && isWritten(other)),
    )
  );
}

function canCreate(node: RuleNode | undefined): boolean {
  if (!node) return true;
  return !refusesSignedOut(node) && (requiredChildren(node) ?? []).every((key) => canCreate(node.children.get(key)));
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

/** Whether a request can read or change something while nothing is stored at any of the addresses. */
function canTakeEffect(
  absent: readonly Address[],
  clause: readonly Expr[],
  { site, kind }: Subject,
  canOnlyDelete: boolean,
): boolean {
  const present: Address[] = clause.flatMap((atom) => {
    const found = existence(atom, site);
    if (found) return found.exists ? [found.address] : [];
    return atom.kind === 'call' && atom.method === 'isString' ? (addressOf(atom.object, site) ?? []) : [];
  });
  const contradicts = (known: Address): boolean => absent.some((address) => follows(address, known, site.root));
  const mayExist = (time: Address['time']): boolean =>
    !demands(clause, site, time, false) && !contradicts({ time, steps: stepsTo(site) });
  if (present.some(contradicts)) return false;
  if (kind === 'read') return mayExist('old');
  if (canOnlyDelete) return mayExist('old') && !demands(clause, site, 'new', true);
  return mayExist('old') || (mayExist('new') && canCreate(site.node));
}

/** Whether something is stored at `address` whenever something is stored at `known`. */
function follows(address: Address, known: Address, root: RuleNode): boolean {
  const nodes = nodesAlong(root, address.steps);
  const shared = sharedSteps(address.steps, known.steps);
  const isRequired = (step: string, depth: number): boolean => {
    const node = nodes[depth];
    return depth < shared || (node !== undefined && (requiredChildren(node)?.includes(step) ?? false));
  };
  return address.time === known.time && address.steps.every(isRequired);
}

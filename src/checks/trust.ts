// Finds the conditions that look the caller up in the database.

import { type Address, addressOf, CALLER, isFixed, sharedSteps, stepsTo, valueAddress } from '../lint/address';
import { call, type Expr, stringOf } from '../rules/expression';
import { comparedSides, isUid } from '../rules/recognise';
import type { Site } from '../rules/site';
import { RULE_KINDS, type RuleKind } from '../rules/tree';
import { snapshotsIn, testsIn, wordsIn } from './conditions';
import { PRIVILEGE } from './vocabulary';

/** A condition that looks the caller up in the database. */
export interface Trust {
  readonly site: Site;
  readonly kind: RuleKind;
  readonly test: Expr;
  /** Where the role is kept. */
  readonly snapshot: Expr;
  readonly address: Address;
  /** The stored value is compared with the caller's uid, and not found under it. */
  readonly isIdentity: boolean;
  readonly isPrivilege: boolean;
}

export function trustsAt(site: Site): Trust[] {
  return RULE_KINDS.flatMap((kind) => {
    const rule = site.node[kind];
    return (rule?.text.includes('auth') ? testsIn(rule.written) : []).flatMap((test): Trust[] => {
      const [, named] = comparedSides(test).find(([side]) => isUid(side)) ?? [];
      const isOwnValue = (address: Address): boolean =>
        address.time === 'new' && sharedSteps(stepsTo(site), address.steps) === site.path.length;
      const identity = named?.kind === 'call' && valueAddress(named, site) ? [named.object] : [];
      const child =
        test.kind === 'call' && test.method === 'hasChild' ? [call(test.object, 'child', test.origin, test.args)] : [];
      for (const snapshot of [...identity, ...child, ...snapshotsIn(test)]) {
        const address = byAnyName(addressOf(snapshot, site));
        const isIdentity = identity.includes(snapshot);
        // Who owns the new value is for `takeover` to judge.
        if (!address || (isIdentity ? isOwnValue(address) : !address.steps.includes(CALLER))) continue;
        const opensAll = !site.parent && kind !== 'validate';
        const isPrivilege = opensAll || looksPrivileged(address, test);
        return [{ site, kind, test, snapshot, address, isIdentity, isPrivilege }];
      }
      return [];
    });
  });
}

function looksPrivileged({ steps }: Address, test: Expr): boolean {
  const values = comparedSides(test).flatMap(([side]) => stringOf(side) ?? []);
  // Inside one record, such as a game, a `role` is only as much of a privilege as its value.
  const isPart = values.length > 0 && !steps.slice(0, Math.max(0, steps.indexOf(CALLER))).every(isFixed);
  return (isPart ? values : [...steps.filter(isFixed), ...wordsIn(test)]).some((word) => PRIVILEGE.test(word));
}

/** A key made from the caller's email address stands for them, as their uid does. */
function byAnyName(address: Address | undefined): Address | undefined {
  const steps = address?.steps.map((step) => (/^#auth\.token\.email\b/.test(step) ? CALLER : step));
  return address && steps && { ...address, steps };
}

export function describeRole({ address, site, snapshot }: Trust): string {
  const name = (step: string): string =>
    step === CALLER
      ? '$auth.uid'
      : step.startsWith('$')
        ? (site.path[Number(step.slice(1))] ?? '*')
        : isFixed(step)
          ? step
          : '*';
  const isByEmail = !addressOf(snapshot, site)?.steps.includes(CALLER);
  return `/${address.steps.map(name).join('/')}`.replace('$auth.uid', isByEmail ? '<their email>' : '<their uid>');
}

/** The record, such as a room, that a role is for. Undefined if it holds for the whole database. */
export function recordAbove<Place extends { readonly parent: Place | undefined }>(
  role: Place,
  { steps }: Address,
): Place | undefined {
  const own = steps.indexOf(CALLER);
  const depth = steps.findLastIndex((step, at) => !isFixed(step) && (own < 0 || at < own));
  let record: Place | undefined = role;
  for (let level = steps.length - 1; level > depth; level--) record = record?.parent;
  return depth < 0 ? undefined : record;
}

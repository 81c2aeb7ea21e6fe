// The parts from which checks build the conditions that mend their holes.

import { isAboutCaller } from '../../access/audience';
import type { Demand, Test } from '../../access/demands';
import type { Way } from '../../access/model';
import { identityOf } from '../../access/situation';
import { uidAt } from '../../rules/address';
import { binary, type Expr, join, literal, variable } from '../../rules/expression';
import { type Site, showSite } from '../../rules/site';
import { chainOf, mentions, someWithin } from '../../rules/walk';
import type { Change } from '../../simulate/change';
import type { Guard } from '../check';
import { beforehand, conditionOf, not, Place } from './attack';
import { addressesOf, hurdlesOf, needsPower } from './callers';
import { blame, branchOf } from './holes';
import { keyOwnerOf, ownerFieldsOf, recordOf, recordsAround } from './ownership';
import { spell } from './spell';
import type { Survey } from './survey';

export function either(first: Expr, ...others: Expr[]): Expr {
  const alternatives = [first, ...others].flatMap((each) => chainOf('||', each));
  return join('||', [...new Map(alternatives.map((each) => [identityOf(each), each])).values()], first.origin);
}

export function isSignedIn({ node: { origin } }: Site): Expr {
  return binary('!=', variable('auth', origin), literal(null, origin), origin);
}

export function isCaller(value: Expr): Expr {
  return binary('==', value, uidAt(value.origin), value.origin);
}

/** A signed-out caller has a null uid, which equals whatever is missing. */
export function ofUser(way: Way, condition: Expr): Expr {
  return way.caller === 'signed in' ? condition : join('&&', [isSignedIn(way.grant), condition], condition.origin);
}

/** That the caller is one of those whose the stored site is. Undefined if neither rules nor names show anybody. */
export function isOwner(site: Site, survey: Survey): Expr | undefined {
  const keys = recordsAround(site).flatMap((record) =>
    keyOwnerOf(record, survey) ? Place.of(record).keys.slice(-1) : [],
  );
  const fields = [...new Set([...recordsAround(site), recordOf(site)])].flatMap((record) =>
    ownerFieldsOf(record, survey).map((field) =>
      Place.of(record)
        .child(...field.keys)
        .asks('old', 'val'),
    ),
  );
  const [first, ...others] = [
    ...keys.map((key) => binary('==', uidAt(key.origin), key, key.origin)),
    ...fields.map(isCaller),
  ];
  return first && either(first, ...others);
}

/** That the record lies under the caller's own key, as a message does in their inbox. */
export function keepersOf(record: Site, survey: Survey): Expr[] {
  return recordsAround(record)
    .filter((outer) => outer !== record && keyOwnerOf(outer, survey)?.test)
    .flatMap((outer) => Place.of(outer).keys.slice(-1).map(isCaller));
}

/** What each way to read the site asks of its caller, if one of its hurdles is of the wanted kind. */
export function readersOf(site: Site, survey: Survey, isWanted: (hurdle: Demand) => boolean): Expr[] {
  return survey.model
    .waysIn(site, 'read')
    .map(hurdlesOf)
    .filter((hurdles) => hurdles.some(isWanted) && !hurdles.some((hurdle) => mentions(conditionOf(hurdle), 'query')))
    .map((hurdles) => join('&&', hurdles.map(conditionOf), site.node.origin));
}

/** Whether the branch of the way grants that kind of write to the site too. */
export function alsoGrants(way: Way, site: Site, change: Change, survey: Survey): boolean {
  // A test of a field's new value may be one of several that the same caller can choose from.
  const isOfField = (test: Test): boolean =>
    !isAboutCaller(test) &&
    addressesOf(test).some(({ time, keys }) => time === 'new' && keys.length > site.path.length);
  const branch = branchOf(way, 'write', survey).filter((test) => !test.origin.implied && !isOfField(test));
  return survey
    .waysTo(site, change)
    .some((other) => other.grant === way.grant && branch.every(({ origin }) => other.spans.includes(origin)));
}

/** The condition, asked only where the site holds something already. */
export function unlessNew(way: Way, site: Site, condition: Expr, survey: Survey): Expr {
  return alsoGrants(way, site, 'create', survey)
    ? either(not(Place.of(site).asks('old', 'exists')), condition)
    : condition;
}

/** The condition, asked only where the site is not deleted. */
export function unlessGone(way: Way, site: Site, condition: Expr, survey: Survey): Expr {
  return alsoGrants(way, site, 'delete', survey)
    ? either(not(Place.of(site).asks('new', 'exists')), condition)
    : condition;
}

export function stays(field: Place): Expr {
  const fresh = field.asks('new', 'val');
  return binary('==', fresh, field.asks('old', 'val'), fresh.origin);
}

/** The field takes none of the values that it does not have already. */
export function takesNoneOf(field: Place, values: readonly (string | number | boolean)[]): Expr {
  const others = [...new Set(values)].map((value) => field.is('new', value, '!='));
  return either(join('&&', others, field.asks('new', 'val').origin), stays(field));
}

export function onWrite(way: Way, purpose: string, condition: Expr): Guard {
  return { way, kind: 'write', purpose, condition };
}

/** Undefined if the condition cannot be written at the rule that grants the way. */
export function codeOf(
  { way, kind, condition, validated }: Omit<Guard, 'purpose'>,
  survey: Survey,
): string | undefined {
  const statement = validated?.node.origin ?? blame(way, kind, survey).span;
  return spell(condition, { site: validated ?? way.grant, kind, statement });
}

export function usable(guards: readonly Guard[] | undefined, survey: Survey): Guard[] {
  return (guards ?? [])
    .map((guard) => sparingPower(guard, survey))
    .filter((guard) => codeOf(guard, survey) !== undefined);
}

/** Whom the validation beside the rule lets through for their power, the guard lets through too. */
function sparingPower(guard: Guard, survey: Survey): Guard {
  const { way, kind, condition } = guard;
  const powers = survey
    .testsAt(way.grant, 'validate')
    .filter((test) => needsPower(test) && !someWithin(condition, ({ origin }) => origin === test.origin));
  const isAboutPower = guard.leadsRule || guard.atTest || guard.replacement || way.demands.some(needsPower);
  return kind === 'read' || isAboutPower
    ? guard
    : { ...guard, condition: either(condition, ...powers.map((test) => beforehand(conditionOf(test)))) };
}

export function helpFrom(guard: Guard, survey: Survey): string {
  return `${guard.purpose}, with \`${codeOf(guard, survey)}\`${guard.validated ? ` in the validation of ${showSite(guard.validated)}` : ''}.`;
}

/** Help for a rule that is too open. It shows code only if the rules or their names say whose the place is. */
export function grantToOwner(way: Way, kind: 'read' | 'write', survey: Survey): string {
  const site = way.grant;
  const stored = isOwner(site, survey);
  const isByField = kind === 'write' && !recordsAround(site).some((record) => keyOwnerOf(record, survey));
  const owner = stored && isByField && site === recordOf(site) ? unlessNew(way, site, stored, survey) : stored;
  const code = owner && codeOf({ way, kind, condition: join('&&', [isSignedIn(site), owner], owner.origin) }, survey);
  if (code) return `If only its owner should ${kind} it, test \`${code}\`.`;
  const entry = survey.entryOf(site);
  if (!site.parent) return `Take the rule off the root, and say for each place who may ${kind} it.`;
  if (!entry) return `Decide who may ${kind} it, and test for them.`;
  const [field] = ownerFieldsOf(entry, survey).map(({ keys }) => keys.join('/') || 'value');
  const whom = keyOwnerOf(entry, survey)
    ? 'the user whose key it is'
    : field
      ? `the user in its ${field}`
      : 'those whom it is for';
  return `Move the rule down to /${entry.path.join('/')}, and grant it there to ${whom}.`;
}

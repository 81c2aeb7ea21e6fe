// What users can set in their own records that no rule takes for a role, but that the app or its server most likely trusts.

import { literalEquality } from '../../access/demands';
import { factOf } from '../../access/facts';
import type { Way } from '../../access/model';
import { keysOfSite, uidAt } from '../../rules/address';
import { binary, stringOf } from '../../rules/expression';
import { type Site, showSite } from '../../rules/site';
import type { Candidate, Guard } from '../check';
import { attack, Place } from './attack';
import { hurdlesOf, isHurdle, isMembership, needsPower, ownKeyIn, testsOf } from './callers';
import { onWrite, takesNoneOf } from './guards';
import { blame, harmOf } from './holes';
import { needsSecret } from './intent';
import * as names from './names';
import { isEntry, keyOwnerOf, ownerFieldsOf, recordsAround } from './ownership';
import type { Mention, Survey } from './survey';

type Value = string | number | boolean;

function mentionsOfField(record: Site, keys: readonly string[], survey: Survey): Mention[] {
  const depth = record.path.length;
  return survey
    .mentionsOf(record)
    .filter(({ address }) => keys.every((key, at) => stringOf(address.keys[depth + at]) === key));
}

/** The texts that the rules compare it with. */
function valuesIn(mentions: readonly Mention[]): string[] {
  return mentions.flatMap(({ test: { expr } }) => {
    if (expr.kind === 'binary') return stringOf(expr.right) ?? [];
    const [pattern] = expr.kind === 'call' ? expr.args : [];
    return (pattern?.kind === 'pattern' && pattern.body.match(/[A-Za-z_]+/g)) || [];
  });
}

export function textsComparedWith(record: Site, keys: readonly string[], survey: Survey): string[] {
  return valuesIn(mentionsOfField(record, keys, survey));
}

/** The ways to write the record, or that one field of it, in which `isOwners` finds its own user. A repair keeps the `reserved` values from them. */
function* settings(
  record: Site,
  keys: readonly string[],
  value: Value,
  survey: Survey,
  isOwners: (way: Way) => boolean,
  reserved: readonly Value[],
): Iterable<Pick<Candidate, 'span' | 'plots' | 'harm' | 'route' | 'topic' | 'cause' | 'guards'>> {
  const field = Place.of(record).child(...keys);
  const key = keysOfSite(record).at(-1);
  const isUsers = recordsAround(record).length === 1 && (keyOwnerOf(record, survey) !== undefined || keys.length === 0);
  const given = key && isUsers ? [binary('==', key, uidAt(key.origin), key.origin)] : [];
  const own = keys.flatMap((name) => survey.childOf(record, name) ?? []).filter(({ node }) => node.write);
  for (const site of [record, ...own])
    for (const action of ['update', 'create'] as const)
      for (const way of survey.waysTo(site, action).filter((each) => each.caller !== 'signed out' && isOwners(each))) {
        if (way.demands.some(needsPower) || needsSecret(way, site, survey)) continue;
        const more = {
          given,
          needs: [field.is('new', value)],
          unmet: [field.is('old', value), ...(typeof value === 'number' ? [field.is('old', value, '>')] : [])],
        };
        const guard: Guard = {
          ...onWrite(way, 'Keep users from setting it themselves', takesNoneOf(field, reserved)),
          ends: value === true && way.grant.path.length >= field.keys.length ? 'create' : undefined,
        };
        yield {
          span: blame(way, 'write', survey).span,
          topic: [...record.path.map((step) => (step.startsWith('$') ? '#' : step)), ...keys].join('/'),
          cause: showSite(way.grant),
          harm: harmOf('a record', way),
          plots: [attack({ ...way, caller: 'signed in' }, site, action, survey, more)],
          route: { way, site: record, deed: 'create', mends: [] },
          guards: typeof value === 'number' ? [] : [guard],
        };
      }
}

/** A role or a paid feature under a user's own key, as in `/users/$uid/isAdmin` and `/admins/$uid`. */
export function* unreadRoles(survey: Survey): Iterable<Candidate> {
  const isOwners = (way: Way): boolean => hurdlesOf(way).every((hurdle) => ownKeyIn(hurdle) !== undefined);
  for (const record of survey.sites.filter((site) => isEntry(site) && recordsAround(site).length === 1)) {
    const list = record.path.at(-2) ?? '';
    const isRole = (name: string): boolean => names.isAdminFlag(name) || names.isRoleField(name);
    const fields = keyOwnerOf(record, survey)
      ? survey.fieldsOf(record).filter((name) => isRole(name) || names.isEntitlement(name))
      : [];
    for (const keys of isRole(list) ? [[]] : fields.map((field) => [field])) {
      const [name = list] = keys;
      const mentions = mentionsOfField(record, keys, survey);
      if (mentions.some(({ test }) => isHurdle(test) && factOf(test)?.kind === 'listed')) continue;
      const powers = valuesIn(mentions).filter(names.isPower);
      const [power] = powers;
      const values = names.isRoleField(name)
        ? [power ?? 'admin']
        : names.isAmount(name)
          ? [1000]
          : isRole(name)
            ? [true]
            : [true, 'premium'];
      for (const value of values)
        for (const setting of settings(record, keys, value, survey, isOwners, [value, ...powers]))
          yield {
            severity: power !== undefined || names.isAdminFlag(name) ? 'warning' : 'advice',
            ...setting,
            message: `A user can set their own ${[showSite(record), ...keys].join('/')} to ${JSON.stringify(value)}.`,
            help: 'No rule takes it for a role. If your app or server does, keep it where users cannot write.',
          };
    }
  }
}

/** Whoever makes a request or an order gives it the approval that is for somebody else to give. */
export function* ownApprovals(survey: Survey): Iterable<Candidate> {
  for (const record of survey.sites.filter(isEntry)) {
    const isMakers = (way: Way): boolean =>
      testsOf(way).some((test) => {
        const fact = test.outcome ? factOf(test) : undefined;
        const name = fact?.kind === 'named' ? stringOf(fact.address.keys.at(-1)) : record.path[ownKeyIn(test) ?? -1];
        const isProfile = fact?.kind === 'key' && recordsAround(record).length === 1;
        const isOnlyParty = fact?.kind === 'named' && ownerFieldsOf(record, survey).length === 1;
        return (
          name !== undefined && !isProfile && (isOnlyParty || names.isAuthorField(name)) && !names.isRecipient(name)
        );
      });
    const isRequest = record.path.some(names.isRequest);
    const hasOtherParty = (): boolean =>
      survey
        .waysTo(record, 'update')
        .some((way) => hurdlesOf(way).some((hurdle) => !isMembership(hurdle)) && !isMakers(way));
    for (const field of survey.fieldsOf(record).filter((name) => names.isStatusField(name) || names.isApproval(name))) {
      const mentions = mentionsOfField(record, [field], survey);
      const value =
        names.isApproval(field) ||
        (valuesIn(mentions).find(names.isApproval) ?? (isRequest && hasOtherParty() && 'accepted'));
      const isTrusted = mentions.some(
        ({ test, address }) =>
          test.outcome &&
          test.rule.kind !== 'validate' &&
          address.time === 'old' &&
          literalEquality(test)?.value === value,
      );
      for (const setting of value
        ? settings(record, [field], value, survey, isMakers, [value, ...valuesIn(mentions).filter(names.isApproval)])
        : [])
        yield {
          severity: isRequest || isTrusted || value === 'approved' ? 'warning' : 'advice',
          ...setting,
          message: `Whoever makes ${showSite(record)} can set its \`${field}\` to ${JSON.stringify(value)} themselves.`,
          help: `Let only the other party write that value, by a test in the validation of \`${field}\`.`,
        };
    }
  }
}

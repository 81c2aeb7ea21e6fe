// A user must not be able to write a role, an identity or an approval that others trust.
// They can do it in one write if the rule reads the role from the new data, and otherwise in two.

import { isAboutCaller } from '../access/audience';
import type { Demand } from '../access/demands';
import { factOf, isCallersKey } from '../access/facts';
import { kindOf } from '../access/model';
import { identityOf } from '../access/situation';
import { Spelling } from '../access/spelling';
import type { Note, Severity } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import type { Deed, Move, Plot } from '../prove/plot/plot';
import { VICTIM } from '../prove/plot/samples';
import { depthOfKey, keysOfSite, liesWithin, uidAt } from '../rules/address';
import { binary, type Expr, stringOf } from '../rules/expression';
import { isUid } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import type { Candidate, Check } from './check';
import {
  attack,
  beforehand,
  conditionOf,
  moveAlong,
  namedKeysIn,
  not,
  Place,
  plotOf,
  victimsAt,
} from './shared/attack';
import { addressesOf, hurdlesOf, isMembership, ownKeyIn } from './shared/callers';
import { blame, harmOf, WRITES } from './shared/holes';
import { needsEmptyList, needsSecret, needsSwitch } from './shared/intent';
import {
  isAdminFlag,
  isOrdinaryRole,
  isPersonalPlace,
  isPrivatePlace,
  isPrivilege,
  isWhereabouts,
} from './shared/names';
import { isCollection } from './shared/open-changes';
import { ownerOf, recordOf, recordsAround } from './shared/ownership';
import { privateDataIn } from './shared/privacy';
import { guardsOfRole, heldBeforehand } from './shared/role-guards';
import { patternOf, recordKeysOf, rolesIn, type Use, valueAskedBy, type Writer, writersOf } from './shared/roles';
import { sentenceFor } from './shared/sentences';
import type { Survey } from './shared/survey';
import { ownApprovals, unreadRoles } from './shared/unread-roles';
import { inOwnWords } from './shared/wording';

/** A role may have hundreds of uses, and one is enough to show what it opens. */
const MOST_USES_TRIED = 3;
/** Changing a field of a record that is there is the plainer attack. */
const CHANGES_OF_A_FIELD: readonly Deed[] = ['update', 'create'];

export const selfGrant: Check = {
  code: 'self-grant',
  summary: 'A user can write a role, an identity or an approval that others trust.',
  *query(survey) {
    const roles = rolesIn(survey);
    for (const uses of roles) {
      const notes = [...new Set(uses.map(({ test }) => test.origin))].map((span) => ({
        message: 'it is trusted here',
        span,
      }));
      const telling = uses.filter((use) => opensSomething(use, survey)).toSorted((a, b) => rankOf(a) - rankOf(b));
      const tried = telling.filter(
        (use, at) => telling.findIndex(({ site, test }) => site === use.site && test.id === use.test.id) === at,
      );
      const kinds = [false, true].map((wanted) => tried.filter((use) => mayBeChosen(use) === wanted));
      for (const use of kinds.flatMap((kind) => kind.slice(0, MOST_USES_TRIED)))
        for (const writer of writersOf(use, survey))
          if (!isLetInAnyway(use, writer, survey))
            yield { ...inTwoSteps(use, writer, notes, survey), guards: guardsOfRole(use, uses, writer, survey) };
      for (const use of uses) yield* inOneWrite(use, survey);
    }
    yield* unreadRoles(survey);
    yield* ownApprovals(survey);
  },
};

function opensSomething({ site, action, way, kind, test }: Use, survey: Survey): boolean {
  if (kind === 'privilege' || kind === 'ban') return true;
  const isBesideThePoint = (hurdle: Demand): boolean =>
    factOf(hurdle)?.kind === 'claim' || (ownKeyIn(hurdle) ?? 0) >= (recordsAround(site)[0]?.path.length ?? Infinity);
  // A user's own place is theirs already, and one half of a mutual friendship opens nothing.
  if (hurdlesOf(way).some((hurdle) => hurdle !== test && !isBesideThePoint(hurdle)) || needsSecret(way, site, survey))
    return false;
  if (kind !== 'profile') return true;
  // A profile must not be enough for what being signed in must not be enough for.
  if (action === 'read') return looksPrivate(site, survey);
  const isGuarded = ownerOf(site, survey) !== undefined || isCollection(site, survey);
  return action !== 'create' && isGuarded && !needsSwitch(way, recordOf(site), 'write');
}

function looksPrivate(site: Site, survey: Survey): boolean {
  return site.path.some(isWhereabouts) || privateDataIn(site, survey).some(({ isFromUsersToo }) => isFromUsersToo);
}

/** Whether what lets the user write the role gives them the same access by itself. */
function isLetInAnyway({ site, action, way }: Use, writer: Writer, survey: Survey): boolean {
  const held = hurdlesOf(writer.way).map((hurdle) => identityOf(writer.respell(conditionOf(hurdle))));
  const isMet = (demand: Demand): boolean =>
    demand.kind === 'survival' || demand.rule.kind === 'validate' || held.includes(identityOf(conditionOf(demand)));
  return survey.model
    .waysIn(site, action)
    .some((other) => other !== way && other.caller !== 'signed out' && other.demands.every(isMet));
}

/** A role such as `driver`, which users may be meant to choose when they sign up. */
function mayBeChosen(use: Use): boolean {
  const value = valueAskedBy(use);
  return use.kind === 'privilege' && !recordKeysOf(use.address) && typeof value === 'string' && !isPrivilege(value);
}

function isOrdinary(use: Use): boolean {
  return mayBeChosen(use) && isOrdinaryRole(String(valueAskedBy(use)));
}

/** The most telling use comes first. */
function rankOf(use: Use): number {
  const { site, action, test, address, way } = use;
  const guardsItself = keysOfSite(site).length > 0 && stringOf(address.keys[0]) === site.path[0];
  const isPrivate = site.path.some((key) => isPrivatePlace(key) || isPersonalPlace(key));
  return (
    16 * Number(isOrdinary(use)) +
    8 * Number(test.rule.kind === 'validate') +
    4 * (hurdlesOf(way).length - 1) +
    2 * Number(guardsItself) +
    (isPrivate ? -1 : Number(action === 'read'))
  );
}

function showRole({ address, site }: Use): string {
  const spelling = new Spelling(site).absolute();
  const show = (key: Expr): string =>
    isUid(key) ? '<their uid>' : isCallersKey(key) ? '<their key>' : spelling.path([key]);
  return `/${address.keys.map(show).join('/')}`;
}

/** The caller does not hold the role at the start, in a record that is there already. */
function startOf({ address, test, kind, site }: Use, isVacant = false): Pick<Move, 'given' | 'needs' | 'unmet'> {
  const [record, holds] = [recordKeysOf(address), beforehand(conditionOf(test))];
  if (kind === 'ban') return { given: [not(holds)], needs: [] };
  const isTaken = kind === 'seat' && !isVacant ? [new Place(address.keys, site).is('old', VICTIM)] : [];
  const hasRecord = record && isTaken.length === 0 ? [new Place(record, site).asks('old', 'hasChildren')] : [];
  return { given: [], needs: [...isTaken, ...hasRecord], unmet: kind === 'identity' ? [] : [holds] };
}

function inTwoSteps(use: Use, writer: Writer, notes: readonly Note[], survey: Survey): Candidate {
  const { site, action, way, address, kind } = use;
  const deed = action === 'update' ? 'overwrite' : action;
  const start = startOf(use, writer.change === 'create');
  const second = moveAlong(way, deed, Place.of(site), {
    needs: [...victimsAt(site, deed, way.demands, survey), ...namedKeysIn(address.keys, survey)],
  });
  const grant = survey.model.ruleAt(writer.way.grant, 'write');
  const firstAt = (depth: number, change: Deed): Plot => {
    const along = moveAlong(writer.way, change, new Place(writer.keys.slice(0, depth), site));
    const given = [...start.given, ...along.given.map(writer.respell)];
    const needs = [...start.needs, ...[...along.needs, ...(grant ? [grant] : [])].map(writer.respell)];
    return plotOf(site, 'signed in', [{ ...along, given, needs, unmet: start.unmet }, second], survey);
  };
  // The role may be a field of a record that has to be there, or be made with it.
  const holder = Math.max(writer.way.grant.path.length, address.keys.findIndex(isCallersKey) + 1);
  const plots =
    kind === 'ban'
      ? [firstAt(address.keys.length, 'delete'), firstAt(holder, 'update')]
      : kind === 'seat'
        ? [
            firstAt(
              Math.max(holder, recordKeysOf(address)?.length ?? 0),
              writer.change === 'create' && holder >= address.keys.length ? 'create' : 'update',
            ),
          ]
        : (holder < address.keys.length ? CHANGES_OF_A_FIELD : CHANGES_OF_A_FIELD.toReversed()).map((change) =>
            firstAt(holder, change),
          );
  const isOpenGroup =
    kind === 'membership' &&
    !site.path.some(isAdminFlag) &&
    !(action === 'read' && site.path.some((key) => isPrivatePlace(key) || isWhereabouts(key)));
  // The first user may have to set up the list.
  const isFirst =
    needsEmptyList(writer.way, holder) || (writer.change === 'create' && writer.site.path.length < holder);
  const severity: Severity = isOpenGroup || isFirst || isOrdinary(use) ? 'advice' : 'warning';
  const isOfOwnRecord = (demand: Demand): boolean =>
    ownKeyIn(demand) !== undefined ||
    (demand.rule.kind === 'validate' &&
      !isAboutCaller(demand) &&
      addressesOf(demand).every(({ keys }) => liesWithin(keys, writer.way.grant)));
  const { who, when } = sentenceFor(writer.way, writer.site, 'delete', isOfOwnRecord);
  const isWholePlace =
    writer.way.grant.path.length >= address.keys.length - 1 &&
    address.keys.slice(writer.way.grant.path.length).every((key) => stringOf(key) === undefined);
  return {
    severity,
    span: blame(writer.way, 'write', survey).span,
    topic: `${patternOf(address)}${mayBeChosen(use) ? ' by choice' : ''}`,
    cause: showSite(writer.way.grant),
    notes,
    message: `${who} can ${kind === 'ban' ? 'remove' : 'set'} ${showRole(use)} themselves${when}, and then ${action === 'read' ? 'read' : kind === 'profile' ? deed : 'write to'} ${showSite(site)}${hurdlesOf(way).length > 1 ? ', if they meet its other conditions' : ''}.`,
    help:
      kind === 'profile'
        ? `Anybody can create a profile, so having one keeps nobody out. Grant the ${kindOf(action)} to the owner of each entry.`
        : `${severity === 'advice' ? 'That is fine if anybody may choose it. If not, keep' : 'Keep'} it where users cannot write. A rule further down cannot take this grant back, so grant their other fields one by one.`,
    harm: harmOf(kind === 'privilege' ? 'a role' : 'private data', writer.way),
    plots,
    route: {
      way: writer.way,
      site: writer.way.grant.parent ? writer.way.grant : site,
      deed: 'update',
      mends: isWholePlace && kind !== 'seat' ? WRITES : [],
      isSequel: kind === 'seat',
    },
  };
}

/** The rule reads the role from the data after the write, at a place that the same write may set. */
function* inOneWrite(use: Use, survey: Survey): Iterable<Candidate> {
  const { site, action, way, test, address, kind } = use;
  if (address.time !== 'new' || action === 'read' || action === 'delete' || kind === 'seat' || kind === 'ban') return;
  const record = recordKeysOf(address);
  const ownDepth = address.keys.findIndex(isUid);
  const liesInSite = site.path.every((name, depth) => {
    const key = address.keys[depth];
    return key && (name.startsWith('$') ? depthOfKey(key) === depth || depth === ownDepth : stringOf(key) === name);
  });
  const others = hurdlesOf(way).filter((hurdle) => hurdle !== test);
  const isOwnEntry = kind !== 'privilege' && others.length > 0;
  const isFounding = action === 'create' && record !== undefined && record.length >= site.path.length;
  if (
    !liesInSite ||
    isOwnEntry ||
    isFounding ||
    needsSwitch(way, recordOf(site), 'read') ||
    needsSecret(way, site, survey)
  )
    return;
  if (!others.every((hurdle) => isMembership(hurdle) || ownKeyIn(hurdle) !== undefined)) return;
  const own = keysOfSite(site)[ownDepth];
  const given = own && depthOfKey(own) !== undefined ? [binary('==', own, uidAt(test.origin), test.origin)] : [];
  const { needs, unmet } = startOf(use);
  const asked = { ...way, demands: way.demands.filter((demand) => demand !== test) };
  const { who, when } = sentenceFor(asked, site, action);
  yield {
    severity: 'warning',
    ...blame(way, 'write', survey, test.origin),
    topic: patternOf(address),
    cause: patternOf(address),
    message: `${who} can write to ${showSite(site)}${when}, by setting ${showRole(use)} in the same request: ${quote(test.origin)} reads the data after the write.`,
    help: `Read ${showRole(use)} from ${inOwnWords(site, '`prior(root)`', '`root`')}, the data before the write, and decide how the first user is to get it.`,
    guards: heldBeforehand(use, survey),
    harm: harmOf(site.parent ? 'a role' : 'everything', asked),
    plots: [attack(asked, site, action, survey, { given, needs: [...needs, conditionOf(test)], unmet })],
    route: { way, site, deed: 'update', mends: WRITES },
  };
}

// Shows by replayed requests that a repair leaves the rightful uses of the changed rules as they were.

import { ACTIONS, type Action, kindOf, type Way } from '../access/model';
import { identityOf } from '../access/situation';
import type { Guard } from '../checks/check';
import { attack, moveAlong, not, Place, plotOf } from '../checks/shared/attack';
import { needsPower, readsKey } from '../checks/shared/callers';
import { isCaller } from '../checks/shared/guards';
import { branchOf } from '../checks/shared/holes';
import { isSlip } from '../checks/shared/intent';
import { isRecipient } from '../checks/shared/names';
import { isEntry, keyOwnerOf, ownerFieldsOf, recordsAround } from '../checks/shared/ownership';
import type { Survey } from '../checks/shared/survey';
import type { Example } from '../diagnostics/example';
import { contains } from '../diagnostics/source';
import { replay } from '../prove/examples/replay';
import type { Plot } from '../prove/plot/plot';
import { keysOfSite, liesWithin, type Time } from '../rules/address';
import { type Expr, literal } from '../rules/expression';
import { ancestorsOf, type Site, showSite, sitesFrom } from '../rules/site';
import type { Rule, RuleKind, RuleNode } from '../rules/tree';
import { mentions, rewrite } from '../rules/walk';

/** How many of the lists below a changed rule have their entries tried too. */
const MOST_ENTRIES = 3;

type Search = (plot: Plot) => Example | undefined;

interface Use {
  readonly site: Site;
  readonly action: Action;
  readonly way: Way;
}

export interface ChangedRule {
  /** In the old rules. */
  readonly site: Site;
  readonly kind: RuleKind;
  /** What it has become. */
  readonly rule: Rule | undefined;
}

/**
 * Each action through each branch is tried. Through a guarded branch the caller is the owner, and through any other
 * they are whoever that branch asks for. False too if there is no rightful use to show.
 */
export function keepsRightfulUse(
  changed: readonly ChangedRule[],
  guards: readonly Guard[],
  fresh: RuleNode,
  survey: Survey,
  search: Search,
): boolean {
  let isAnyShown = false;
  for (const use of changed.flatMap((rule) => usesOf(rule, survey))) {
    const verdict = keepsUse(use, guards, fresh, survey, search);
    if (verdict === false) return false;
    isAnyShown ||= verdict === true;
  }
  return isAnyShown;
}

/** Undefined if no example of the use was found. Often there is none, as for an admin who founds the list of admins. */
function keepsUse(
  use: Use,
  guards: readonly Guard[],
  fresh: RuleNode,
  survey: Survey,
  search: Search,
): boolean | undefined {
  const { site, action, way } = use;
  const [own = [], others = []] = [true, false].map((isOwn) =>
    distinct(guards.filter((guard) => isGuarded(way, guard, survey) === isOwn)),
  );
  if (own.some(({ ends }) => ends === action && site === way.grant)) return undefined;
  const passes = (loose: Plot): boolean | undefined => {
    const plot = action === 'create' ? loose : ofStoredPlace(loose, action === 'update' ? ['old', 'new'] : ['old']);
    const example = search(plot) ?? (action === 'update' ? search(withSpareField(plot)) : undefined);
    return example && replay(fresh, example)?.[0]?.allowed === true;
  };
  const conditionsOf = (some: readonly Guard[]): Expr[] =>
    some
      .filter(({ way: { grant }, validated }) =>
        validated ? liesWithin(keysOfSite(site), validated) : grant === way.grant,
      )
      .map(({ condition }) => condition);
  const given = [...own.flatMap(({ rightful = [] }) => rightful), ...conditionsOf(own)];
  // Where the caller cannot be every owner at once, they are whoever the guards ask for.
  const plainly =
    (own.length > 0 ? passes(ownersPlot(use, own, [], survey)) : undefined) ??
    passes(attack(way, site, action, survey, { given }));
  if (plainly === undefined) return undefined;
  // A value that the example chose freely, such as a role, may be the very one that is now refused.
  const withOtherValues = (some: readonly Guard[]): boolean =>
    some.length > 0 && passes(ownersPlot(use, some, conditionsOf(some), survey)) === true;
  // A guard must not catch a branch that it is not meant for, such as that of whoever may approve a request.
  const isCaught = (condition: Expr): boolean =>
    !given.map(identityOf).includes(identityOf(condition)) &&
    [{ needs: [not(condition)] }, { unmet: [condition] }].some(
      (more) => passes(attack(way, site, action, survey, { given, ...more })) === false,
    );
  return (
    (plainly || [own, ...own.map((guard) => [guard])].some(withOtherValues)) && !conditionsOf(others).some(isCaught)
  );
}

/** Several ways through one rule often have the same guard. */
function distinct(guards: readonly Guard[]): Guard[] {
  const nameOf = ({ way, validated, ends, condition, rightful = [] }: Guard): string =>
    [showSite(validated ?? way.grant), ends, ...[condition, ...rightful].map(identityOf)].join('\n');
  return [...new Map(guards.map((guard) => [nameOf(guard), guard])).values()];
}

/** The place is there already. An example is built from an empty database, where "unless it is new" would seem met. */
function ofStoredPlace(plot: Plot, times: readonly Time[]): Plot {
  const present = [...ancestorsOf(plot.site), plot.site].flatMap((site) =>
    times.map((time) => identityOf(Place.of(site).asks(time, 'exists'))),
  );
  const isAbsence = (part: Expr): boolean => part.kind === 'unary' && present.includes(identityOf(part.operand));
  const known = (conditions: readonly Expr[]): Expr[] =>
    conditions.map((condition) =>
      rewrite(condition, (part) => (isAbsence(part) ? literal(false, part.origin) : undefined)),
    );
  return {
    ...plot,
    moves: plot.moves.map((move) => ({ ...move, given: known(move.given), needs: known(move.needs) })),
  };
}

/** Where the rules name no field that may change, the update changes one that they do not name. */
function withSpareField(plot: Plot): Plot {
  const spare = Place.of(plot.site).child('note');
  const change = [spare.is('old', 'before'), spare.is('new', 'after')];
  return { ...plot, moves: plot.moves.map((move) => ({ ...move, needs: [...move.needs, ...change] })) };
}

/** The ways that go through the rule on purpose. */
function usesOf({ site: home, kind }: ChangedRule, survey: Survey): Use[] {
  const entries = kind === 'write' ? sitesFrom(home).slice(1).filter(isEntry).slice(0, MOST_ENTRIES) : [];
  const access = kind === 'read' ? kind : 'write';
  return [home, ...entries].flatMap((site) =>
    ACTIONS.filter((action) => kindOf(action) === access).flatMap((action) =>
      survey
        .waysTo(site, action)
        .filter((way) => (kind === 'validate' || way.grant === home) && !isSlip(way, access, survey))
        .map((way) => ({ site, action, way })),
    ),
  );
}

function isGuarded(way: Way, guard: Guard, survey: Survey): boolean {
  const edited = guard.atTest ?? guard.replacement;
  if (edited && way.spans.some((span) => contains(span, edited.span))) return true;
  const isSameRule = way.grant === guard.way.grant;
  if (guard.bindsAll && (isSameRule || guard.validated) && !way.demands.some(needsPower)) return true;
  return (
    isSameRule &&
    branchOf(guard.way, guard.kind, survey).every(({ origin }) => origin.implied || way.spans.includes(origin))
  );
}

function ownersPlot(
  { way, site, action }: Use,
  guards: readonly Guard[],
  conditions: readonly Expr[],
  survey: Survey,
): Plot {
  const given = recordsAround(site).flatMap((record) => {
    const times: Time[] =
      record !== site || action === 'read' || action === 'delete'
        ? ['old']
        : action === 'create'
          ? ['new']
          : ['old', 'new'];
    const fields = ownerFieldsOf(record, survey).filter(({ keys }) => !keys.some(isRecipient));
    const place = Place.of(record);
    const keys =
      keyOwnerOf(record, survey) && !way.demands.some((demand) => readsKey(demand, record.path.length - 1))
        ? place.keys.slice(-1)
        : [];
    return [
      ...keys,
      ...fields.flatMap((field) => times.map((time) => place.child(...field.keys).asks(time, 'val'))),
    ].map(isCaller);
  });
  const assumed = [
    ...guards.flatMap(({ rightful = [] }) => rightful),
    ...conditions.filter((each) => mentions(each, 'auth')),
  ];
  const needs = conditions.filter((each) => !mentions(each, 'auth'));
  return plotOf(
    site,
    'signed in',
    [moveAlong(way, action, Place.of(site), { given: [...assumed, ...given], needs })],
    survey,
  );
}

// Shows by replayed requests that a repair leaves the rightful uses of the changed rules as they were.

import { ACTIONS, type Action, kindOf, type Way } from '../access/model';
import type { Guard } from '../checks/check';
import { attack, moveAlong, Place, plotOf } from '../checks/shared/attack';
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
import { improvise } from '../prove/plot/improvise';
import type { Plot } from '../prove/plot/plot';
import { keysOfSite, liesWithin, type Time } from '../rules/address';
import type { Expr } from '../rules/expression';
import { type Site, sitesFrom } from '../rules/site';
import type { Rule, RuleKind, RuleNode } from '../rules/tree';
import { mentions } from '../rules/walk';

/** How many of the lists below a changed rule have their entries tried too. */
const MOST_ENTRIES = 3;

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
  now: number,
): boolean {
  const isAllowed = (example: Example | undefined): boolean =>
    example !== undefined && replay(fresh, example)?.[0]?.allowed === true;
  let isAnyShown = false;
  for (const { site, action, way } of changed.flatMap((rule) => usesOf(rule, survey))) {
    const own = guards.filter((guard) => isGuarded(way, guard, survey));
    if (own.some(({ ends }) => ends === action && site === way.grant)) continue;
    const example = improvise(
      own.length > 0 ? ownersPlot(way, site, action, own, [], survey) : attack(way, site, action, survey),
      now,
    );
    const conditionsHere = (some: readonly Guard[]): Expr[] =>
      some
        .filter(({ way: { grant }, validated }) =>
          validated ? liesWithin(keysOfSite(site), validated) : grant === way.grant,
        )
        .map(({ condition }) => condition);
    // A value that the example chose freely, such as a role, may be the very one that is now refused.
    const withOtherValues = (some: readonly Guard[]): boolean => {
      const needs = conditionsHere(some);
      return some.length > 0 && isAllowed(improvise(ownersPlot(way, site, action, some, needs, survey), now));
    };
    // With no example, it is no use of an owner's: founding the list of admins, say, or changing a value that is their uid.
    if (!example) continue;
    if (!isAllowed(example) && ![own, ...own.map((guard) => [guard])].some(withOtherValues)) return false;
    // A guard must not catch a branch that it is not meant for, such as that of whoever may approve a request.
    const isCaught = (condition: Expr): boolean => {
      const against = improvise(attack(way, site, action, survey, { unmet: [condition] }), now);
      return against !== undefined && !isAllowed(against);
    };
    if (own.length === 0 && conditionsHere(guards).some(isCaught)) return false;
    isAnyShown = true;
  }
  return isAnyShown;
}

/** The ways that go through the rule on purpose. */
function usesOf({ site: home, kind }: ChangedRule, survey: Survey): { site: Site; action: Action; way: Way }[] {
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
  way: Way,
  site: Site,
  action: Action,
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

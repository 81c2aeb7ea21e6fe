// Shows by replayed requests that a repair leaves the rightful uses of the changed rules as they were.

import { ACTIONS, type Action, kindOf, type Way } from '../access/model';
import type { Guard } from '../checks/check';
import { attack, moveAlong, Place, plotOf } from '../checks/shared/attack';
import { readsKey } from '../checks/shared/callers';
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
import type { Time } from '../rules/address';
import type { Expr } from '../rules/expression';
import { type Site, sitesFrom } from '../rules/site';
import type { Rule, RuleNode } from '../rules/tree';

/** How many of the lists below a changed rule have their entries tried too. */
const MOST_ENTRIES = 3;

export interface ChangedRule {
  /** In the old rules. */
  readonly site: Site;
  readonly kind: 'read' | 'write';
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
  for (const { site: grant, kind } of changed)
    for (const site of [
      grant,
      ...sitesFrom(grant)
        .slice(1)
        .filter((each) => isEntry(each) && kind === 'write')
        .slice(0, MOST_ENTRIES),
    ])
      for (const action of ACTIONS.filter((each) => kindOf(each) === kind))
        for (const way of survey
          .waysTo(site, action)
          .filter((each) => each.grant === grant && !isSlip(each, kind, survey))) {
          const own = guards.filter((guard) => guard.kind === kind && isGuarded(way, guard, survey));
          if (site === grant && own.some(({ ends }) => ends === action)) continue;
          const plotFor = (needs: readonly Expr[]): Plot =>
            own.length > 0 ? ownersPlot(way, site, action, own, needs, survey) : attack(way, site, action, survey);
          const example = improvise(plotFor([]), now);
          if (!example) continue;
          // A value that the example chose freely, such as a role, may be the very one that is now refused.
          const conditions = own.filter((guard) => guard.way.grant === grant).map(({ condition }) => condition);
          if (!isAllowed(example) && !(conditions.length > 0 && isAllowed(improvise(plotFor(conditions), now))))
            return false;
          isAnyShown = true;
        }
  return isAnyShown;
}

function isGuarded(way: Way, guard: Guard, survey: Survey): boolean {
  const edited = guard.atTest ?? guard.replacement;
  if (edited && way.spans.some((span) => contains(span, edited.span))) return true;
  const branch = branchOf(guard.way, guard.kind, survey);
  return way.grant === guard.way.grant && branch.every(({ origin }) => origin.implied || way.spans.includes(origin));
}

function ownersPlot(
  way: Way,
  site: Site,
  action: Action,
  guards: readonly Guard[],
  needs: readonly Expr[],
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
  const assumed = guards.flatMap(({ rightful = [] }) => rightful);
  return plotOf(
    site,
    'signed in',
    [moveAlong(way, action, Place.of(site), { given: [...assumed, ...given], needs })],
    survey,
  );
}

// What it means to gain access through a role: as demands on a question, and as tests of its example.

import type { Caller } from '../prove/encode/caller';
import { keysOf, type Path } from '../prove/encode/paths';
import type { Spot } from '../prove/encode/spot';
import type { Step } from '../prove/encode/step';
import { rulesetFor } from '../prove/examples/replay';
import type { Question } from '../prove/question';
import type { Site } from '../rules/site';
import { sameData } from '../simulate/change';
import type { SimulatedResult } from '../simulate/database';
import { type Visit, visitChild, visitRoot } from '../simulate/request';
import { Snapshot, setAt } from '../simulate/store';
import { type Action, grantOf, useOf, using, visitsAt } from './actions';
import { withOutcome } from './conditions';
import { recordAbove, type Trust } from './trust';

/** Demands that a role which belongs to some record is taken in one that exists. */
export function demandExistingRecord(
  question: Question,
  { address, isIdentity }: Trust,
  role: Path,
  caller: Caller,
): void {
  const { formula: f, make, start } = question;
  const record = recordAbove(role, address);
  if (record) f.demand(make.exists(start.at(record)));
  if (isIdentity) f.demand(f.and(make.is(start.at(role), 'string'), f.not(make.equal(start.at(role), caller.uid))));
}

/** Demands that the role is looked up at the same place as it would have been at the start. */
export function demandSameRole(question: Question, { snapshot }: Trust, spot: Spot, role: Path, caller: Caller): void {
  const { formula: f, start } = question;
  const earlier = keysOf(question.suppose(caller, start).snapshot(snapshot, spot)?.path ?? role);
  f.demand(f.all(keysOf(role).map((key, depth) => f.equal(key, earlier[depth] ?? key))));
}

export function demandOthersPlace({ formula: f }: Question, spot: Spot, caller: Caller): void {
  for (let at: Spot | undefined = spot; at?.path.key; at = at.parent)
    f.demand(f.not(f.equal(at.path.key, caller.uid.text)));
}

/** Adds a request that passes the trusting rule, and would not if the condition had the other outcome. */
export function relyingOn(
  question: Question,
  { site, kind, test }: Trust,
  spot: Spot,
  caller: Caller,
  outcome: boolean,
  action?: Action,
): Step {
  const { formula: f, make } = question;
  let step: Step;
  if (kind === 'validate') {
    const write = question.write(caller, site.root);
    write.obey(spot);
    f.demand(f.and(write.isTarget(spot.path), make.exists(write.after.at(spot.path))));
    step = write;
  } else step = using(question, caller, site, spot, kind, action);
  f.demand(f.not(step.holds(withOutcome(site.node[kind]?.written ?? test, test, !outcome), spot)));
  return step;
}

export function reliedOnAt(
  result: SimulatedResult | undefined,
  { site, kind, test }: Trust,
  outcome: boolean,
  action?: Action,
): Visit | undefined {
  const visit =
    result &&
    (kind === 'validate' ? visitsAt(result, site).find(({ newData }) => newData.node) : useOf(result, site, action));
  const without = withOutcome(site.node[kind]?.written ?? test, test, !outcome);
  return visit && rulesetFor(site.root).evaluate(without, visit) !== true ? visit : undefined;
}

/** The same visit, had the database held `root` all along. */
export function revisit(visit: Visit, root: Snapshot, rules: Site['root']): Visit | undefined {
  if (!visit.parent) return visitRoot({ ...visit.request, root, newRoot: root }, rules);
  const parent = revisit(visit.parent, root, rules);
  return parent && visitChild(parent, visit.key);
}

/** Whether the condition had the other outcome before the example began, on a record that was there. */
export function wasOtherwise(
  { site, test, snapshot, address, isIdentity }: Trust,
  visit: Visit,
  start: Snapshot,
  outcome: boolean,
): boolean {
  const earlier = revisit(visit, start, site.root);
  const ruleset = rulesetFor(site.root);
  const role = earlier && ruleset.evaluate(snapshot, earlier);
  if (!earlier || !(role instanceof Snapshot) || ruleset.evaluate(test, earlier) === outcome) return false;
  const record = recordAbove(role, address);
  return (!record || record.node !== undefined) && (!isIdentity || role.node !== undefined);
}

/** The visit of the rule that let the role be written. `user` is where the trusting rule ran. */
export function writerOf(result: SimulatedResult, { site, snapshot }: Trust, user: Visit): Visit | undefined {
  const { request } = result;
  const ruleset = rulesetFor(site.root);
  const roleIn = (root: Snapshot): unknown => {
    const visit = revisit(user, root, site.root);
    return visit && ruleset.evaluate(snapshot, visit);
  };
  const role = roleIn(request.root);
  const grants = request.targets.map((keys) => {
    let visit = visitRoot(request, site.root);
    for (const key of keys) visit = visitChild(visit, key) ?? visit;
    // The target that matters is the one without which the role would stay as it was.
    const alone = new Snapshot(setAt(request.root.node, keys, request.newRoot.descendant(keys).node), undefined);
    const changed = roleIn(alone);
    const changesRole = role instanceof Snapshot && changed instanceof Snapshot && !sameData(role.node, changed.node);
    return changesRole ? grantOf(visit, site.root) : undefined;
  });
  return grants.find((grant) => grant !== undefined);
}

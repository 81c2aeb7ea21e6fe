// Things that a write can do to a place: as demands on a question, and as tests of the example that comes back.

import type { Caller } from '../prove/encode/caller';
import type { Path } from '../prove/encode/paths';
import type { Spot } from '../prove/encode/spot';
import type { Read, Step } from '../prove/encode/step';
import type { Write } from '../prove/encode/write';
import { rulesetFor } from '../prove/examples/replay';
import type { Term } from '../prove/logic/terms';
import type { Question } from '../prove/question';
import type { Site } from '../rules/site';
import type { RuleNode } from '../rules/tree';
import { changeBetween } from '../simulate/change';
import type { SimulatedResult } from '../simulate/database';
import { type Visit, visitChild, visitRoot } from '../simulate/request';
import { snapshotsIn } from './conditions';

/** `change` is any of the others. */
export type Action = 'create' | 'replace' | 'delete' | 'change';

/** Adds a write that the rules allow, and that does this to the spot. */
export function writing(question: Question, caller: Caller, rules: RuleNode, spot: Spot, action: Action): Write {
  const write = question.write(caller, rules);
  write.obey(write.rules === rootOf(spot) ? spot : undefined);
  question.formula.demand(question.formula.and(write.isTarget(spot.path), does(question, write, spot.path, action)));
  return write;
}

function rootOf(spot: Spot): Spot {
  return spot.parent ? rootOf(spot.parent) : spot;
}

function does(question: Question, { before, after }: Step, path: Path, action: Action): Term {
  const { formula: f, make } = question;
  const [was, is] = [make.exists(before.at(path)), make.exists(after.at(path))];
  if (action === 'create') return f.and(f.not(was), is);
  if (action === 'delete') return f.and(was, f.not(is));
  // An object changes if something in it does. Two levels are enough for an example.
  const child = question.paths.child(path, question.key());
  const grandchild = question.paths.child(child, question.key());
  const loses = (at: Path): Term =>
    f.and(action === 'change' ? f.true : make.exists(before.at(at)), f.not(make.same(before.at(at), after.at(at))));
  const differs = f.any([path, child, grandchild].map(loses));
  return action === 'change' ? differs : f.and(was, is, differs);
}

/** Adds a read of something that is stored. Its own rule need not be the one that allows it. */
export function reading(question: Question, caller: Caller, spot: Spot): Read {
  const read = question.read(caller, spot);
  question.formula.demand(
    question.formula.and(read.isGranted('read', spot), question.make.exists(read.before.at(spot.path))),
  );
  return read;
}

/** Adds a read or a change that the spot's own rule allows, and none above it. */
export function using(
  question: Question,
  caller: Caller,
  site: Site,
  spot: Spot,
  kind: 'read' | 'write',
  action: Action = 'change',
): Step {
  const { formula: f } = question;
  const step = kind === 'read' ? reading(question, caller, spot) : writing(question, caller, site.root, spot, action);
  f.demand(f.and(step.passes(kind, spot), f.not(step.isGranted(kind, spot.parent))));
  return step;
}

/** Demands that the spot's write rule does not pass thanks to a stored switch or secret, which somebody set on purpose. */
export function withoutSwitches(question: Question, step: Step, spot: Spot): void {
  const { formula: f, make } = question;
  const rule = spot.node?.write?.expression;
  const isWithin = (path: Path | undefined): boolean =>
    path !== undefined && (path === spot.path || isWithin(path.parent));
  for (const expr of rule ? snapshotsIn(rule) : []) {
    const path = step.snapshot(expr, spot)?.path;
    if (!path || path === spot.path) continue;
    const value = step.before.at(path);
    const isChosenText = f.any(f.fixedTexts().map((text) => make.equal(value, make.string(text))));
    f.demand(f.not(f.or(make.is(value, 'true'), isWithin(path) ? isChosenText : make.is(value, 'string'))));
  }
}

/** What the rules at the site see of a request, on the way to one of its targets or below one by name. */
export function visitsAt({ request }: SimulatedResult, site: Site): Visit[] {
  return request.targets.flatMap((target) => {
    let visit: Visit | undefined = visitRoot(request, site.root);
    for (const [depth, name] of site.path.entries()) {
      const key = target[depth] ?? (name.startsWith('$') ? undefined : name);
      visit = visit && key !== undefined ? visitChild(visit, key) : undefined;
    }
    return visit?.node === site.node ? [visit] : [];
  });
}

export function isDone({ data, newData }: Visit, action: Action): boolean {
  const change = changeBetween(data.node, newData.node);
  return action === 'change' ? change !== undefined : change === (action === 'replace' ? 'update' : action);
}

/** The visit of the rule that granted a request at or below `visit`. */
export function grantOf(visit: Visit | undefined, rules: RuleNode): Visit | undefined {
  if (!visit) return undefined;
  const rule = visit.node[visit.request.operation === 'read' ? 'read' : 'write'];
  return (
    grantOf(visit.parent, rules) ??
    (rule && rulesetFor(rules).evaluate(rule.expression, visit) === true ? visit : undefined)
  );
}

/** The visit at which the request does this to the site, allowed by the site's own rule. For a read, something is stored there. */
export function useOf(result: SimulatedResult, site: Site, action: Action = 'change'): Visit | undefined {
  const hasEffect = (visit: Visit): boolean =>
    result.type === 'read' ? visit.data.node !== undefined : isDone(visit, action);
  return visitsAt(result, site).find((visit) => hasEffect(visit) && grantOf(visit, site.root) === visit);
}

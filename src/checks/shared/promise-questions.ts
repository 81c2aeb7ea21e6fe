// The questions that together cover every request that could break a promise.
//
// Such a request has a topmost grant, which lies at or above the promise's place, or at one node below it. There is one
// question for each of those. A read above the place needs none of its own: the same query at the place is granted too.

import { someValueDiffers } from '../../prove/change';
import { PRIORITY } from '../../prove/encode/paths';
import { Spot } from '../../prove/encode/spot';
import type { Step } from '../../prove/encode/step';
import { Store } from '../../prove/encode/store';
import type { Write } from '../../prove/encode/write';
import type { Term } from '../../prove/logic/terms';
import type { Question } from '../../prove/question';
import { coversKey, type PlacedPromise, promisedKeyName } from '../../rules/promise';
import { isNoOp, nodeFor, type RuleNode } from '../../rules/tree';

/** Keys from the root. Undefined is any key that the rules do not name there. */
export type Route = readonly (string | undefined)[];

/** With `whenItFails`, it is about signed-out callers for whom the author's condition is neither true nor false. */
export interface Asked extends PlacedPromise {
  readonly whenItFails?: boolean;
}

export function asksForFailure(promise: Asked, condition: PlacedPromise['conditions'][number]): boolean {
  return promise.whenItFails === true && condition === promise.conditions.at(-1);
}

/** The ways to the promise's place, and to each grant below it. */
export function* routesOf(promise: PlacedPromise, node: RuleNode | undefined, route: Route = []): Iterable<Route> {
  const key = promise.keys[route.length];
  const grant = node?.[promise.access];
  const isBelow = route.length > promise.keys.length;
  if (key === undefined && (!isBelow || (grant && !isNoOp(promise.access, grant)))) yield route;
  if (typeof key === 'string') {
    yield* routesOf(promise, node && nodeFor(node, key), [...route, key]);
    return;
  }
  if (key || node?.wildcard) yield* routesOf(promise, node?.wildcard?.node, [...route, undefined]);
  for (const [name, child] of node?.children ?? [])
    if (!key || coversKey(key, name)) yield* routesOf(promise, child, [...route, name]);
}

/** Demands the promise's conditions of the step. They have their own names for the keys, whatever the rules have. */
function demandConditions(question: Question, promise: Asked, step: Step, keys: readonly Term[]): void {
  const { formula: f, make, paths } = question;
  let spot = new Spot(f, paths, paths.root, undefined);
  for (let depth = 0; depth <= promise.keys.length; depth++) {
    for (const condition of promise.conditions) {
      if (condition.depth !== depth) continue;
      const value = step.meaningOf(condition.expression, spot);
      const isTrue = make.passes(value);
      f.demand(asksForFailure(promise, condition) ? f.not(f.or(isTrue, make.is(value, 'false'))) : isTrue);
    }
    const [key, promised] = [keys[depth], promise.keys[depth]];
    if (key && typeof promised === 'object')
      f.demand(f.all(promised.except.map((name) => f.not(f.equal(key, f.text(name))))));
    if (key) spot = new Spot(f, paths, paths.child(spot.path, key), undefined, f.true, spot, promisedKeyName(depth));
  }
}

/** Asks for a request that breaks the promise at the end of the route. */
export function poseBreach(question: Question, promise: Asked, route: Route, readsData: boolean): void {
  const { formula: f, make, assumptions } = question;
  const { access } = promise;
  const keys = question.keys(route);
  const spot = question.root(assumptions.shapedBy).descend(keys);
  const caller = question.caller(promise.whenItFails ? false : undefined);
  const isStored = make.exists(question.start.at(spot.path));
  f.demand(spot.isReached);
  let step: Step;
  if (access === 'read') {
    step = question.read(caller, spot);
    if (readsData) f.demand(isStored);
  } else {
    const write = question.write(caller, assumptions.shapedBy);
    write.obey(spot);
    // Whoever is granted a value that exists can change it, if only in its priority. So this covers any depth.
    f.demand(f.and(write.touches(spot.path), f.or(isStored, make.exists(write.after.at(spot.path)))));
    wishForChange(question, write, spot);
    step = write;
  }
  f.demand(step.isGranted(access, spot));
  if (route.length > promise.keys.length) f.demand(f.not(step.isGranted(access, spot.parent)));
  demandConditions(question, promise, step, keys);
}

/** The same for a write, but the data afterwards may be anything. It is a far smaller question, and often enough for a proof. */
export function poseGrant(question: Question, promise: Asked, route: Route): void {
  const keys = question.keys(route);
  const spot = question.root(question.assumptions.shapedBy).descend(keys);
  const step = question.suppose(
    question.caller(promise.whenItFails ? false : undefined),
    question.start,
    question.store(),
  );
  question.formula.demand(question.formula.and(spot.isReached, step.isGranted('write', spot)));
  demandConditions(question, promise, step, keys);
}

/** An example must show the change, in a value if it can. A proof does not rest on this. */
function wishForChange(question: Question, write: Write, spot: Spot): void {
  const { formula: f, make, paths } = question;
  const priority = paths.child(spot.path, f.text(PRIORITY));
  const changesValue = someValueDiffers(question, write, spot);
  f.wish('valid', changesValue, 'changed_value');
  f.wish(
    'buildable',
    f.or(changesValue, f.not(make.same(write.before.at(priority), write.after.at(priority)))),
    'change',
  );
  f.wish('tidy', write.isTarget(spot.path));
}

/** Asks for any request, allowed or not, that the promise would forbid. */
export function poseCondition(question: Question, promise: PlacedPromise): void {
  const { make, paths, start } = question;
  const keys = question.keys(promise.keys.map((key) => (typeof key === 'string' ? key : undefined)));
  const caller = question.caller();
  const step =
    promise.access === 'read'
      ? question.read(caller, question.root(question.assumptions.shapedBy))
      : question.suppose(caller, start, new Store(make, paths));
  demandConditions(question, promise, step, keys);
}

// Makes an example of a plot with no solver: it starts from an empty database, and adds only what a condition asks for.
// Finding none proves nothing.

import type { Example } from '../../diagnostics/example';
import { atRoot, snapshotAt, type Time } from '../../rules/address';
import { binary, call, type Expr, isVariable, literal, unary, variable } from '../../rules/expression';
import { childSite, rootSite, type Site } from '../../rules/site';
import { nodeFor } from '../../rules/tree';
import { chainOf, mentions, rewrite } from '../../rules/walk';
import { keysTo, type Visit } from '../../simulate/request';
import { type DataNode, nodeAt } from '../../simulate/store';
import { type StoredShape, storedShape } from '../encode/shape';
import { usualTime } from '../examples/plain-numbers';
import { rulesetFor } from '../examples/replay';
import { childKeysAt, type Scenes, withKeys } from './assign';
import { Attempt } from './meet';
import { isDone, type Move, type Plot, shows } from './plot';
import { callerIn } from './samples';
import { Scene, type Wanted } from './scene';

const MOST_TRIES = 1200;
/** How many values of a record to try to overwrite. */
const MOST_FIELDS = 12;

type Stage = (scene: Scene) => Scenes;

function* through(scene: Scene, [first, ...rest]: readonly Stage[]): Scenes {
  if (!first) return yield scene;
  for (const next of first(scene)) yield* through(next, rest);
}

export function improvise(plot: Plot, earliest: number): Example | undefined {
  const { keys, moves, site, isSignedIn } = plot;
  const attempt = new Attempt(earliest, MOST_TRIES);
  const meeting = (isGiven: boolean, conditionsOf: (move: Move) => readonly Expr[], outcome?: Wanted): Stage[] =>
    moves.map((move, position) => (scene) => {
      const focus = { move: position, keys: scene.state.keys, isGiven };
      return attempt.meetAll(scene.with({ focus }), conditionsOf(move), outcome);
    });
  // Keys and claims come first, since the places depend on them.
  const readsData = (condition: Expr): boolean => mentions(condition, 'root') || mentions(condition, 'newData');
  const stages: Stage[] = [
    ...meeting(true, ({ given }) => given.filter((condition) => !readsData(condition))),
    ...meeting(false, ({ needs }) => needs.filter((condition) => !readsData(condition))),
    ...moves.map((move) => (scene: Scene) => aimed(scene, move)),
    ...meeting(false, (move) => absencesOf(move, site)),
    ...meeting(true, ({ given }) => given.filter(readsData)),
    ...meeting(false, ({ needs }) => needs.filter(readsData)),
    ...meeting(true, (move) => presencesOf(move, site)),
    // Data that is only half made would leave anything unmet.
    (scene) => shaped(scene, attempt),
    ...meeting(false, ({ unmet = [] }) => unmet, 'not true'),
    (scene) => shaped(scene, attempt),
    ...moves.map((_, move) => (scene: Scene) => changing(scene, move, attempt)),
    function* (scene) {
      yield* validated(scene, attempt);
      // A denied request is best shown with a valid value, but there may be none.
      if (plot.isDenied) yield scene;
    },
  ];
  const auth = isSignedIn ? callerIn(site.root) : null;
  const focus = { move: 0, keys, isGiven: false };
  const start = { auth, now: usualTime(earliest), query: {}, keys, places: [], entries: [], focus, met: [] };
  for (const scene of through(new Scene(plot, attempt, start), stages)) {
    const example = scene.toExample();
    if (shows(plot, example, scene.state.keys)) return example;
  }
  return undefined;
}

function* aimed(scene: Scene, { place }: Move): Scenes {
  const focus = { move: 0, keys: scene.state.keys, isGiven: true };
  for (const [next, keys] of withKeys(scene.with({ focus }), place))
    yield next.with({ places: [...next.state.places, keys] });
}

function exists(time: Time, keys: readonly Expr[], { node: { origin } }: Site): Expr {
  return call(snapshotAt({ time, keys }, origin), 'exists', origin);
}

function absencesOf({ deed, place }: Move, site: Site): Expr[] {
  return deed === 'create' ? [unary('!', exists('old', place, site), site.node.origin)] : [];
}

function presencesOf({ deed, place }: Move, site: Site): Expr[] {
  const times: Time[] = deed === 'create' ? ['new'] : deed === 'read' || deed === 'delete' ? ['old'] : ['old', 'new'];
  return times.map((time) => exists(time, place, site));
}

const spellings = { old: new WeakMap<Expr, Expr>(), new: new WeakMap<Expr, Expr>() };

function spelt(expr: Expr, site: Site, time: Time): Expr {
  const stored = (part: Expr): Expr | undefined =>
    time === 'old' && isVariable(part, 'newData') ? variable('root', part.origin) : undefined;
  const known = spellings[time].get(expr) ?? rewrite(atRoot(expr, site), stored);
  spellings[time].set(expr, known);
  return known;
}

function* storedPlaces(
  data: DataNode | undefined,
  site: Site,
  keys: readonly string[],
): Iterable<[Site, readonly string[]]> {
  if (data) yield [site, keys];
  for (const key of data?.children?.keys() ?? []) {
    const node = nodeFor(site.node, key);
    const name = site.node.children.has(key) ? key : (site.node.wildcard?.name ?? key);
    if (node) yield* storedPlaces(data?.children?.get(key), childSite(site, name, node), [...keys, key]);
  }
}

/** The stored data becomes what validation would have let in. It must have the structure, and should have the content. */
function* shaped(scene: Scene, attempt: Attempt, givenUp: ReadonlySet<Expr> = new Set()): Scenes {
  const places = [...storedPlaces(scene.requests[0]?.root.node, rootSite(scene.plot.site.root), [])];
  for (const part of ['structure', 'content'] satisfies (keyof StoredShape)[]) {
    for (const [site, keys] of places) {
      const shape = storedShape(site.node)?.[part];
      const focus = { move: 0, keys, isGiven: keys.some((key) => scene.namesCaller(key)) };
      const whole = shape && spelt(shape, site, 'old');
      const unmet = (whole ? chainOf('&&', whole) : []).find(
        (condition) => !givenUp.has(condition) && scene.valueOf(condition, focus) !== true,
      );
      if (!unmet) continue;
      const [next] = attempt.meet(scene.with({ focus }), unmet);
      if (next) yield* shaped(next, attempt, givenUp);
      else if (part === 'content') yield* shaped(scene, attempt, new Set([...givenUp, unmet]));
      return;
    }
  }
  yield scene;
}

/** An update that the conditions have left idle changes some value. */
function* changing(scene: Scene, move: number, attempt: Attempt): Scenes {
  const [deed, place, request] = [scene.plot.moves[move]?.deed, scene.state.places[move], scene.requests[move]];
  if (!deed || !place || !request) return;
  const stored = nodeAt(request.root.node, place);
  if (isDone(deed, stored, nodeAt(request.newRoot.node, place))) return yield scene;
  const { site } = scene.plot;
  const { origin } = site.node;
  const unstored = childKeysAt({ scene, keys: place, isAfter: false }).filter((key) => !stored?.children?.get(key));
  for (const path of [...leavesIn(stored, place), ...unstored.map((key) => [...place, key])].slice(0, MOST_FIELDS)) {
    const keys = path.map((key) => literal(key, origin));
    const focus = { move, keys: scene.state.keys, isGiven: false };
    for (const filled of attempt.meet(scene.with({ focus }), exists('old', keys, site)))
      for (const next of shaped(filled, attempt)) {
        const [inner = path] = leavesIn(nodeAt(next.requests[move]?.root.node, path), path);
        const valueAt = (time: Time): Expr =>
          call(snapshotAt({ time, keys: inner.map((key) => literal(key, origin)) }, origin), 'val', origin);
        const differs = binary('!=', valueAt('new'), valueAt('old'), origin);
        yield* attempt.meet(next.with({ focus }), differs);
      }
  }
}

function leavesIn(data: DataNode | undefined, keys: readonly string[]): (readonly string[])[] {
  const children = data?.children;
  if (!children) return data ? [keys] : [];
  return [...children.keys()].flatMap((key) => leavesIn(children.get(key), [...keys, key]));
}

function siteOf({ parent, node, key, wildcard }: Visit): Site {
  return parent ? childSite(siteOf(parent), wildcard ?? key, node) : rootSite(node);
}

/** Mends one rejected value after another. */
function* validated(scene: Scene, attempt: Attempt): Scenes {
  for (const [move, request] of scene.requests.entries()) {
    const rejection = (request.operation === 'read' ? [] : rulesetFor(scene.plot.site.root).validation(request)).find(
      ({ outcome }) => outcome !== true,
    );
    if (!rejection) continue;
    const { rule, visit } = rejection;
    const focus = { move, keys: keysTo(visit), isGiven: false };
    const condition = spelt(rule.written, siteOf(visit), 'new');
    // Were it to hold already, nothing would change and this would never end.
    for (const next of scene.valueOf(condition, focus) === true ? [] : attempt.meet(scene.with({ focus }), condition))
      for (const tidy of shaped(next, attempt)) yield* validated(tidy, attempt);
    return;
  }
  yield scene;
}

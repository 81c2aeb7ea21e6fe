// Any set, deletion or multi-location update that some rules allow.
//
// Its targets are not listed. Two unknowns say of each path whether it is `written` (at or below a target) and whether it
// is `touched` (written, or above a target). What the rules demand of a touched path is stated only once a model touches
// it. So the formula always allows at least what Firebase does, and stays small however large the rules are.

import { isNoOp, type RuleNode, someNode } from '../../rules/tree';
import type { Model } from '../logic/model';
import { type Term, textIn } from '../logic/terms';
import type { Caller } from './caller';
import { type Path, type Paths, PRIORITY } from './paths';
import { noQuery, type QueryFields } from './query';
import type { Spot } from './spot';
import { Step } from './step';
import { Store } from './store';
import type { Values } from './value';

/** How many places below a spot are worth stating before any model asks for them. */
const MOST_STATED_AHEAD = 40;

const granting = new WeakMap<RuleNode, boolean>();

/** Whether there is a write rule at the node or below it. */
export function mayGrantWrite(node: RuleNode | undefined): boolean {
  if (!node) return false;
  const known = granting.get(node) ?? someNode(node, ({ write }) => write !== undefined && !isNoOp('write', write));
  granting.set(node, known);
  return known;
}

/** The spot, and the nearest named places below it. */
function namedFrom(spot: Spot): Spot[] {
  const spots = [spot];
  for (const next of spots)
    for (const key of next.node?.children.keys() ?? [])
      if (spots.length < MOST_STATED_AHEAD) spots.push(next.named(key));
  return spots;
}

export class Write extends Step {
  private readonly name: string;
  private readonly described = new Set<Path>();
  private readonly obeyed = new Set<Spot>();

  /** `rules` is the root of the rules that allow it. */
  constructor(
    make: Values,
    paths: Paths,
    caller: Caller,
    now: Term,
    before: Store,
    readonly rules: Spot,
  ) {
    super(make, paths, caller, now, before, new Store(make, paths));
    this.name = make.formula.freshName('write');
  }

  query(): QueryFields {
    return noQuery(this.make);
  }

  /** Whether the path is a target or lies below one. */
  writes(path: Path | undefined): Term {
    if (path) this.describe(path);
    return path ? this.flag('writes', path) : this.make.formula.false;
  }

  /** Whether the path is written or lies above a target. Only there does validation run. */
  touches(path: Path): Term {
    this.describe(path);
    return this.flag('touches', path);
  }

  isTarget(path: Path): Term {
    const f = this.make.formula;
    return f.and(this.writes(path), f.not(this.writes(path.parent)));
  }

  /** Whether it has only one target, and so is a plain set or deletion. It holds only of paths that are described. */
  get isSingle(): Term {
    return this.make.formula.unknown(`${this.name}_is_single`, 'Bool');
  }

  /** Whether the validation at the spot runs, and denies. The spot may be one of other rules. */
  isRejectedAt(spot: Spot): Term {
    const f = this.make.formula;
    return f.and(
      this.touches(spot.path),
      this.make.exists(this.after.at(spot.path)),
      f.not(this.passes('validate', spot)),
    );
  }

  /** States what the rules demand at the spot and above it. */
  obey(spot: Spot | undefined): void {
    if (!spot || this.obeyed.has(spot)) return;
    this.obeyed.add(spot);
    this.obey(spot.parent);
    const f = this.make.formula;
    const { path, node } = spot;
    const isGranted = this.isGranted('write', spot);
    const demands = [
      f.implies(this.writes(path), isGranted),
      f.not(this.isRejectedAt(spot)),
      f.implies(this.touches(path), f.or(isGranted, this.leadsToGrant(path, node))),
    ];
    f.demand(f.implies(f.and(spot.isReached, this.touches(path)), f.all(demands)));
  }

  /** The same for the named places below it, which saves the solver some rounds. */
  obeyAround(spot: Spot): void {
    for (const next of namedFrom(spot)) this.obey(next);
  }

  /** States only what validation demands at the spot and above it, for an asker who knows what grants the write. */
  validateAt(spot: Spot | undefined): void {
    const f = this.make.formula;
    for (let at = spot; at; at = at.parent) f.demand(f.implies(at.isReached, f.not(this.isRejectedAt(at))));
  }

  /** The same for the named places below it. */
  validateAround(spot: Spot): void {
    for (const next of namedFrom(spot)) this.validateAt(next);
  }

  /** Relates the data before and after at every path that the formula reads. */
  describeAll(): void {
    for (const path of this.after.values.keys()) this.describe(path);
    for (const path of this.before.values.keys()) if (this.described.has(path.parent ?? path)) this.describe(path);
  }

  /** States what the model has left out: the rules of the paths that it touches, and the targets below them. */
  correct(model: Model, spotOf: (path: Path, root: Spot) => Spot | undefined): void {
    const isTouched = (path: Path): boolean => this.isTouchedIn(model, path);
    for (const path of [...this.described].filter(isTouched)) {
      const isGone = model.kind(this.after.at(path).kind) === 'null';
      if (isGone && model.holds(this.writes(path.parent))) continue;
      const spot = spotOf(path, this.rules);
      if (!spot) continue;
      this.obey(spot);
      const isOnTheWay = !model.holds(this.writes(path)) && spot.node !== undefined;
      if (isOnTheWay && ![...path.children.values()].some(isTouched)) this.goOn(path);
    }
  }

  /** The paths that a request must write, to do what the model says. */
  targets(model: Model): Path[] {
    const isTouched = (path: Path): boolean => this.isTouchedIn(model, path);
    return [...this.described]
      .filter((path) => isTouched(path) && !model.holds(this.writes(path.parent)))
      .filter((path) => model.holds(this.writes(path)) || ![...path.children.values()].some(isTouched));
  }

  private isTouchedIn(model: Model, path: Path): boolean {
    return this.described.has(path) && model.holds(this.touches(path)) && model.holds(path.isPlain);
  }

  private flag(what: string, { term }: Path): Term {
    return this.make.formula.unknown(`${this.name}_${what}`, 'Bool', term);
  }

  /** The key of some touched child of a path that is touched but not written. */
  private nextKey({ term }: Path): Term {
    return this.make.texts.key(this.make.formula.unknown(`${this.name}_next_key`, 'Text', term));
  }

  private goOn(path: Path): void {
    const f = this.make.formula;
    const next = this.paths.child(path, this.nextKey(path));
    f.demand(f.implies(f.and(path.isPlain, this.touches(path)), f.or(this.writes(path), this.touches(next))));
    f.wish('tidy', f.implies(this.touches(next), this.writes(next)));
  }

  /** Where nothing has granted the write yet, each target below must lie where something still can. */
  private leadsToGrant(path: Path, node: RuleNode | undefined): Term {
    const f = this.make.formula;
    if (!node || !mayGrantWrite(node)) return f.false;
    const children = [...node.children];
    if (children.length > MOST_STATED_AHEAD) return f.true;
    const isNext = (key: string): Term => f.equal(this.nextKey(path), f.text(key));
    const keysWhere = (mayGrant: boolean): Term =>
      f.any(children.filter(([, child]) => mayGrantWrite(child) === mayGrant).map(([key]) => isNext(key)));
    return mayGrantWrite(node.wildcard?.node) ? f.not(keysWhere(false)) : keysWhere(true);
  }

  private describe(path: Path): void {
    if (this.described.has(path)) return;
    const { parent, key, usually } = path;
    if (parent) this.describe(parent);
    if (usually) this.describe(usually);
    this.described.add(path);
    const { make } = this;
    const f = make.formula;
    const [writes, touches] = [this.flag('writes', path), this.flag('touches', path)];
    const [old, fresh] = [this.before.at(path), this.after.at(path)];
    const isLeaf = make.is(fresh, 'true', 'false', 'number', 'string');
    const wasLeaf = make.is(old, 'true', 'false', 'number', 'string');
    const isSame = make.same(old, fresh);
    f.fact(f.and(f.implies(writes, touches), f.or(touches, isSame)));
    // A write below can make an object of a plain value, or empty an object, and nothing else.
    if (textIn(key ?? f.true) !== PRIORITY)
      f.fact(
        f.implies(f.and(path.isPlain, f.not(writes), f.or(isLeaf, f.and(wasLeaf, make.is(fresh, 'null')))), isSame),
      );
    if (!parent || !key) return;
    const [parentWrites, parentTouches] = [this.flag('writes', parent), this.flag('touches', parent)];
    f.fact(f.and(f.implies(parentWrites, writes), f.implies(touches, parentTouches)));
    if (textIn(key) === PRIORITY) {
      f.fact(f.implies(parent.isPlain, f.or(isSame, parentWrites, make.is(this.after.at(parent), 'null'))));
      return;
    }
    const isOnTheWay = f.and(path.isPlain, touches, f.not(parentWrites));
    f.fact(f.implies(f.and(this.isSingle, isOnTheWay), f.equal(key, this.nextKey(parent))));
    f.wish('one write', this.isSingle);
    f.wish(
      'valid',
      f.implies(f.and(writes, f.not(parentWrites)), f.or(make.exists(old), make.exists(fresh))),
      this.name,
    );
  }
}

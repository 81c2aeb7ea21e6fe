// "Is there a request for which this holds?" An asker adds steps, and demands things of them.

import type { Site } from '../rules/site';
import type { RuleNode } from '../rules/tree';
import { Caller } from './encode/caller';
import { type Path, Paths, PRIORITY } from './encode/paths';
import { noQuery } from './encode/query';
import { storedShape } from './encode/shape';
import { Spot } from './encode/spot';
import { Read, type Step, Supposition } from './encode/step';
import { Store } from './encode/store';
import { Values } from './encode/value';
import { Write } from './encode/write';
import { usualTime, YEAR } from './examples/plain-numbers';
import { Formula } from './logic/formula';
import type { Model } from './logic/model';
import { type Term, textIn } from './logic/terms';

export interface Assumptions {
  /** The rules whose validation says what stored data is like. */
  readonly shapedBy: RuleNode;
  /** Whether stored data is taken to have that shape. If not, examples only prefer such data. */
  readonly isWellFormed: boolean;
  /** The first time that a request can come, in milliseconds. */
  readonly earliest: number;
}

export class Question {
  readonly formula = new Formula();
  readonly make = new Values(this.formula);
  readonly paths = new Paths(this.formula, this.make.texts);
  /** The data before the first step. */
  readonly start = new Store(this.make, this.paths);
  /** All steps come at one time. */
  readonly now: Term = this.formula.whole('now');
  readonly steps: (Read | Write)[] = [];
  private readonly roots = new Map<RuleNode, Spot>();
  private readonly shaped = new Set<Spot>();
  private readonly oddSteps = new Set<Path>();
  private readonly standing: (() => void)[] = [];
  private stored: Supposition | undefined;

  constructor(readonly assumptions: Assumptions) {
    const f = this.formula;
    f.fact(f.between(assumptions.earliest, this.now, Number.MAX_SAFE_INTEGER));
    const usual = usualTime(assumptions.earliest);
    f.wish('today', f.equal(this.now, f.number(usual)));
    f.wish('valid', f.between(usual - YEAR, this.now, usual + 100 * YEAR));
  }

  /** Anybody, unless it is said whether they are signed in. */
  caller(isSignedIn?: boolean): Caller {
    return new Caller(this.make, isSignedIn);
  }

  /** Any key at all. A spot under it assumes that it is none of the keys named beside it. */
  key(): Term {
    return this.make.texts.key(this.formula.unknown(this.formula.freshName('key'), 'Text'));
  }

  /** The keys of a place, with a new unknown for each wildcard. */
  keys(place: readonly (string | undefined)[]): Term[] {
    return place.map((key) => (key === undefined ? this.key() : this.formula.text(key)));
  }

  root(rules: RuleNode): Spot {
    const spot = this.roots.get(rules) ?? new Spot(this.formula, this.paths, this.paths.root, rules);
    this.roots.set(rules, spot);
    return spot;
  }

  /** The site, with an unknown key for each wildcard. */
  spotAt({ root, path }: Site): Spot {
    const spot = this.root(root).descend(this.keys(path.map((key) => (key.startsWith('$') ? undefined : key))));
    this.formula.demand(spot.isReached);
    return spot;
  }

  /** The data as the steps so far leave it. */
  get current(): Store {
    return this.steps.at(-1)?.after ?? this.start;
  }

  /** Adds a read. Nothing says yet whether it is allowed. */
  read(caller: Caller, spot: Spot): Read {
    const step = new Read(this.make, this.paths, caller, this.now, this.current, spot);
    this.formula.demand(spot.isReached);
    this.steps.push(step);
    return step;
  }

  /** Adds a write that `rules` allow. */
  write(caller: Caller, rules: RuleNode): Write {
    const step = new Write(this.make, this.paths, caller, this.now, this.current, this.root(rules));
    this.formula.demand(step.touches(this.paths.root));
    this.steps.push(step);
    return step;
  }

  /** For asking what rules would say in other circumstances. It is no step of the example. */
  suppose(caller: Caller, before: Store, after: Store = before): Supposition {
    return new Supposition(this.make, this.paths, caller, this.now, before, after, () => noQuery(this.make));
  }

  /** The same request from somebody else. */
  supposeCaller(step: Step, caller: Caller): Step {
    return new Supposition(this.make, this.paths, caller, this.now, step.before, step.after, () => step.query());
  }

  /** Leaves out the requests in which a computed key is empty or holds a slash. "None" then says nothing of those. */
  keepToPlainKeys(): void {
    this.always(() => {
      for (const { key } of this.paths.all)
        if (key && key.form !== 'constant') this.formula.demand(this.make.texts.isKey(key));
    });
  }

  /** Leaves out the requests with a fraction, or with a number as large as 2^53. "None" then says nothing of those. */
  keepToWholeNumbers(): void {
    this.always(() => this.make.numbers.keepWhole());
  }

  /** The data after a write that is not described, for a first look at a rule. */
  store(): Store {
    return new Store(this.make, this.paths);
  }

  /** `demand` runs again whenever the formula has grown, for conditions on every path, claim or text in it. */
  always(demand: () => void): void {
    this.standing.push(demand);
  }

  /** Relates the data before and after each write, wherever the formula reads it. */
  describeWrites(): void {
    const writes = this.steps.filter((step) => step instanceof Write);
    for (const write of [...writes, ...writes.toReversed()]) write.describeAll();
    for (const demand of this.standing) demand();
  }

  /** States what holds of every real request, wherever the model has gone against it. Says whether there was any. */
  correct(model: Model): boolean {
    const f = this.formula;
    const size = (): number => f.assertions.length + f.wishedFor.length;
    const before = size();
    f.correctFractions(model);
    const stores = [...new Set([this.start, ...this.steps.map((step) => step.after)])];
    // The model says nothing of paths that are added below, so those wait for the next one.
    const objects = stores.map((store) => [store, this.childlessObjects(store, model)] as const);
    const present = [...this.start.values].filter(([, { kind }]) => model.kind(kind) !== 'null').map(([path]) => path);
    const odd = this.paths.all.filter(({ key }) => key && model.values.get(this.make.texts.isKey(key)) === 'false');

    const constants = new Map<string, Term>();
    for (const term of model.values.keys()) if (textIn(term) !== undefined) constants.set(model.identity(term), term);
    const spotOf = (path: Path, root: Spot): Spot | undefined =>
      this.spotOf(path, root, (key) => constants.get(model.identity(key)));
    for (const step of this.steps) if (step instanceof Write) step.correct(model, spotOf);
    for (const path of present)
      if (model.holds(path.isPlain)) this.assumeShape(spotOf(path, this.root(this.assumptions.shapedBy)));
    for (const [store, paths] of objects) for (const path of paths) store.someChild(path);
    for (const path of odd) {
      if (this.oddSteps.has(path)) continue;
      this.oddSteps.add(path);
      const aliases = this.paths.describeOddStep(path);
      for (const store of stores) store.describeOddStep(path, aliases);
    }
    if (size() > before) this.describeWrites();
    return size() > before;
  }

  /** Takes the stored value at a spot to be well-formed, or only wishes it. */
  assumeShape(spot: Spot | undefined): void {
    const shape = spot?.node && storedShape(spot.node);
    if (!spot || !shape || this.shaped.has(spot)) return;
    this.shaped.add(spot);
    const f = this.formula;
    this.stored ??= this.suppose(this.caller(), this.start);
    const isThere = f.and(spot.isReached, this.make.exists(this.start.at(spot.path)));
    const hasStructure = f.implies(isThere, this.stored.holds(shape.structure, spot));
    if (this.assumptions.isWellFormed) f.demand(hasStructure);
    else f.wish('well-formed', hasStructure);
    f.wish('valid', f.implies(isThere, this.stored.holds(shape.content, spot)));
  }

  private childlessObjects(store: Store, model: Model): Path[] {
    const isThere = (path: Path): boolean => {
      const value = store.values.get(path);
      return value !== undefined && model.kind(value.kind) !== 'null' && model.holds(path.isPlain);
    };
    return [...store.values]
      .filter(([path, { kind }]) => model.kind(kind) === 'object' && model.holds(path.isPlain))
      .filter(([path]) => ![...path.children.values()].some(isThere))
      .map(([path]) => path);
  }

  /** The spot that a path comes to, where `constantOf` says which unknown keys equal a fixed text. */
  private spotOf({ parent, key }: Path, root: Spot, constantOf: (key: Term) => Term | undefined): Spot | undefined {
    if (!parent || !key) return root;
    const above = textIn(key) === PRIORITY ? undefined : this.spotOf(parent, root, constantOf);
    const name = textIn(constantOf(key) ?? key);
    return name !== undefined && above?.node?.children.has(name) ? above.named(name) : above?.child(key);
  }
}

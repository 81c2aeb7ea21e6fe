// One request of an example.

import type { Expr } from '../../rules/expression';
import type { RuleKind } from '../../rules/tree';
import type { Term } from '../logic/terms';
import type { Caller } from './caller';
import { type Circumstances, Encoder, type Snapshot } from './expression';
import type { Paths } from './paths';
import { anyQuery, type QueryFields } from './query';
import type { Spot } from './spot';
import type { Store } from './store';
import type { Value, Values } from './value';

export abstract class Step implements Circumstances {
  private readonly verdicts = {
    read: new Map<Spot, Term>(),
    write: new Map<Spot, Term>(),
    validate: new Map<Spot, Term>(),
  };

  constructor(
    protected readonly make: Values,
    protected readonly paths: Paths,
    readonly caller: Caller,
    readonly now: Term,
    readonly before: Store,
    readonly after: Store,
  ) {}

  abstract query(): QueryFields;

  value(expr: Expr, spot: Spot): Value {
    return new Encoder(this.make, this.paths, this, spot).value(expr);
  }

  /** The value of a promise's condition. */
  meaningOf(expr: Expr, spot: Spot): Value {
    return new Encoder(this.make, this.paths, this, spot, true).value(expr);
  }

  /** Where a snapshot points, unless a `?:` decides that. */
  snapshot(expr: Expr, spot: Spot): Snapshot | undefined {
    const [only, another] = new Encoder(this.make, this.paths, this, spot).snapshots(expr);
    return another ? undefined : only?.thing;
  }

  /** Whether the condition is true at the spot, and does not fail. */
  holds(expr: Expr, spot: Spot): Term {
    return this.make.passes(this.value(expr, spot));
  }

  /** Whether the spot's own rule passes. A missing validation does, and a missing read or write rule does not. */
  passes(kind: RuleKind, spot: Spot): Term {
    const rule = spot.node?.[kind];
    if (!rule) return this.make.formula.bool(kind === 'validate');
    const verdict = this.verdicts[kind].get(spot) ?? this.holds(rule.expression, spot);
    this.verdicts[kind].set(spot, verdict);
    return verdict;
  }

  /** Whether a rule at the spot or above it grants the request. Above the root, none does. */
  isGranted(kind: 'read' | 'write', spot: Spot | undefined): Term {
    const f = this.make.formula;
    return spot ? f.or(this.isGranted(kind, spot.parent), this.passes(kind, spot)) : f.false;
  }
}

/** A read at one spot, with any query. */
export class Read extends Step {
  /** Undefined while no rule has asked for it. */
  fields: QueryFields | undefined;

  constructor(
    make: Values,
    paths: Paths,
    caller: Caller,
    now: Term,
    store: Store,
    readonly spot: Spot,
  ) {
    super(make, paths, caller, now, store, store);
  }

  query(): QueryFields {
    this.fields ??= anyQuery(this.make);
    return this.fields;
  }
}

/** A request that is never sent. It only gives some conditions something to be about. */
export class Supposition extends Step {
  constructor(
    make: Values,
    paths: Paths,
    caller: Caller,
    now: Term,
    before: Store,
    after: Store,
    readonly query: () => QueryFields,
  ) {
    super(make, paths, caller, now, before, after);
  }
}

// The way into this phase: the bound rules and the indexes of each place.

import type { Budget } from '../diagnostics/limits';
import type { Fault } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import type { Layer, Place } from '../resolve/place';
import type { InnerPromise, PathPromises } from '../resolve/promises';
import type { Schema } from '../resolve/schema';
import type { Expr } from '../rules/expression';
import type { RuleKind } from '../rules/tree';
import type { FunctionDeclaration } from '../syntax/tree';
import { createBinder } from './binder';
import { PendingFaults } from './faults';
import type { Binder, Declaration } from './frame';
import { bindIndex } from './indexes';
import type { Observer } from './observer';
import { type BoundPromise, bindPromise } from './promises';
import { subjectAt } from './subject';
import { TermBinder } from './terms';

export interface BoundRule {
  /** All of them must hold. */
  readonly conditions: Expr[];
  /** An `invalid` node stands for each. It is an error if that survives simplification. */
  readonly faults: readonly Fault[];
}

interface BinderSettings {
  readonly observe?: Observer | undefined;
  readonly notesCalls?: boolean;
}

export class RuleBinder {
  private readonly faults: PendingFaults;
  private readonly binder: Binder;
  private readonly terms: TermBinder;

  constructor(schema: Schema, reporter: Reporter, budget: Budget, { observe, notesCalls }: BinderSettings) {
    this.faults = new PendingFaults(reporter);
    this.binder = createBinder(schema, budget, this.faults, observe, notesCalls);
    this.terms = new TermBinder(this.binder, (problem) => reporter[problem.severity](problem));
  }

  get used(): ReadonlySet<Declaration> {
    return this.binder.used;
  }

  rule(place: Place, kind: RuleKind): BoundRule {
    const conditions: Expr[] = [];
    for (const layer of place.layers) {
      const terms = layer.shape[kind];
      if (terms.length > 0) this.terms.bind(terms, subjectAt(place, layer, kind), layer.span, conditions);
    }
    return { conditions, faults: this.faults.take() };
  }

  promise(
    promise: InnerPromise,
    at: Omit<PathPromises, 'own'>,
    root: Place,
  ): { readings: BoundPromise[]; faults: readonly Fault[] } {
    return { readings: bindPromise(promise, at, root, this.terms), faults: this.faults.take() };
  }

  index(method: FunctionDeclaration, place: Place, layer: Layer): { names: string[]; faults: readonly Fault[] } {
    return { names: bindIndex(method, subjectAt(place, layer, 'read'), this.binder), faults: this.faults.take() };
  }
}

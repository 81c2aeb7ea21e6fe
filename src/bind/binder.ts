// Makes the state that all the rules of a program share while they are bound.

import { type Budget, MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault } from '../diagnostics/problem';
import type { Schema } from '../resolve/schema';
import { bindExpression } from './expressions';
import type { Binder, FaultLog } from './frame';
import { Narrowings } from './narrowings';
import type { Observer } from './observer';

export function createBinder(
  { definitions, types }: Schema,
  budget: Budget,
  faults: FaultLog,
  observe?: Observer,
  notesCalls = false,
): Binder {
  let depth = 0;
  return {
    definitions,
    types,
    budget,
    faults,
    observe,
    used: new Set(),
    constants: new Map(),
    notesCalls,
    narrowings: new Narrowings(),
    methodNames: new Set(Array.from(types.owners.keys(), ({ name }) => name.name)),
    bind(node, frame, time) {
      if (++depth > MAX_DEPTH) throw new FatalFault(tooDeeplyNested(node));
      frame.binder.budget.spend(1, node);
      const value = bindExpression(node, frame, time);
      depth--;
      return value;
    },
  };
}

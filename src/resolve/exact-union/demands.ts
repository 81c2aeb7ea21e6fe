// Splits a member's validation into what recognises the member and what its author wrote.

import { all, any, compound, methodsIn, type Term } from '../term';

export interface Demands {
  /** Tests that cannot fail, and that keep the written ones from running on a value of the wrong kind. */
  readonly structure: Term[];
  readonly written: Term[];
}

export function split(terms: readonly Term[]): Demands {
  const demands: Demands = { structure: [], written: [] };
  for (const term of terms) {
    if (methodsIn([term]).length === 0) demands.structure.push(term);
    else if (term.kind === 'any') {
      // The structure of some alternative must hold, whatever is written beside it.
      const structures = term.terms.map((alternative) => split([alternative]).structure);
      if (structures.every((structure) => structure.length > 0)) demands.structure.push(any(structures.map(all)));
      demands.written.push(term);
    } else if (term.kind !== 'all') demands.written.push(term);
    else {
      const { structure, written } = split(term.terms);
      if (structure.length > 0) demands.structure.push(compound('all', structure, term.scope));
      demands.written.push(compound('all', written, term.scope));
    }
  }
  return demands;
}

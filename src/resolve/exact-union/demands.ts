// Splits a member's validation into what recognises the member and what its author wrote.

import { all, any, compound, isCompound, type Term } from '../term';

export interface Demands {
  /** Tests that cannot fail, and that keep the written ones from running on a value of the wrong kind. */
  readonly structure: Term[];
  readonly written: Term[];
}

function isStructure(term: Term): boolean {
  return isCompound(term) ? term.terms.every(isStructure) : term.kind !== 'written' && term.kind !== 'unchanged';
}

export function split(terms: readonly Term[]): Demands {
  const demands: Demands = { structure: [], written: [] };
  for (const term of terms) {
    if (isStructure(term)) demands.structure.push(term);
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

// What the binder took each name of a program to mean.

import type { Meaning, Observer } from '../bind/observer';
import { type Source, type Span, textOf } from '../diagnostics/source';
import { isStandard } from '../resolve/standard';
import type { Name } from '../syntax/tree';

/** What tells one meaning of a name from another. A function's names are bound again at each call. */
function identityOf(meaning: Meaning): unknown {
  switch (meaning.kind) {
    case 'declared':
      return meaning.declaration.name;
    case 'capture':
      return meaning.key.place;
    case 'child':
      return meaning.parent.place;
    default:
      return meaning.kind;
  }
}

function pathOf(meaning: Meaning): unknown {
  return meaning.kind === 'capture' ? meaning.path : undefined;
}

export class Meanings {
  private readonly bySource = new Map<Source, Map<number, Map<unknown, Meaning[]>>>();

  readonly observe: Observer = (use, meaning) => {
    // The copy of a built-in definition lies where it is used, and its names are not the ones written there.
    if (isStandard(use) || !spells(use)) return;
    const inFile = this.bySource.get(use.source) ?? new Map<number, Map<unknown, Meaning[]>>();
    const known = inFile.get(use.start) ?? new Map<unknown, Meaning[]>();
    const alike = known.get(identityOf(meaning)) ?? [];
    if (alike.some((other) => pathOf(other) === pathOf(meaning))) return;
    this.bySource.set(use.source, inFile.set(use.start, known.set(identityOf(meaning), [...alike, meaning])));
  };

  /** Empty for a name that was never bound. */
  of({ source, start }: Span): Meaning[] {
    return [...(this.bySource.get(source)?.get(start)?.values() ?? [])].flat();
  }
}

/** A method may be called by a string, as in `this["isLong"]()`. */
function spells(use: Name): boolean {
  const text = textOf(use);
  return text === use.name || text.slice(1, -1) === use.name;
}

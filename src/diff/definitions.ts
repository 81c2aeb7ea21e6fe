// Constants and type aliases leave no trace in compiled rules, so their lines are found again by name.

import { Reporter } from '../diagnostics/reporter';
import { type Source, type Span, textOf } from '../diagnostics/source';
import { parseBolt } from '../syntax/parse';
import type { AliasDeclaration, ConstantDeclaration } from '../syntax/tree';
import { walk } from '../syntax/walk';

type Definition = AliasDeclaration | ConstantDeclaration;

const definitionsBySource = new WeakMap<Source, Definition[]>();

function definitionsOf(source: Source): Definition[] {
  const known =
    definitionsBySource.get(source) ??
    parseBolt(source, new Reporter()).statements.filter((each) => each.kind === 'alias' || each.kind === 'constant');
  definitionsBySource.set(source, known);
  return known;
}

const wordsIn = (span: Span): string[] => textOf(span).match(/[\w$]+/g) ?? [];

/** Every part of the definitions that the spans name, and of those that these name in turn. */
export function definitionsIn(spans: readonly Span[], sources: readonly Source[]): Span[] {
  const all = sources.flatMap(definitionsOf);
  const names = new Set(all.length > 0 ? spans.flatMap(wordsIn) : []);
  const found: Span[] = [];
  for (const name of names)
    for (const definition of all.filter((each) => each.name.name === name)) {
      walk(definition, (part) => found.push(part));
      for (const word of wordsIn(definition)) names.add(word);
    }
  return found;
}

// Which of the names in some programs are one and the same.

import type { Source, Span } from '../diagnostics/source';
import type { Place } from '../resolve/place';
import type { Schema } from '../resolve/schema';
import { fieldsAndWildcard, type Method, type Shape } from '../resolve/shape';
import { isProperty } from './capture-keys';
import { Cursor } from './cursor';
import { definitionsAt } from './definition';
import { declares, type Role, type Word, withoutDollar, wordAt, wordsIn } from './words';
import { type Analysis, identify, type Workspace } from './workspace';

export interface References {
  /** The one under the cursor. */
  readonly word: Word;
  /** Its declarations and uses. */
  readonly words: readonly Word[];
  /** Every program that has one of them. */
  readonly programs: readonly Analysis[];
}

/** Kept, since following links asks the disk. */
const fileIds = new WeakMap<Source, string>();

/** The same for one place in a file, whichever program read it. */
function idOf(span: Span): string {
  const file = fileIds.get(span.source) ?? identify(span.source.name);
  fileIds.set(span.source, file);
  return `${(isProperty(span) ? span.key : span).start} ${file}`;
}

/**
 * Groups the words that have one of `names`. A use is in the group of all that it is bound to, so a capture that a type
 * reads joins the paths that place the type. A method is in the group of those that it replaces.
 */
export class NameGroups {
  /** File by file, in source order. */
  readonly words: Word[];
  private readonly leaders = new Map<string, string>();

  constructor(programs: readonly Analysis[], names: readonly string[]) {
    const wanted = new Set(names.map(withoutDollar));
    const words = new Map<string, Word>();
    for (const analysis of programs) {
      const all: Word[] = [];
      const unbound: Word[] = [];
      for (const file of analysis.program?.files ?? []) {
        for (const word of wordsIn(file).filter(({ name }) => wanted.has(withoutDollar(name)))) {
          all.push(word);
          words.set(idOf(word.whole), word);
          if (declares(word.role)) continue;
          const definitions = definitionsAt(new Cursor(file, word.span.start, analysis));
          for (const { name } of definitions) this.join(word.whole, name);
          if (definitions.length === 0 && analysis.meanings.of(word.whole).length === 0) unbound.push(word);
        }
      }
      for (const { declaration, replaces } of analysis.schema ? methodsIn(analysis.schema) : [])
        for (const older of replaces) this.join(declaration.name, older.name);
      for (const word of unbound) this.joinOnlyCandidate(word, all);
    }
    this.words = [...words.values()];
  }

  groupOf(span: Span): string {
    let id = idOf(span);
    for (let next = this.leaders.get(id); next; next = this.leaders.get(id)) id = next;
    return id;
  }

  private join(use: Span, declaration: Span): void {
    const [from, to] = [this.groupOf(use), this.groupOf(declaration)];
    if (from !== to) this.leaders.set(from, to);
  }

  /** Unused code has no place and no arguments, so a capture or a method in it is known only if there is just one. */
  private joinOnlyCandidate(use: Word, all: readonly Word[]): void {
    const role: Role | false = use.role === 'method-use' ? 'method' : use.role === 'value-use' && 'capture';
    const candidates = all.filter(
      (word) => word.role === role && (word.name === use.name || (role === 'capture' && `$${word.name}` === use.name)),
    );
    const [first] = candidates;
    if (first && candidates.every(({ whole }) => this.groupOf(whole) === this.groupOf(first.whole)))
      this.join(use.whole, first.whole);
  }
}

function methodsIn({ types, root }: Schema): Method[] {
  const shapes = new Set<Shape>(types.owners.values());
  const places = new Set<Place>([root]);
  for (const { layers, children, wildcard } of places) {
    for (const { shape } of layers) shapes.add(shape);
    for (const place of [...children.values(), ...(wildcard ? [wildcard] : [])]) places.add(place);
  }
  for (const shape of shapes) for (const field of fieldsAndWildcard(shape)) shapes.add(field.shape);
  return [...shapes].flatMap(({ methods }) => [...methods.values()].flat());
}

export function referencesAt(cursor: Cursor, workspace: Workspace): References | undefined {
  const word = wordAt(cursor);
  if (!word) return undefined;
  const programs = new Map([[cursor.analysis.entry, cursor.analysis]]);
  // A file that has the name may be part of other programs too, and those may have it in further files.
  for (;;) {
    const groups = new NameGroups([...programs.values()], [word.name]);
    const words = groups.words.filter(({ whole }) => groups.groupOf(whole) === groups.groupOf(word.whole));
    const known = programs.size;
    for (const file of new Set(words.map(({ span }) => span.source.name)))
      for (const program of workspace.programsOf(file)) programs.set(program.entry, program);
    if (programs.size === known) return { word, words, programs: [...programs.values()] };
  }
}

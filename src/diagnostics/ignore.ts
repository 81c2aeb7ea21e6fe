// Finds the comments that switch a warning off.

import type { Fault } from './problem';
import type { Source, Span } from './source';

const MARKER = 'rules-compile-ignore';
const DIRECTIVE = /\/\/\s*rules-compile-ignore\s+([a-z-]+(?:\s*,\s*[a-z-]+)*)/;

/** Whether `// rules-compile-ignore CODE` stands above the fault's line, or above a line that its notes show. */
export function isIgnored({ code, span, notes = [] }: Fault): boolean {
  return [span, ...notes.map((note) => note.span)].some((place) => codesIgnoredAt(place).includes(code));
}

/** By line, since one long line can hold thousands of warnings. */
const knownCodes = new WeakMap<Source, Map<number, string[]>>();

function codesIgnoredAt({ source, start }: Span): string[] {
  const byLine = knownCodes.get(source) ?? new Map<number, string[]>();
  knownCodes.set(source, byLine);
  const { line } = source.position(start);
  const codes = byLine.get(line) ?? codesIgnoredUpFrom(source, line - 1);
  byLine.set(line, codes);
  return codes;
}

function codesIgnoredUpFrom(source: Source, first: number): string[] {
  const codes: string[] = [];
  // A run of comment lines counts as one, so that directives can be stacked and reasons can be long.
  for (let line = first; line >= 1; line--) {
    const text = source.line(line);
    const isComment = /^\s*\/\//.test(text);
    if ((isComment || line === first) && text.includes(MARKER)) {
      codes.push(...(DIRECTIVE.exec(text)?.[1]?.split(/\s*,\s*/) ?? []));
    }
    if (!isComment) break;
  }
  return codes;
}

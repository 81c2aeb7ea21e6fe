// The lines of source that some spans lie on.

import type { Source, Span } from './source';

export interface Line {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

const MOST_LINES_OF_A_SPAN = 7;
export const LONGEST_LINE = 200;

export function linesOf(spans: readonly Span[]): Line[] {
  const lines: Line[] = [];
  const shownUpTo = new Map<Source, number>();
  for (const { source, start, end } of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const isWithinLast = end <= (shownUpTo.get(source) ?? 0);
    const [first, last] = [source.position(start).line, source.position(end).line];
    for (let line = first; line <= last && line < first + MOST_LINES_OF_A_SPAN; line++) {
      const whole = source.line(line).trim();
      // A file that is all on one line is shown by the part that matters.
      const isPart = whole.length > LONGEST_LINE && first === last;
      if (isPart && isWithinLast) continue;
      if (isPart && end - start <= LONGEST_LINE) shownUpTo.set(source, end);
      const text = isPart ? shortened(source.text.slice(start, end)) : whole;
      lines.push({ file: source.name, line, text });
    }
  }
  return inOrder(lines);
}

/** Each once, in the order of the source. */
export function inOrder(lines: readonly Line[]): Line[] {
  const distinct = new Map(lines.map((each) => [`${each.file} ${each.line} ${each.text}`, each]));
  return [...distinct.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

function shortened(text: string): string {
  return text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;
}

// Changes to the text of source files.

import type { Edit } from './problem';
import type { Source, Span } from './source';

export function editsTo(source: Source, edits: readonly Edit[]): Edit[] {
  return edits
    .filter(({ span }) => span.source === source)
    .sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
}

export function sourcesOf(edits: readonly Edit[]): Source[] {
  return [...new Set(edits.map(({ span }) => span.source))];
}

export function textAfter(source: Source, edits: readonly Edit[]): string {
  return editsTo(source, edits).reduceRight(
    (rest, { span, text }) => rest.slice(0, span.start) + text + rest.slice(span.end),
    source.text,
  );
}

/** Where a span of the edited text began before. What was inserted counts as standing where it was put. */
export function startBefore({ source, start }: Span, edits: readonly Edit[]): number {
  let shift = 0;
  for (const { span, text } of edits
    .filter((edit) => edit.span.source.name === source.name)
    .sort((a, b) => a.span.start - b.span.start)) {
    if (start <= span.start + shift) break;
    if (start <= span.start + shift + text.length) return span.start;
    shift += text.length - (span.end - span.start);
  }
  return start - shift;
}

export interface Passage {
  readonly line: number;
  readonly before: string;
  readonly after: string;
}

/** The lines that the edits change. Of a line that is longer than `width`, only what is near them. */
export function passagesOf(source: Source, edits: readonly Edit[], width: number): Passage[] {
  const windows: { start: number; end: number; edits: Edit[] }[] = [];
  const boundsOf = (offset: number): [number, number] => {
    const { line, column } = source.position(offset);
    return [offset - column + 1, offset - column + 1 + source.line(line).length];
  };
  for (const edit of editsTo(source, edits)) {
    const [[first], [, last]] = [boundsOf(edit.span.start), boundsOf(edit.span.end)];
    const reach = last - first > width ? width / 2 : width;
    const [start, end] = [Math.max(first, edit.span.start - reach), Math.min(last, edit.span.end + reach)];
    const previous = windows.at(-1);
    if (previous && start <= previous.end)
      windows.splice(-1, 1, { start: previous.start, end, edits: [...previous.edits, edit] });
    else windows.push({ start, end, edits: [edit] });
  }
  return windows.map(({ start, end, edits: own }) => {
    const [lead, tail] = [start > boundsOf(start)[0] ? '...' : '', end < boundsOf(end)[1] ? '...' : ''];
    const edited = textAfter(source, own);
    const after = edited.slice(start, end + edited.length - source.text.length);
    return {
      line: source.position(start).line,
      before: lead + source.text.slice(start, end) + tail,
      after: lead + after + tail,
    };
  });
}

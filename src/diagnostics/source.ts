// The text of a file, and places in it.

/** A stretch of a source, as offsets into its text. Lines are worked out only for what gets reported. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. */
export interface LineAndColumn {
  readonly line: number;
  readonly column: number;
}

export class Source {
  private cachedLineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  span(start: number, end: number = start): Span {
    return { source: this, start, end };
  }

  position(offset: number): LineAndColumn {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  /** The text of a line without its ending; empty outside the source. */
  line(line: number): string {
    const starts = this.lineStarts();
    const start = starts[line - 1];
    if (start === undefined) return '';
    const next = starts[line];
    if (next === undefined) return this.text.slice(start);
    return this.text.slice(start, this.text.endsWith('\r\n', next) ? next - 2 : next - 1);
  }

  private lineStarts(): number[] {
    this.cachedLineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.cachedLineStarts;
  }
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}

/** Source text on one line and of bounded length, in backticks, for use inside a sentence. */
export function quote(span: Span, longest = 60): string {
  const text = textOf(span).replace(/\s*[\r\n]\s*/g, ' ');
  return `\`${text.length > longest ? `${text.slice(0, longest - 3)}...` : text}\``;
}

/** `file:line:column` */
export function fileAndLine(span: Span): string {
  const { line, column } = span.source.position(span.start);
  return `${span.source.name}:${line}:${column}`;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.source === b.source && a.start === b.start && a.end === b.end;
}

/** Whether only space comes before the span on its line. */
export function beginsLine({ source, start }: Span): boolean {
  const { line, column } = source.position(start);
  return (
    source
      .line(line)
      .slice(0, column - 1)
      .trim() === ''
  );
}

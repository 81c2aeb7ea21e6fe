// Converts between spans and the protocol's positions.

import type { Range } from 'vscode-languageserver';
import type { Span } from '../diagnostics/source';

/** The protocol counts lines and UTF-16 units from 0. */
export function rangeOf({ source, start, end }: Span): Range {
  const [from, to] = [source.position(start), source.position(end)];
  return {
    start: { line: from.line - 1, character: from.column - 1 },
    end: { line: to.line - 1, character: to.column - 1 },
  };
}

/** A cursor just after a word still touches it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

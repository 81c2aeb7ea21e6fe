// Errors and warnings as the library and `--format json` give them out.

import type { Example } from './example';
import type { Problem, Severity } from './problem';
import type { Span } from './source';

/** Lines and columns count from 1. The end is the first position after the text. */
export interface Extent {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** An error or warning, as plain data. */
export interface Diagnostic<Level extends string = 'error' | 'warning'> extends Extent {
  /** Only `check` and the editor give advice, so `compile()` never does. */
  readonly severity: Level;
  /** A word such as `unknown-name`. */
  readonly code: string;
  readonly message: string;
  readonly help: string;
  /** Other places that matter, such as where a function was used. */
  readonly notes: readonly (Extent & { readonly message: string })[];
}

/** @internal */
export interface LocatedFix {
  readonly description: string;
  readonly edits: readonly (Extent & { readonly text: string })[];
}

/** @internal */
export function locate({ source, start, end }: Span): Extent {
  const { line: endLine, column: endColumn } = source.position(end);
  return { file: source.name, ...source.position(start), endLine, endColumn };
}

/** @internal */
export function toDiagnostic({
  severity,
  code,
  message,
  help,
  span,
  notes = [],
  example,
  fix,
}: Problem): Diagnostic<Severity> & { readonly example?: Example; readonly fix?: LocatedFix } {
  const located = notes.map((note) => ({ message: note.message, ...locate(note.span) }));
  const edits = fix?.edits.map(({ span, text }) => ({ ...locate(span), text })) ?? [];
  return {
    severity,
    code,
    message,
    ...locate(span),
    help,
    notes: located,
    ...(example && { example }),
    ...(fix && { fix: { ...fix, edits } }),
  };
}

/** @internal */
export function withoutAdvice(problems: readonly Problem[]): Diagnostic[] {
  return problems.map(toDiagnostic).filter((found): found is Diagnostic => found.severity !== 'advice');
}

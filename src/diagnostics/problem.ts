// Errors and warnings as the compiler holds them, with spans. diagnostic.ts has their public form.

import type { Code } from './codes';
import type { Example } from './example';
import type { Span } from './source';

/** Advice may well be meant, or matters only on the emulator. It never fails `--strict`. */
export type Severity = 'error' | 'warning' | 'advice';

export interface Note {
  readonly message: string;
  readonly span: Span;
}

/** Text to put in place of a span, which may be empty. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** A repair that has been proved. Its edits do not overlap. */
export interface Fix {
  readonly description: string;
  readonly edits: readonly Edit[];
}

/** Something wrong with the input, before it is known how much it matters. */
export interface Fault {
  readonly code: Code;
  readonly span: Span;
  readonly message: string;
  readonly help: string;
  readonly notes?: readonly Note[];
  /** Requests that show it. */
  readonly example?: Example;
  /** Text to put in place of the span, which an editor offers as a quick fix. */
  readonly replacement?: string | undefined;
  /** What the replacement is for, if that is not the span. */
  readonly replaces?: Span;
}

export interface Problem extends Fault {
  readonly severity: Severity;
  /** `check` shows those with one code and one cause as a single finding. */
  readonly cause?: string | undefined;
  /** `check` shows the highest first. */
  readonly harm?: number | undefined;
  readonly fix?: Fix | undefined;
  /** There is an edit to try, and it has not been tried. */
  readonly mayHaveFix?: boolean;
}

/** Thrown for a fault after which a phase cannot go on. */
export class FatalFault extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

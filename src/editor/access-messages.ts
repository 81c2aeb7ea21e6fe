// What the language server and the thread that runs its access checks send each other.

import type { Note, Problem } from '../diagnostics/problem';
import type { Source, Span } from '../diagnostics/source';

export interface AccessJob {
  readonly id: number;
  /** The text of each file of one program, its main file first. */
  readonly files: readonly (readonly [name: string, text: string])[];
  /** Shared memory, holding the id of the job that is still wanted. A busy thread hears no messages. */
  readonly wanted: Int32Array;
}

type SentSpan = readonly [file: string, start: number, end: number];

export interface SentProblem extends Omit<Problem, 'span' | 'notes' | 'replaces' | 'fix'> {
  readonly span: SentSpan;
  readonly replaces: SentSpan;
  readonly notes: readonly { readonly message: string; readonly span: SentSpan }[];
  readonly fix:
    | { readonly description: string; readonly edits: readonly { readonly span: SentSpan; readonly text: string }[] }
    | undefined;
}

export type AccessReply =
  /** `found` comes first. Repairs take longer to prove, and come with `done`. */
  | { readonly kind: 'found' | 'done'; readonly problems: readonly SentProblem[]; readonly log?: string | undefined }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'unavailable'; readonly reason: string };

const sentSpan = ({ source, start, end }: Span): SentSpan => [source.name, start, end];

export function toSent({ span, replaces = span, notes = [], fix, ...rest }: Problem): SentProblem {
  const sentNotes = notes.map((note) => ({ message: note.message, span: sentSpan(note.span) }));
  const sentFix = fix && { ...fix, edits: fix.edits.map((edit) => ({ ...edit, span: sentSpan(edit.span) })) };
  return { ...rest, span: sentSpan(span), replaces: sentSpan(replaces), notes: sentNotes, fix: sentFix };
}

export function fromSent(sent: SentProblem, sources: readonly [Source, ...Source[]]): Problem {
  const spanOf = ([file, start, end]: SentSpan): Span =>
    (sources.find(({ name }) => name === file) ?? sources[0]).span(start, end);
  const notes = sent.notes.map(({ message, span }): Note => ({ message, span: spanOf(span) }));
  const fix = sent.fix && { ...sent.fix, edits: sent.fix.edits.map((edit) => ({ ...edit, span: spanOf(edit.span) })) };
  return { ...sent, span: spanOf(sent.span), replaces: spanOf(sent.replaces), notes, fix };
}

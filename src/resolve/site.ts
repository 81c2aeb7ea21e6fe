import type { Fault, Problem, Severity } from '../diagnostics/problem';
import type { Span } from '../diagnostics/source';

/** The type expression that is being resolved: where its faults are reported, and what pays for its work. */
export interface Site {
  readonly span: Span;
  /** Higher for a type than for any of its bases. */
  readonly order: number;
  /** Two bases are being joined, so neither type is meant to be the narrower. */
  readonly joinsBases?: boolean;
  /** The members of a union are checked as a whole, so their insides need no checks of their own. */
  readonly isQuiet?: boolean;
  error(fault: Omit<Fault, 'span'>): void;
  warning(fault: Omit<Fault, 'span'> & Partial<Pick<Fault, 'span'>>): void;
  /** A problem to report later, if it turns out to be one. */
  problem(severity: Severity, fault: Omit<Fault, 'span'>): Problem;
  spend(steps: number): void;
}

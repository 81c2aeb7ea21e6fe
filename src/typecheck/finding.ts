// What a check that needs types says about one expression, at one of its uses.

import type { Reference } from '../bind/bound';
import type { Fault } from '../diagnostics/problem';

export interface Finding extends Fault {
  /** The data whose type makes it wrong. */
  readonly stored: Reference | undefined;
  /** Set where shared code may hold the test for another type's sake, so that it counts only if no use is sound. */
  readonly excusedBy?: 'the same test' | 'any test here';
  readonly mayBeMeant?: boolean;
}

// How deep and how large a program may get before it is refused.

import { FatalFault, type Fault } from './problem';
import type { Span } from './source';

// docs/cli.md states these limits. They keep every recursive walk well inside the stack.

/** Brackets, braces and conditionals inside one another, as written. */
export const MAX_NESTING = 200;

/** Levels of an expression or type once its functions, bases and arguments are filled in. */
export const MAX_DEPTH = 500;

const BASE_STEPS = 1_000_000;
const STEPS_PER_CHARACTER = 4;

export function tooDeeplyNested(span: Span): Fault {
  return {
    code: 'too-complex',
    span,
    message: 'This is nested too deeply.',
    help: `Brackets nest up to ${MAX_NESTING} deep; operators, calls and types up to ${MAX_DEPTH}. Flatten it.`,
  };
}

/** The work that a program may cause. It grows with the source, so only runaway expansion uses it up. */
export class Budget {
  private remaining: number;

  constructor(sourceLength: number) {
    this.remaining = BASE_STEPS + STEPS_PER_CHARACTER * sourceLength;
  }

  spend(steps: number, span: Span): void {
    this.afford(steps, span);
    this.remaining -= steps;
  }

  /** Stops the run if something of this size could not be paid for. */
  afford(steps: number, span: Span): void {
    if (steps <= this.remaining) return;
    throw new FatalFault({
      code: 'too-complex',
      span,
      message: 'This expands into more rules than can be written out.',
      help: 'Functions, loops and types are copied to each place that uses them. Look for ones that multiply each other.',
    });
  }
}

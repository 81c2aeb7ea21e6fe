// The constructs of which the formula knows only a part. One of them may be to blame when a question stays undecided.

import type { Span } from '../../diagnostics/source';
import { type Expr, isArithmetic } from '../../rules/expression';
import { isOrderingInequality, soughtBy } from '../../rules/recognise';
import { STRING } from '../../rules/value-type';
import type { Term } from '../logic/terms';

export interface Culprit {
  readonly span: Span;
  /** Ends a sentence that begins with the construct. */
  readonly trouble: string;
}

/** The likeliest cause comes first. */
const TROUBLES = {
  ordering: 'may be true of every query in Firebase. Write it with `!` and `==`',
  product: 'multiplies or divides two unknown numbers, which the prover cannot follow',
  conversion: 'changes an unknown string, which the prover can follow only in part',
  joining: 'joins unknown strings, which the prover can follow only in part',
  search: 'looks for one unknown string in another, which the prover can follow only in part',
  rounding: 'is arithmetic that the prover can follow only in part',
  pattern: 'is a pattern that the prover could not search to its end',
} as const;

type Trouble = keyof typeof TROUBLES;

function troubleOf(expr: Expr): Trouble | undefined {
  if (expr.kind === 'binary') {
    if (!isArithmetic(expr.operator)) return isOrderingInequality(expr) ? 'ordering' : undefined;
    if (expr.type === STRING) return 'joining';
    const isLinear = expr.right.kind === 'literal' || (expr.operator === '*' && expr.left.kind === 'literal');
    return isLinear || expr.operator === '+' || expr.operator === '-' ? 'rounding' : 'product';
  }
  if (expr.kind !== 'call') return undefined;
  if (expr.type === STRING) return 'conversion';
  if (expr.method === 'matches') return 'pattern';
  const sought = soughtBy(expr);
  return sought && sought.kind !== 'literal' ? 'search' : undefined;
}

export class Suspects {
  private readonly found: { span: Span; trouble: Trouble; terms: readonly Term[] }[] = [];

  /** `terms` gives those that stand for the expression's value. */
  note(expr: Expr, terms: () => readonly Term[]): void {
    const trouble = troubleOf(expr);
    if (trouble)
      this.found.push({ span: expr.origin, trouble, terms: terms().filter(({ form }) => form !== 'constant') });
  }

  /** One that the solver's last model rested on, if there is any. Sums alone never use up the solver's steps. */
  likeliest(needed: ReadonlySet<Term>, isOutOfSteps: boolean): Culprit | undefined {
    const found = this.found.filter(({ trouble }) => !isOutOfSteps || trouble !== 'rounding');
    const involved = found.filter(({ terms }) => terms.some((term) => needed.has(term)));
    const rank = (trouble: Trouble): number => Object.keys(TROUBLES).indexOf(trouble);
    const [first] = (involved.length > 0 ? involved : found).toSorted((a, b) => rank(a.trouble) - rank(b.trouble));
    return first && { span: first.span, trouble: TROUBLES[first.trouble] };
  }
}

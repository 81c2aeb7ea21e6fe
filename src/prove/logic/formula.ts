// What is asked of the solver: demands, facts that always hold, and wishes for a better example.

import type { Model } from './model';
import { Logic, numberIn, type Term } from './terms';

/** From the first to be given up to the last. */
export const WISHES = [
  'tidy',
  'one write',
  'today',
  'valid',
  'well-formed',
  'plain keys',
  'exact',
  'rounded',
  'buildable',
] as const;

/** `buildable` is never given up: an example without it could not be written down. */
export type Wish = (typeof WISHES)[number];

export class Formula extends Logic {
  /** What the request must do. */
  readonly demands: Term[] = [];
  /** Everything to assert, in order. A proof rests on these alone, so each must hold for every real request. */
  readonly assertions: Term[] = [];
  /** Each is a switch that turns some conditions on. */
  readonly wishes = new Map<Term, Wish>();
  /** Wishes are asserted only once an example is wanted. */
  readonly wishedFor: { readonly flag: Term; readonly condition: Term }[] = [];
  private readonly stated = new Set<Term>([this.true]);
  private readonly wholes = new Set<Term>();
  private nameCount = 0;

  freshName(prefix: string): string {
    return `${prefix}_${this.nameCount++}`;
  }

  demand(term: Term): void {
    if (this.fact(term)) this.demands.push(term);
  }

  /** The same for formulas that the solver cannot tell apart. */
  outline(): string {
    return `${this.spellTerms()};${this.assertions.map(({ id }) => id)}`;
  }

  /** Says whether it is new. */
  fact(term: Term): boolean {
    if (this.stated.has(term)) return false;
    this.stated.add(term);
    this.assertions.push(term);
    return true;
  }

  /**
   * An unknown whole number. To the solver it is a real, since its own search for integers can go on without end.
   * `correctFractions` rules out each fraction that a model gives it.
   */
  whole(name: string, ...args: Term[]): Term {
    const term = this.unknown(name, 'Real', ...args);
    this.wholes.add(term);
    return term;
  }

  isWhole(term: Term): Term {
    const value = numberIn(term);
    if (value !== undefined) return this.bool(Number.isInteger(value));
    const [first, whenTrue, whenFalse] = term.args;
    if (term.name === '-' && first) return this.isWhole(first);
    if (term.name === 'ite' && first && whenTrue && whenFalse)
      return this.choose(first, this.isWhole(whenTrue), this.isWhole(whenFalse));
    const isWholeSum =
      term.form === 'built-in' &&
      ['+', '*'].includes(term.name) &&
      term.args.every((part) => this.isWhole(part) === this.true);
    return this.wholes.has(term) || isWholeSum ? this.true : this.unknown('isWhole', 'Bool', term);
  }

  /** Most comparisons are with a constant, and then the fractions beside it can be ruled out at once. */
  override less(a: Term, b: Term): Term {
    for (const [term, bound, round] of [
      [a, b, Math.ceil],
      [b, a, (value: number) => Math.floor(value) + 1],
    ] as const) {
      const above = round(numberIn(bound) ?? Number.NaN);
      if (this.wholes.has(term) && Number.isSafeInteger(above)) this.fact(this.isOutside(term, above - 1, above));
    }
    return super.less(a, b);
  }

  correctFractions(model: Model): void {
    for (const term of [...model.values.keys()]) {
      const number = this.wholes.has(term)
        ? term
        : term.name === 'isWhole' && model.holds(term)
          ? term.args[0]
          : undefined;
      if (!number || model.rational(number).bottom === 1n) continue;
      const { top, bottom } = model.rational(number);
      const below = Number(top / bottom - (top < 0n ? 1n : 0n));
      if (Math.abs(below) < Number.MAX_SAFE_INTEGER)
        this.fact(this.implies(this.isWhole(number), this.isOutside(number, below, below + 1)));
    }
  }

  private isOutside(term: Term, low: number, high: number): Term {
    return this.not(this.and(super.less(this.number(low), term), super.less(term, this.number(high))));
  }

  /** Says whether it is new. Wishes of one `group` are given up together. */
  wish(wish: Wish, condition: Term, group = `of_${condition.id}`): boolean {
    if (condition === this.true) return false;
    const flag = this.unknown(`wish_${WISHES.indexOf(wish)}_${group}`, 'Bool');
    if (this.stated.size === this.stated.add(this.implies(flag, condition)).size) return false;
    this.wishes.set(flag, wish);
    this.wishedFor.push({ flag, condition });
    return true;
  }
}

// Doubles, as reals. Comparisons are exact. The result of arithmetic is unknown, except for what rounding cannot change:
// as plain reals, `x + 1 > x` would be proved. rounding.ts has those laws.

import type { ArithmeticOperator } from '../../rules/expression';
import { ARITHMETIC } from '../../rules/operators';
import type { Formula } from '../logic/formula';
import type { Model } from '../logic/model';
import { compare, neighbour, toRational } from '../logic/rational';
import { numberIn, type Term } from '../logic/terms';
import { MODERATE, Rounding } from './rounding';

export interface Double {
  readonly value: Term;
  readonly isNaN: Term;
}

interface Operation {
  readonly operator: ArithmeticOperator;
  readonly left: Term;
  readonly right: Term;
  readonly result: Double;
}

const NAMES: Readonly<Record<ArithmeticOperator, string>> = {
  '+': 'sum',
  '-': 'sum',
  '*': 'product',
  '/': 'quotient',
  '%': 'remainder',
};

export class Numbers {
  readonly rounding: Rounding;
  /** The numbers that are stored or sent. */
  readonly inputs = new Set<Term>();
  /** The two sides of each comparison that a rule makes. */
  readonly comparisons: (readonly [Term, Term])[] = [];
  private readonly operations = new Map<Term, Operation>();

  constructor(private readonly formula: Formula) {
    this.rounding = new Rounding(formula, (term, sign) => this.isInfinite(term, sign));
  }

  constant(value: number): Double {
    const f = this.formula;
    return { value: f.number(Number.isNaN(value) ? 0 : value), isNaN: f.bool(Number.isNaN(value)) };
  }

  /** A number that is stored or sent, and so is finite. */
  input(value: Term): Double {
    this.inputs.add(value);
    return { value, isNaN: this.formula.false };
  }

  negate({ value, isNaN: isNotANumber }: Double): Double {
    return { value: this.formula.opposite(value), isNaN: isNotANumber };
  }

  compute(operator: ArithmeticOperator, left: Double, right: Double): Double {
    if (operator === '-') return this.compute('+', left, this.negate(right));
    const f = this.formula;
    const [a, b] = [numberIn(left.value), numberIn(right.value)];
    const result =
      a !== undefined && b !== undefined
        ? this.constant(ARITHMETIC[operator](a, b))
        : this.operation(operator, left.value, right.value);
    return { value: result.value, isNaN: f.or(left.isNaN, right.isNaN, result.isNaN) };
  }

  /** Neither is NaN, and they are in this relation. */
  compare(relation: 'less' | 'atMost' | 'equal', a: Double, b: Double): Term {
    const f = this.formula;
    this.comparisons.push([a.value, b.value]);
    return f.and(f.not(f.or(a.isNaN, b.isNaN)), f[relation](a.value, b.value));
  }

  /** Leaves out the requests in which a number has a fraction, or is as large as 2^53. */
  keepWhole(): void {
    const f = this.formula;
    for (const input of this.inputs)
      f.demand(f.and(f.isWhole(input), f.between(Number.MIN_SAFE_INTEGER, input, Number.MAX_SAFE_INTEGER)));
  }

  /** States the laws of rounding that the model goes against. */
  correctRounding(model: Model, needed: ReadonlySet<Term>): void {
    this.rounding.correct(model, needed, new Set([this.formula.number(0), ...this.comparisons.flat()]));
  }

  /** States what doubles really do, wherever the model says otherwise. */
  correct(model: Model, needed: ReadonlySet<Term>): void {
    const f = this.formula;
    this.correctRounding(model, needed);
    for (const input of this.inputs) {
      if (!needed.has(input)) continue;
      const near = model.number(input);
      if (!Number.isFinite(near)) f.fact(f.between(-Number.MAX_VALUE, input, Number.MAX_VALUE));
      const side = compare(model.rational(input), toRational(near));
      if (side === 0 || !Number.isFinite(near)) continue;
      const [low, high] = side > 0 ? [near, neighbour(near, 1)] : [neighbour(near, -1), near];
      f.fact(f.or(f.atMost(input, f.number(low)), f.atMost(f.number(high), input)));
    }
    for (const { operator, left, right, result } of this.operations.values()) {
      if (!needed.has(result.value) && !needed.has(result.isNaN)) continue;
      const [a, b] = [model.number(left), model.number(right)];
      const real = ARITHMETIC[operator](a, b);
      if (model.holds(result.isNaN) ? Number.isNaN(real) : model.number(result.value) === real) continue;
      const there = f.and(f.equal(left, f.number(a)), f.equal(right, f.number(b)));
      const gives = Number.isNaN(real)
        ? result.isNaN
        : f.and(f.not(result.isNaN), f.equal(result.value, f.number(real)));
      f.fact(f.implies(there, gives));
      this.wishForLinear({ operator, left, right, result }, b);
    }
  }

  /** With one operand held still, the solver can find the other. */
  private wishForLinear({ operator, left, right, result }: Operation, held: number): void {
    const f = this.formula;
    if (numberIn(left) !== undefined && operator === '*') return;
    if (operator === '+' || numberIn(right) !== undefined) return;
    for (const value of [held, 0, 1, 2]) {
      const fixed = this.compute(operator, { value: left, isNaN: f.false }, this.constant(value));
      const isAlike = f.and(f.equal(result.isNaN, fixed.isNaN), f.or(fixed.isNaN, f.equal(result.value, fixed.value)));
      f.fact(f.implies(f.equal(right, f.number(value)), isAlike));
    }
    f.wish('exact', f.any([held, 0, 1, 2].map((value) => f.equal(right, f.number(value)))));
  }

  private operation(operator: ArithmeticOperator, first: Term, second: Term): Double {
    const f = this.formula;
    const isConstant = (term: Term): boolean => term.form === 'constant';
    const commutes = operator === '+' || operator === '*';
    const swaps = commutes && (isConstant(first) || (!isConstant(second) && second.id < first.id));
    const [left, right] = swaps ? [second, first] : [first, second];
    const constant = numberIn(right);
    if (constant === (operator === '+' ? 0 : 1) && operator !== '%') return { value: left, isNaN: f.false };
    if (constant === 0 && !commutes) return this.constant(Number.NaN);
    const value = f.unknown(NAMES[operator], 'Real', left, right);
    const known = this.operations.get(value);
    if (known) return known.result;
    const result = { value, isNaN: this.isNaN(operator, left, right) };
    this.operations.set(value, { operator, left, right, result });
    if (commutes && constant === undefined) f.fact(f.equal(value, f.unknown(NAMES[operator], 'Real', right, left)));
    if (operator === '+') this.rounding.describeSum(left, right, value);
    else if (constant !== undefined && Math.abs(constant) < MODERATE && Math.abs(constant) > 1 / MODERATE) {
      if (operator === '%') this.describeRemainder(left, Math.abs(constant), value);
      else this.rounding.describeScaling(operator, left, constant, value);
    } else if (constant === 0) f.fact(f.or(result.isNaN, f.equal(value, f.number(0))));
    return result;
  }

  private isInfinite(term: Term, sign: 1 | -1): Term {
    const f = this.formula;
    const isInput = this.inputs.has(term) || (term.name === '-' && term.args.every((part) => this.inputs.has(part)));
    return isInput ? f.false : f.equal(term, f.number(sign * Infinity));
  }

  private isNaN(operator: ArithmeticOperator, left: Term, right: Term): Term {
    const f = this.formula;
    const isZero = (term: Term): Term => f.equal(term, f.number(0));
    const isEndless = (term: Term): Term => f.or(this.isInfinite(term, 1), this.isInfinite(term, -1));
    if (operator === '*') return f.or(f.and(isZero(left), isEndless(right)), f.and(isEndless(left), isZero(right)));
    if (operator === '/') return f.or(isZero(right), f.and(isEndless(left), isEndless(right)));
    if (operator === '%') return f.or(isZero(right), isEndless(left));
    return f.any(
      ([1, -1] as const).map((sign) => f.and(this.isInfinite(left, sign), this.isInfinite(right, sign === 1 ? -1 : 1))),
    );
  }

  /** `%` never rounds, and a multiple of a number is a multiple of its factors. */
  private describeRemainder(operand: Term, divisor: number, remainder: Term): void {
    const f = this.formula;
    const [zero, limit] = [f.number(0), f.number(divisor)];
    const quotient = f.whole('whole_quotient', operand, limit);
    const isInRange = f.choose(
      f.less(operand, zero),
      f.and(f.less(f.number(-divisor), remainder), f.atMost(remainder, zero)),
      f.and(f.atMost(zero, remainder), f.less(remainder, limit)),
    );
    f.fact(f.and(isInRange, f.equal(operand, f.plus(f.times(divisor, quotient), remainder))));
    if (!Number.isInteger(divisor)) return;
    f.fact(f.equal(f.isWhole(operand), f.isWhole(remainder)));
    f.fact(f.implies(f.equal(remainder, zero), f.isWhole(remainder)));
    for (const { operator, left, right, result } of this.operations.values()) {
      const other = operator === '%' && result.value !== remainder ? Math.abs(numberIn(right) ?? 0) : 0;
      if (!Number.isInteger(other) || other === 0) continue;
      const follows = (multiple: Term, factor: Term): boolean =>
        f.fact(f.implies(f.and(f.equal(left, operand), f.equal(multiple, zero)), f.equal(factor, zero)));
      if (other % divisor === 0) follows(result.value, remainder);
      if (divisor % other === 0) follows(remainder, result.value);
    }
  }
}

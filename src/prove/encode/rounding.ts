// What rounding cannot change about a sum, or about a product or quotient with a constant.
//
// Rounding is monotone, and leaves a double as it is. So if one exact result is at most another, or at most some double,
// the rounded results are in that order too. There are many such pairs, so each is stated only once a model needs it.

import type { ArithmeticOperator } from '../../rules/expression';
import type { Formula } from '../logic/formula';
import type { Model } from '../logic/model';
import { compare } from '../logic/rational';
import { numberIn, type Term } from '../logic/terms';

/** Operands and factors up to this size cannot overflow, and the error of rounding is at most these. */
export const MODERATE = 2 ** 200;
const RELATIVE_ERROR = 2 ** -53;
const ABSOLUTE_ERROR = 2 ** -200;
export const LARGEST_EXACT = 2 ** 53;

/** As a time, the first number after today's at which doubles lie twice as far apart, and half of that distance. */
const COARSER_FROM = 2 ** 41;
const HALF_STEP = 2 ** -12;
/** Adding this to a whole number changes nothing. */
const NEGLIGIBLE = 2 ** -70;

/** A double that is the nearest to `exact`, provided that no operand is infinite. */
interface Rounded {
  readonly exact: Term;
  readonly result: Term;
  readonly hasFiniteOperands: Term;
  /** Holds where it is known that nothing is rounded away. */
  readonly cancels?: Term;
}

export class Rounding {
  private readonly results: Rounded[] = [];

  constructor(
    private readonly formula: Formula,
    private readonly isInfinite: (term: Term, sign: 1 | -1) => Term,
  ) {}

  describeSum(left: Term, right: Term, sum: Term): void {
    const f = this.formula;
    const exact = f.plus(left, right);
    // A difference that is smaller than both operands needs no more digits than they have.
    const cancels = f.all([left, right].map((operand) => f.atMost(f.magnitude(exact), f.magnitude(operand))));
    const rounded = { exact, result: sum, hasFiniteOperands: this.areFinite(left, right), cancels };
    this.results.push(rounded);
    for (const [operand, other] of [
      [left, right],
      [right, left],
    ] as const) {
      this.keepOrder(rounded, this.unrounded(operand));
      for (const sign of [1, -1] as const) {
        const isEndless = f.and(this.isInfinite(operand, sign), this.areFinite(other));
        f.fact(f.implies(isEndless, f.equal(sum, f.number(sign * Infinity))));
      }
    }
    const isModerate = f.and(f.between(-MODERATE, left, MODERATE), f.between(-MODERATE, right, MODERATE));
    const areWhole = f.and(f.isWhole(left), f.isWhole(right), f.between(-LARGEST_EXACT, exact, LARGEST_EXACT));
    f.fact(f.implies(isModerate, this.isNear(sum, exact, 0)));
    f.fact(f.implies(f.and(isModerate, areWhole), f.and(f.equal(sum, exact), f.isWhole(sum))));
    f.wish('exact', f.and(isModerate, f.equal(sum, exact)));
    f.wish('rounded', f.or(f.equal(sum, exact), this.roundsPlainly(left, right, rounded)));
    f.wish('buildable', isModerate);
  }

  describeScaling(operator: ArithmeticOperator, operand: Term, constant: number, result: Term): void {
    const f = this.formula;
    const exact = operator === '*' ? f.times(constant, operand) : f.builtIn('/', 'Real', operand, f.number(constant));
    this.results.push({ exact, result, hasFiniteOperands: this.areFinite(operand) });
    for (const sign of [1, -1] as const)
      f.fact(f.implies(this.isInfinite(operand, sign), f.equal(result, f.number(sign * constant * Infinity))));
    if (operator === '*' && Number.isInteger(constant)) f.fact(f.implies(f.isWhole(operand), f.isWhole(exact)));
    const isModerate = f.between(-MODERATE, operand, MODERATE);
    const isSmallWhole = f.and(f.isWhole(exact), f.between(-LARGEST_EXACT, exact, LARGEST_EXACT));
    const isExact = f.and(f.equal(result, exact), f.isWhole(result));
    f.fact(f.implies(isModerate, f.and(this.isNear(result, exact, ABSOLUTE_ERROR), f.implies(isSmallWhole, isExact))));
    f.wish('exact', f.equal(result, exact));
    f.wish('buildable', isModerate);
  }

  /** `doubles` are the values that results may be compared with. */
  correct(model: Model, needed: ReadonlySet<Term>, doubles: Iterable<Term>): void {
    const f = this.formula;
    const results = this.results.filter(({ result }) => needed.has(result));
    if (results.length === 0) return;
    const others = [...doubles].filter((term) => needed.has(term) || numberIn(term) !== undefined);
    const points = [...results, ...others.map((term) => this.unrounded(term))].map((point) => ({
      point,
      exact: model.rational(point.exact),
      result: model.rational(point.result),
    }));
    for (const [position, { point, exact, result }] of points.slice(0, results.length).entries()) {
      if (point.cancels && compare(exact, result) !== 0)
        f.fact(f.implies(f.and(point.hasFiniteOperands, point.cancels), f.equal(point.result, point.exact)));
      for (const other of points.slice(position + 1)) {
        const order = compare(result, other.result);
        if (order !== 0 && order !== compare(exact, other.exact)) this.keepOrder(point, other.point);
      }
    }
  }

  private keepOrder(a: Rounded, b: Rounded): void {
    const f = this.formula;
    const follows = (low: Rounded, high: Rounded): Term =>
      f.implies(f.atMost(low.exact, high.exact), f.atMost(low.result, high.result));
    f.fact(f.implies(f.and(a.hasFiniteOperands, b.hasFiniteOperands), f.and(follows(a, b), follows(b, a))));
  }

  private unrounded(double: Term): Rounded {
    return { exact: double, result: double, hasFiniteOperands: this.formula.true };
  }

  private areFinite(...terms: Term[]): Term {
    const f = this.formula;
    return f.not(f.any(terms.flatMap((term) => [this.isInfinite(term, 1), this.isInfinite(term, -1)])));
  }

  /** Two ways in which a sum really does round, for the examples that need one. The solver would not hit on them. */
  private roundsPlainly(left: Term, right: Term, { exact, result }: Rounded): Term {
    const f = this.formula;
    const isOff = (term: Term, from: number, by: number): Term =>
      f.or(f.equal(term, f.number(from + by)), f.equal(term, f.number(from - by)));
    const absorbs = (large: Term, small: Term): Term =>
      f.and(isOff(small, 0, NEGLIGIBLE), f.equal(result, large), f.atMost(f.number(1), f.magnitude(large)));
    const isTie = f.and(
      f.equal(result, f.number(COARSER_FROM + 1)),
      f.equal(f.magnitude(f.plus(exact, f.opposite(result))), f.number(HALF_STEP)),
    );
    return f.or(isTie, absorbs(left, right), absorbs(right, left));
  }

  private isNear(result: Term, exact: Term, slack: number): Term {
    const f = this.formula;
    const error = f.plus(f.times(RELATIVE_ERROR, f.magnitude(exact)), f.number(slack));
    return f.and(f.atMost(result, f.plus(exact, error)), f.atMost(exact, f.plus(result, error)));
  }
}

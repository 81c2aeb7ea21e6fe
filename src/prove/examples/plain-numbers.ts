// Asks for numbers that a person would have chosen: times near today's, and small whole numbers otherwise.

import { type Example, isObject, type Json, USUAL_TIME } from '../../diagnostics/example';
import { LARGEST_EXACT } from '../encode/rounding';
import type { Model } from '../logic/model';
import type { Term } from '../logic/terms';
import type { Question } from '../question';

export const YEAR = 365 * 86_400_000;

/** The time of an example, where the rules leave it free. */
export function usualTime(earliest: number): number {
  return USUAL_TIME + YEAR * Math.max(0, Math.ceil((earliest - USUAL_TIME) / YEAR));
}

/** The best first. Each is asked for only once those before it have been given up. */
const RANGES = [
  [0, 100],
  [0, 10_000],
  [-100, 100],
  [-1_000_000, 1_000_000],
  [0, 2 * LARGEST_EXACT],
] as const;

/** Where no short text will do, the solver would as soon take one that is too long to be stored. */
const LONG_TEXTS = [10_000, 1_000_000];

/** Whether a number reads as a time, in milliseconds, within living memory of the examples. */
export function looksLikeTime(value: number): boolean {
  return Math.abs(value - USUAL_TIME) < 25 * YEAR;
}

/** Whether it holds a fraction, or a number as large as 2^53. */
export function hasOddNumber({ data, steps }: Example): boolean {
  const isOdd = (value: Json | undefined): boolean =>
    typeof value === 'number' ? !Number.isSafeInteger(value) : isObject(value) && Object.values(value).some(isOdd);
  return [data, ...steps.flatMap(({ auth, query, value }) => [auth, query, value])].some(isOdd);
}

/** The inputs that rules compare with `now`, directly or through arithmetic. */
function timesIn({ make: { numbers }, now }: Question): Set<Term> {
  const inputsOf = (term: Term): Term[] =>
    numbers.inputs.has(term) ? [term] : term.args.filter(({ sort }) => sort === 'Real').flatMap(inputsOf);
  return new Set(
    numbers.comparisons
      .map((sides) => sides.flatMap(inputsOf))
      .flatMap((inputs) => (inputs.includes(now) ? inputs : [])),
  );
}

export function wishForPlainNumbers(question: Question, model: Model, needed: ReadonlySet<Term>): void {
  const { formula: f, now } = question;
  const times = timesIn(question);
  for (const input of question.make.numbers.inputs) {
    if (!needed.has(input) || input === now) continue;
    const value = model.number(input);
    if (input.name === 'lengthOf') {
      LONG_TEXTS.some((most) => value <= most || f.wish('tidy', f.atMost(input, f.number(most))));
      continue;
    }
    if (times.has(input)) {
      if (Math.abs(value - model.number(now)) > YEAR)
        f.wish('tidy', f.between(-YEAR, f.plus(input, f.opposite(now)), YEAR));
    } else
      RANGES.some(
        ([least, most]) => (least <= value && value <= most) || f.wish('tidy', f.between(least, input, most)),
      );
    if (Number.isSafeInteger(value)) continue;
    f.wish('tidy', f.and(f.isWhole(input), f.between(-LARGEST_EXACT, input, LARGEST_EXACT)));
    f.wish('one write', f.and(f.isWhole(f.times(1024, input)), f.between(-(2 ** 42), input, 2 ** 42)));
  }
}

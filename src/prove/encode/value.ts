// What an expression comes to, as terms.

import type { Primitive } from '../../rules/value-type';
import type { Formula } from '../logic/formula';
import type { Kind, Term } from '../logic/terms';
import { type Double, Numbers } from './numbers';
import { Suspects } from './suspects';
import { Texts } from './texts';

/** `number` and `text` mean something only where `kind` says so, and nothing does where it fails. */
export interface Value {
  readonly fails: Term;
  readonly kind: Term;
  readonly number: Double;
  readonly text: Term;
}

export class Values {
  readonly numbers: Numbers;
  readonly texts: Texts;
  readonly null: Value;
  readonly suspects = new Suspects();

  constructor(readonly formula: Formula) {
    this.numbers = new Numbers(formula);
    this.texts = new Texts(formula);
    this.null = {
      fails: formula.false,
      kind: formula.kind('null'),
      number: this.numbers.constant(0),
      text: formula.text(''),
    };
  }

  constant(value: Primitive): Value {
    const f = this.formula;
    if (typeof value === 'string') return this.string(f.text(value));
    if (typeof value === 'number') return this.number(this.numbers.constant(value));
    return value === null ? this.null : this.boolean(f.bool(value));
  }

  boolean(holds: Term, fails: Term = this.formula.false): Value {
    const f = this.formula;
    return { ...this.null, fails, kind: f.choose(holds, f.kind('true'), f.kind('false')) };
  }

  number(number: Double, fails: Term = this.formula.false): Value {
    return { ...this.null, fails, kind: this.formula.kind('number'), number };
  }

  string(text: Term, fails: Term = this.formula.false): Value {
    return { ...this.null, fails, kind: this.formula.kind('string'), text };
  }

  /** A value that the solver chooses, as a function of `args`. */
  unknown(name: string, ...args: Term[]): Value {
    const f = this.formula;
    // The solver leaves a flag false unless it has a reason, so a value is absent, or else `true`, by default.
    const flag = (what: string): Term => f.unknown(`${name}_${what}`, 'Bool', ...args);
    const present = (['false', 'number', 'string', 'object'] as const).reduce(
      (otherwise, kind) => f.choose(flag(`is_${kind}`), f.kind(kind), otherwise),
      f.kind('true'),
    );
    const number = this.numbers.input(f.unknown(`${name}_number`, 'Real', ...args));
    return {
      fails: f.false,
      kind: f.choose(flag('exists'), present, f.kind('null')),
      number,
      text: f.unknown(`${name}_text`, 'Text', ...args),
    };
  }

  is({ kind }: Value, ...kinds: Kind[]): Term {
    const f = this.formula;
    return f.any(kinds.map((one) => f.equal(kind, f.kind(one))));
  }

  exists(value: Value): Term {
    return this.formula.not(this.is(value, 'null'));
  }

  /** Whether it is `true`, and so lets a rule pass. */
  passes(value: Value): Term {
    return this.formula.and(this.formula.not(value.fails), this.is(value, 'true'));
  }

  /** Whether it fails, or is of none of these kinds. */
  failsAs(value: Value, ...kinds: Kind[]): Term {
    const f = this.formula;
    return f.or(value.fails, f.not(this.is(value, ...kinds)));
  }

  choose(test: Term, a: Value, b: Value): Value {
    const f = this.formula;
    const pick = (kind: Kind, first: Term, second: Term): Term =>
      this.is(a, kind) === f.false ? second : this.is(b, kind) === f.false ? first : f.choose(test, first, second);
    return {
      fails: f.choose(test, a.fails, b.fails),
      kind: f.choose(test, a.kind, b.kind),
      number: {
        value: pick('number', a.number.value, b.number.value),
        isNaN: pick('number', a.number.isNaN, b.number.isNaN),
      },
      text: pick('string', a.text, b.text),
    };
  }

  /** `==`, by which an object equals nothing. */
  equal(a: Value, b: Value): Term {
    const f = this.formula;
    const both = (kind: Kind): Term => f.and(this.is(a, kind), this.is(b, kind));
    const [numbers, strings] = [both('number'), both('string')];
    return f.or(
      both('null'),
      both('true'),
      both('false'),
      numbers === f.false ? numbers : f.and(numbers, this.numbers.compare('equal', a.number, b.number)),
      strings === f.false ? strings : f.and(strings, f.equal(a.text, b.text)),
    );
  }

  /** Whether two stored values are the same, what objects hold aside. */
  same(a: Value, b: Value): Term {
    const f = this.formula;
    return f.or(this.equal(a, b), f.and(this.is(a, 'object'), this.is(b, 'object')));
  }

  /** The text that `+` makes of a string or a number. */
  asText(value: Value): Term {
    const f = this.formula;
    const isNumber = this.is(value, 'number');
    if (isNumber === f.false) return value.text;
    const ofNumber = this.texts.ofNumber(value.number);
    return this.is(value, 'string') === f.false ? ofNumber : f.choose(isNumber, ofNumber, value.text);
  }
}

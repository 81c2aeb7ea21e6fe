// The solver's terms. Equal terms are one object, and what is plain at a glance is folded away.

import { printRational, toRational } from './rational';

/** `Text` and `Path` mean nothing to the solver beyond which of them are equal. A `Kind` is folded away before it sees one. */
export type Sort = 'Bool' | 'Real' | 'Kind' | 'Text' | 'Path';

export const KINDS = ['null', 'true', 'false', 'number', 'string', 'object'] as const;
export type Kind = (typeof KINDS)[number];

export interface Term {
  readonly id: number;
  readonly sort: Sort;
  /** `built-in` is one of the solver's operators, and `unknown` a function or variable that it must choose. */
  readonly form: 'constant' | 'built-in' | 'unknown';
  readonly name: string;
  readonly args: readonly Term[];
  /** For a constant. */
  readonly value: string | number | boolean | undefined;
}

export function textIn(term: Term): string | undefined {
  return term.sort === 'Text' && typeof term.value === 'string' ? term.value : undefined;
}

export function numberIn(term: Term): number | undefined {
  return typeof term.value === 'number' ? term.value : undefined;
}

export class Logic {
  readonly true: Term;
  readonly false: Term;
  private readonly known = new Map<string, Term>();
  private readonly texts = new Map<string, Term>();

  constructor() {
    this.true = this.make('Bool', 'constant', 'true', [], true);
    this.false = this.make('Bool', 'constant', 'false', [], false);
  }

  bool(value: boolean): Term {
    return value ? this.true : this.false;
  }

  kind(kind: Kind): Term {
    return this.make('Kind', 'constant', `a_${kind}`, [], kind);
  }

  /** Not NaN. */
  number(value: number): Term {
    return this.make('Real', 'constant', printRational(toRational(value)), [], value + 0 || 0);
  }

  text(value: string): Term {
    const term = this.texts.get(value) ?? this.make('Text', 'constant', `text${this.texts.size}`, [], value);
    this.texts.set(value, term);
    return term;
  }

  fixedTexts(): Term[] {
    return [...this.texts.values()];
  }

  hasText(value: string): boolean {
    return this.texts.has(value);
  }

  unknown(name: string, sort: Sort, ...args: Term[]): Term {
    return this.make(sort, 'unknown', name, args);
  }

  builtIn(name: string, sort: Sort, ...args: Term[]): Term {
    return this.make(sort, 'built-in', name, args);
  }

  not(term: Term): Term {
    if (term.form === 'constant') return this.bool(term === this.false);
    return (term.name === 'not' && term.args[0]) || this.builtIn('not', 'Bool', term);
  }

  and(...terms: Term[]): Term {
    return this.all(terms);
  }

  or(...terms: Term[]): Term {
    return this.any(terms);
  }

  all(terms: readonly Term[]): Term {
    const parts = new Set<Term>();
    for (const term of terms) {
      if (term === this.false) return term;
      if (term.name === 'and') for (const part of term.args) parts.add(part);
      else if (term !== this.true) parts.add(term);
    }
    const sorted = [...parts].sort((a, b) => a.id - b.id);
    const isImplied = (term: Term): boolean =>
      parts.has(term) || (term.name === 'and' && term.args.every((part) => parts.has(part)));
    if (sorted.some(({ name, args: [inner] }) => name === 'not' && inner && isImplied(inner))) return this.false;
    return sorted.length > 1 ? this.make('Bool', 'built-in', 'and', sorted) : (sorted[0] ?? this.true);
  }

  /** There is no "or" among the terms, so that what differs only by De Morgan's laws is one term. */
  any(terms: readonly Term[]): Term {
    return this.not(this.all(terms.map((term) => this.not(term))));
  }

  implies(premise: Term, conclusion: Term): Term {
    return this.or(this.not(premise), conclusion);
  }

  choose(test: Term, whenTrue: Term, whenFalse: Term): Term {
    if (test === this.true || whenTrue === whenFalse) return whenTrue;
    if (test === this.false) return whenFalse;
    if (whenTrue.sort === 'Bool') return this.or(this.and(test, whenTrue), this.and(this.not(test), whenFalse));
    return this.builtIn('ite', whenTrue.sort, test, whenTrue, whenFalse);
  }

  equal(a: Term, b: Term): Term {
    if (a === b) return this.true;
    if (a.sort === 'Bool') return this.choose(a, b, this.not(b));
    if (a.form === 'constant') return b.form === 'constant' ? this.false : this.equal(b, a);
    const [test, whenTrue, whenFalse] = a.args;
    if (a.sort === 'Kind' && a.name === 'ite' && b.form === 'constant' && test && whenTrue && whenFalse)
      return this.choose(test, this.equal(whenTrue, b), this.equal(whenFalse, b));
    return a.id < b.id ? this.builtIn('=', 'Bool', a, b) : this.builtIn('=', 'Bool', b, a);
  }

  less(a: Term, b: Term): Term {
    const [left, right] = [numberIn(a), numberIn(b)];
    if (left !== undefined && right !== undefined) return this.bool(left < right);
    return a === b ? this.false : this.builtIn('<', 'Bool', a, b);
  }

  atMost(a: Term, b: Term): Term {
    return this.not(this.less(b, a));
  }

  between(least: number, term: Term, most: number): Term {
    return this.and(this.atMost(this.number(least), term), this.atMost(term, this.number(most)));
  }

  plus(a: Term, b: Term): Term {
    return this.builtIn('+', 'Real', a, b);
  }

  opposite(term: Term): Term {
    const known = numberIn(term);
    if (known !== undefined) return this.number(-known);
    return (term.name === '-' && term.args[0]) || this.builtIn('-', 'Real', term);
  }

  magnitude(term: Term): Term {
    return this.choose(this.less(term, this.number(0)), this.opposite(term), term);
  }

  times(factor: number, term: Term): Term {
    return this.builtIn('*', 'Real', this.number(factor), term);
  }

  /** Every term so far, with the fixed texts only numbered. */
  protected spellTerms(): string {
    return [...this.known.keys()].join();
  }

  private make(sort: Sort, form: Term['form'], name: string, args: readonly Term[], value?: Term['value']): Term {
    let key = name;
    for (const { id } of args) key += ` ${id}`;
    const term = this.known.get(key) ?? { id: this.known.size, sort, form, name, args, value };
    this.known.set(key, term);
    return term;
  }
}

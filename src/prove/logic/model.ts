// The values that the solver chose.

import { type Rational, toDouble, toRational } from './rational';
import { KINDS, type Kind, numberIn, type Term } from './terms';

export type Reply = string | readonly Reply[];

export function parseReply(text: string): Reply[] {
  const open: Reply[][] = [[]];
  for (const [token] of text.matchAll(/[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else {
      const finished = token === ')' ? open.pop() : token;
      if (finished !== undefined) open.at(-1)?.push(finished);
    }
  }
  return open[0] ?? [];
}

function readRational(reply: Reply | undefined): Rational {
  if (typeof reply === 'string') {
    const [whole = '0', fraction = ''] = reply.replace(/\.0$/, '').split('.');
    return { top: BigInt(whole + fraction), bottom: 10n ** BigInt(fraction.length) };
  }
  if (!reply) return toRational(0);
  const first = readRational(reply[1]);
  if (reply[0] === '-') return { top: -first.top, bottom: first.bottom };
  const second = readRational(reply[2]);
  return { top: first.top * second.bottom, bottom: first.bottom * second.top };
}

/** A term that the solver was never told of is false, null, zero, or a text that equals no other. */
export class Model {
  private readonly truths = new Map<Term, boolean>();

  constructor(readonly values: ReadonlyMap<Term, Reply>) {}

  holds(term: Term): boolean {
    if (term.form === 'constant') return term.value === true;
    if (term.name !== 'and' && term.name !== 'not') return this.atom(term);
    const known = this.truths.get(term) ?? term.args.every((part) => this.holds(part)) === (term.name === 'and');
    this.truths.set(term, known);
    return known;
  }

  kind(term: Term): Kind {
    const value = this.value(term);
    return KINDS.find((kind) => value === `a_${kind}`) ?? 'null';
  }

  rational(term: Term): Rational {
    const value = numberIn(term);
    return value === undefined ? readRational(this.value(term)) : toRational(value);
  }

  number(term: Term): number {
    return toDouble(this.rational(term));
  }

  /** The same string for all the texts that are equal. */
  identity(term: Term): string {
    return String(this.value(term) ?? `#${term.id}`);
  }

  /** The terms that make the demands true. The solver's choices for the others mean nothing. */
  needed(demands: readonly Term[]): Set<Term> {
    const needed = new Set<Term>();
    const pending = [...demands];
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (needed.has(term)) continue;
      needed.add(term);
      const [test] = term.args;
      if (term.name === 'ite' && test) pending.push(test, this.branch(term));
      else if (term.name === 'and' && !this.holds(term)) {
        const unmet = term.args.filter((part) => !this.holds(part));
        pending.push(unmet.find((part) => needed.has(part)) ?? unmet[0] ?? term);
      } else for (const part of term.args) pending.push(part);
    }
    return needed;
  }

  /** The term that a choice comes to. */
  branch(term: Term): Term {
    const [test, whenTrue, whenFalse] = term.args;
    if (term.name !== 'ite' || !test || !whenTrue || !whenFalse) return term;
    return this.holds(test) ? whenTrue : whenFalse;
  }

  private atom(term: Term): boolean {
    const [a, b] = term.args;
    const isEquality = term.name === '=' && a && b && a.sort === 'Text';
    return isEquality ? this.identity(a) === this.identity(b) : this.values.get(term) === 'true';
  }

  private value(term: Term): Reply | undefined {
    if (term.name === 'ite') return this.value(this.branch(term));
    return term.sort === 'Kind' ? term.name : this.values.get(term);
  }
}

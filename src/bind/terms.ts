// Binds the terms of a type or path at one place.

import type { Problem } from '../diagnostics/problem';
import type { Span } from '../diagnostics/source';
import { type Comparer, type Compound, isCompound, type Question, type Scope, type Term } from '../resolve/term';
import type { Time } from '../rules/address';
import { type Expr, join, unary } from '../rules/expression';
import type { FunctionDeclaration } from '../syntax/tree';
import type { Target } from './bound';
import { BoundComparer } from './compare';
import { bindCondition } from './convert';
import { sameBound } from './equality';
import { IGNORED_FAULTS } from './faults';
import { type Binder, frameOf, type Subject } from './frame';
import { guardConditions, impliedCondition, type Reading } from './implied';
import { asKey, atChild, atParent, seenAs } from './subject';
import { named } from './target';

const NO_KEYS: readonly string[] = [];

export class TermBinder {
  /** Each member of a union asks the same question at the same target. */
  private readonly lastAnswers = new Map<Question, { target: Target; answer: boolean }>();
  private trial: TermBinder | undefined;

  /** `report` gets what is wrong with the unions among the terms. Without it they are not checked. */
  constructor(
    private readonly binder: Binder,
    private readonly report: ((problem: Problem) => void) | undefined,
  ) {}

  /** Adds to `found` the conditions that all of the terms come to. */
  bind(terms: readonly Term[], subject: Subject, span: Span, found: Expr[] = []): Expr[] {
    const time = subject.kind === 'read' ? 'old' : 'new';
    return this.conditions(terms, { subject, time, span, selects: false, keys: NO_KEYS }, found);
  }

  /** What a rule or a promise says. It has several readings only where a narrowing has changed a method that it calls. */
  readings(rule: FunctionDeclaration, subject: Subject, time: Time): Expr[] {
    const frame = frameOf(subject, this.binder);
    this.binder.used.add(rule);
    return this.binder.narrowings
      .readings(rule, () => bindCondition(rule.body, frame, time))
      .filter((reading, position, all) => !all.slice(0, position).some((earlier) => sameBound(earlier, reading)));
  }

  private conditions(terms: readonly Term[], reading: Reading, found: Expr[]): Expr[] {
    const { subject, span } = reading;
    for (const term of terms) {
      this.binder.budget.spend(1, span);
      if (isCompound(term)) this.compound(term, reading, found);
      else if (term.kind === 'written') {
        if (term.guard) found.push(...guardConditions(term.guard, term.method.name, subject));
        found.push(...this.readings(term.method, subject, reading.time));
      } else if (term.kind === 'check') {
        const problem = this.report && term.problem(this.comparer(subject, span));
        if (problem) this.report?.(problem);
      } else {
        const condition = impliedCondition(term, reading);
        if (condition) found.push(condition);
      }
    }
    return found;
  }

  private compound({ kind, terms, scope }: Compound, reading: Reading, found: Expr[]): void {
    const { span } = reading;
    if (kind === 'all') {
      if (scope?.to === 'answer' && this.answer(scope.question, reading) !== scope.answer) return;
      this.conditions(terms, scope ? enter(scope, reading) : reading, found);
      return;
    }
    const alternatives = terms.map((term) => join('&&', this.conditions([term], reading, []), span));
    const either = join('||', alternatives, span);
    found.push(kind === 'not' ? unary('!', either, span) : either);
  }

  private answer(question: Question, { subject, span }: Reading): boolean {
    const last = this.lastAnswers.get(question);
    if (last?.target === subject.target) return last.answer;
    const answer = question(this.comparer(subject, span));
    this.lastAnswers.set(question, { target: subject.target, answer });
    return answer;
  }

  private comparer(subject: Subject, span: Span): Comparer {
    const silent = this.binder.faults === IGNORED_FAULTS;
    // Constants are kept apart too, since the warnings of one are given when it is first bound.
    this.trial ??= silent
      ? this
      : new TermBinder({ ...this.binder, faults: IGNORED_FAULTS, constants: new Map() }, undefined);
    return new BoundComparer(this.trial, this.trial.binder, subject, span);
  }
}

function enter(scope: Scope, reading: Reading): Reading {
  const { subject, time, span, selects, keys } = reading;
  switch (scope.to) {
    case 'type':
      return { subject: seenAs(subject, scope.shape), time, span, selects, keys };
    case 'key':
      return { ...reading, subject: asKey(subject) };
    case 'prior':
      return { ...reading, time: 'old' };
    case 'selector':
      return { ...reading, selects: true };
    case 'child': {
      const { key, field } = scope;
      return { ...reading, subject: atChild(subject, key, field, field.span), span: field.span, keys: [...keys, key] };
    }
    case 'parent': {
      let above = subject;
      for (let level = 0; level < scope.levels; level++) above = atParent(above);
      return { ...reading, subject: above, keys: keys.slice(0, -scope.levels) };
    }
    case 'naming': {
      const { levelsUp, names } = scope.naming;
      const keyNames = named(subject.target.depth - levelsUp, names, subject.keyNames);
      return { ...reading, subject: { ...subject, keyNames } };
    }
    case 'answer':
    case 'member':
      return reading;
  }
}

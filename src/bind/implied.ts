// The conditions that types stand for, and that nobody wrote out.

import type { Span } from '../diagnostics/source';
import type { Guard, Leaf } from '../resolve/term';
import type { Time } from '../rules/address';
import { binary, call, type Expr, list, literal, type Origin, unary } from '../rules/expression';
import { printLiteral } from '../rules/print-expression';
import { reference } from './bound';
import type { Subject } from './frame';
import { keyOf } from './target';

/** How a term is being read. */
export interface Reading {
  readonly subject: Subject;
  readonly time: Time;
  /** Where conditions that nobody wrote out are said to come from. */
  readonly span: Span;
  readonly selects: boolean;
  /** The keys from the rule's place down to the value, for explanations. */
  readonly keys: readonly string[];
}

function stored({ route, target }: Subject, time: Time, origin: Origin): Expr {
  return reference(time, route, target, origin);
}

function existence(snapshot: Expr, wanted: boolean, origin: Origin): Expr {
  const exists = call(snapshot, 'exists', origin);
  return wanted ? exists : unary('!', exists, origin);
}

/** When `create()`, `update()` or `delete()` applies. */
export function guardConditions(
  { before, after, implied }: Guard,
  { source, start, end }: Span,
  subject: Subject,
): Expr[] {
  const origin: Origin = { source, start, end, selects: true, implied };
  const was = existence(stored(subject, 'old', origin), before, origin);
  return after === undefined ? [was] : [was, existence(stored(subject, 'new', origin), after, origin)];
}

/** `demand` ends a sentence about the value. */
function demanding({ span: { source, start, end }, selects, keys, subject }: Reading, demand: string): Origin {
  const prefix = subject.isKey ? 'the key ' : '';
  return { source, start, end, selects, implied: (key) => `${prefix}\`${keys.join('/') || key || '/'}\` ${demand}` };
}

/** Undefined where the term always holds. */
export function impliedCondition(
  term: Exclude<Leaf, { kind: 'written' | 'check' }>,
  reading: Reading,
): Expr | undefined {
  const { subject, time } = reading;
  switch (term.kind) {
    case 'true':
      return term.omitsMember ? literal(true, { ...demanding(reading, 'is valid'), omitsMember: true }) : undefined;
    case 'false':
      return literal(false, demanding(reading, term.reason));
    case 'is': {
      if (subject.isKey) return undefined;
      const origin = demanding(reading, `must be ${term.noun}`);
      return call(stored(subject, time, origin), term.test, origin);
    }
    case 'equals': {
      const origin = demanding(reading, `must be ${printLiteral(term.value)}`);
      const value = subject.isKey ? keyOf(subject.target, origin) : call(stored(subject, time, origin), 'val', origin);
      return binary('==', value, literal(term.value, origin), origin);
    }
    case 'has': {
      if (term.keys.length === 0) return undefined;
      const origin = demanding(reading, 'lacks a required property');
      const keys = term.keys.map((key) => literal(key.name, key));
      return call(stored(subject, time, origin), 'hasChildren', origin, [list(keys, origin)]);
    }
    case 'exists': {
      const origin = term.origin ?? demanding(reading, term.wanted ? 'must exist' : 'must be absent');
      return existence(stored(subject, time, origin), term.wanted, origin);
    }
    case 'unchanged': {
      const origin = demanding(reading, term.demand ?? 'changes');
      const valueAt = (moment: Time): Expr => call(stored(subject, moment, origin), 'val', origin);
      return binary('==', valueAt('old'), valueAt('new'), origin);
    }
  }
}

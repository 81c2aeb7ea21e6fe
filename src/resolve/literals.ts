// The values of a type that is made of literals.

import type { Primitive } from '../rules/value-type';
import { Kind, type Shape } from './shape';
import { isCompound, methodsIn, type Term } from './term';

const KIND_TESTS = { isString: 'string', isNumber: 'number', isBoolean: 'boolean', hasChildren: 'object' } as const;

function admits(term: Term, value: Primitive): boolean {
  if (isCompound(term)) {
    if (term.kind === 'all') return term.terms.every((part) => admits(part, value));
    return term.terms.some((part) => admits(part, value)) === (term.kind === 'any');
  }
  if (term.kind === 'equals') return term.value === value;
  if (term.kind === 'is') return KIND_TESTS[term.test] === typeof value;
  return term.kind === 'true' || term.kind === 'check';
}

/** Undefined if the type has other values too, or a `validate()` that may reject some. */
export function valuesOf(shape: Shape): Primitive[] | undefined {
  if (!shape.literals || methodsIn(shape.validate).length > 0) return undefined;
  // The list may still hold values that a base rules out.
  const values = [...new Set(shape.literals)].filter((value) => shape.validate.every((term) => admits(term, value)));
  return shape.isNullable && shape.kinds & Kind.null ? [...values, null] : values;
}

/** The keys that an entry of a map may have. Empty unless they are made of literals. */
export function keysAdmitted({ validate }: Shape): Primitive[] {
  const tests = validate.flatMap(keyTestsIn);
  return [...new Set(tests.flatMap(literalsIn))].filter((value) => tests.every((term) => admits(term, value)));
}

function keyTestsIn(term: Term): Term[] {
  if (term.kind !== 'all') return [];
  if (term.scope?.to === 'key') return [term];
  return term.scope?.to === 'child' || term.scope?.to === 'parent' ? [] : term.terms.flatMap(keyTestsIn);
}

function literalsIn(term: Term): Primitive[] {
  if (isCompound(term)) return term.terms.flatMap(literalsIn);
  return term.kind === 'equals' ? [term.value] : [];
}

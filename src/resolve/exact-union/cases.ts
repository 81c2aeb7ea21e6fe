// The members of an exact union, as seen from one place inside it.

import type { Span } from '../../diagnostics/source';
import { typeOfKey } from '../key-type';
import { ANY, type Field, type Shape } from '../shape';
import { type Term, within } from '../term';

/** One member's type at some place inside the union. */
export interface Case {
  readonly member: Shape;
  readonly shape: Shape;
  /** Holds, at the union's own place, when the value is of this member. */
  readonly guard: Term;
}

/** The term, read at the place this many levels up. */
export function above(levels: number, term: Term): Term {
  return levels > 0 ? within({ to: 'parent', levels }, [term]) : term;
}

/** The type of a key, or with no key of the unnamed ones. Undefined where the key is denied. */
export function allowedType(shape: Shape, key: string | undefined, span: Span): Field | undefined {
  const type = typeOfKey(shape, key);
  return type.is === 'denied' ? undefined : (type.field ?? { shape: ANY, span, names: [] });
}

/** Whether these are one and the same type, which needs no comparing. */
export function areOneType(fields: readonly Field[]): boolean {
  const [first] = fields;
  return fields.every(({ shape, names }) => shape === first?.shape && names.join() === first.names.join());
}

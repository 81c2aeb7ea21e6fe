// The types of Firebase's expressions.

import { series } from '../diagnostics/wording';

/** What an expression may turn out to be, as a set of bits. */
export type ValueType = number;

export const NULL = 1;
export const BOOLEAN = 2;
export const NUMBER = 4;
export const STRING = 8;
export const SNAPSHOT = 16;
/** `auth` and everything inside it, where any member name is legal. */
export const CLAIMS = 32;
export const QUERY = 64;
export const PATTERN = 128;
export const LIST = 256;

export const PRIMITIVE = NULL | BOOLEAN | NUMBER | STRING;
export const ANYTHING = 511;

export type Primitive = string | number | boolean | null;

export function isPrimitive(value: unknown): value is Primitive {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

export function typeOfPrimitive(value: Primitive): ValueType {
  if (typeof value === 'string') return STRING;
  if (typeof value === 'number') return NUMBER;
  return value === null ? NULL : BOOLEAN;
}

const NAMES: readonly [ValueType, string][] = [
  [STRING, 'a string'],
  [NUMBER, 'a number'],
  [BOOLEAN, 'a boolean'],
  [SNAPSHOT, 'a snapshot'],
  [QUERY, 'the query'],
  [PATTERN, 'a pattern'],
  [LIST, 'a list'],
  [NULL, 'null'],
];

export function describeType(type: ValueType): string {
  if ((type & PRIMITIVE) === PRIMITIVE) return 'a plain value';
  return series(
    NAMES.filter(([bit]) => type & bit).map(([, name]) => name),
    'or',
  );
}

// The order in which Firebase sorts keys and values.

import type { DataNode } from '../simulate/store';

/** What a child is sorted by. Any object stands for a node with children. */
export type SortValue = DataNode['value'] | null;

/** Bounds that lie before and after every key. No key can hold a bracket. */
export const FIRST_KEY = '[MIN_NAME]';
export const LAST_KEY = '[MAX_NAME]';

export interface Position {
  readonly value: SortValue;
  readonly key: string;
}

function compare<T extends string | number>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Keys that are 32-bit integers come first, by number. */
function numberOfKey(key: string): number {
  if (key === FIRST_KEY) return -Infinity;
  if (key === LAST_KEY) return Infinity;
  const number = /^-?0*\d{1,10}$/.test(key) ? Number(key) : Number.NaN;
  return number === (number | 0) ? number : Number.MAX_VALUE;
}

function compareKeys(a: string, b: string): number {
  const [first, second] = [numberOfKey(a), numberOfKey(b)];
  return compare(first, second) || (first === Number.MAX_VALUE ? 0 : a.length - b.length) || compare(a, b);
}

function rankOf(value: SortValue): number {
  if (value === null) return 0;
  if (typeof value === 'boolean') return value ? 2 : 1;
  return typeof value === 'number' ? 3 : typeof value === 'string' ? 4 : 5;
}

function compareValues(a: SortValue, b: SortValue): number {
  if (typeof a === 'number' && typeof b === 'number') return compare(a, b);
  if (typeof a === 'string' && typeof b === 'string') return compare(a, b);
  return rankOf(a) - rankOf(b);
}

export function comparePositions(a: Position, b: Position): number {
  return compareValues(a.value, b.value) || compareKeys(a.key, b.key);
}

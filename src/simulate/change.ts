// What a write does to one place.

import type { DataNode } from './store';

export const CHANGES = ['create', 'update', 'delete'] as const;
export type Change = (typeof CHANGES)[number];

/** Priorities aside. */
export function sameData(a: DataNode | undefined, b: DataNode | undefined): boolean {
  if (a === b || !a?.children || !b?.children) return a?.value === b?.value;
  const [ours, theirs] = [a.children, b.children];
  return ours.size === theirs.size && [...ours.keys()].every((key) => sameData(ours.get(key), theirs.get(key)));
}

/** Undefined if the value stays as it is, which includes deleting nothing. */
export function changeBetween(was: DataNode | undefined, is: DataNode | undefined): Change | undefined {
  if (sameData(was, is)) return undefined;
  return was ? (is ? 'update' : 'delete') : 'create';
}

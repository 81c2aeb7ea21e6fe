// The writes that a client leaves for when it goes.

import { splitPath } from '../rules/keys';
import { isRecord, readPath } from '../simulate/input';
import { startsWith } from './listener';
import type { Write } from './namespace';

type Entry = readonly [path: string, value: unknown];

function hasChildren(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !Object.hasOwn(value, '.value') && !Object.hasOwn(value, '.sv');
}

/** What is left of the entries once nothing at `cancelled` or below is written. */
function remainder(entries: readonly Entry[], cancelled: readonly string[]): Entry[] {
  return entries.flatMap(([path, value]): Entry[] => {
    const keys = splitPath(path);
    if (startsWith(keys, cancelled)) return [];
    if (!startsWith(cancelled, keys) || !hasChildren(value)) return [[path, value]];
    return remainder(entriesBelow(path, value), cancelled);
  });
}

function entriesBelow(path: string, value: Record<string, unknown>): Entry[] {
  return Object.entries(value).map(([key, child]) => [`${path}/${key}`, child]);
}

export function withoutPath(writes: readonly Write[], path: string): Write[] {
  const cancelled = readPath(path, 'read');
  return writes.flatMap((write): Write[] => {
    const { kind, value } = write;
    const entries: Entry[] =
      kind === 'update' && isRecord(value) ? entriesBelow(write.path, value) : [[write.path, value]];
    const left = remainder(entries, cancelled);
    if (left.length === entries.length && left.every(([at], position) => at === entries[position]?.[0])) return [write];
    return left.length === 0 ? [] : [{ kind: 'update', path: '/', value: Object.fromEntries(left) }];
  });
}

// A `validate()` must belong to a type that has values.
// Firebase validates nothing that is null, so one in a type that extends `Null` never judges a delete.

import type { Fault } from '../diagnostics/problem';
import { textOf } from '../diagnostics/source';
import type { Definitions } from '../resolve/definitions';

/** Bodies that only repeat what `Null` says. */
const HARMLESS = /^(true|false|this\s*===?\s*null)$/;

export function neverRuns({ types }: Definitions): Fault[] {
  const nulls = new Set(types.has('Null') ? [] : ['Null']);
  const faults: Fault[] = [];
  // The set grows while it is read, and so reaches the types that extend these in turn.
  for (const base of nulls) {
    for (const [name, type] of types) {
      if (!(type.kind === 'type' ? type.bases : [type.type]).some((part) => textOf(part) === base)) continue;
      nulls.add(name);
      for (const member of (type.kind === 'type' && type.body?.members) || []) {
        if (member.kind !== 'function' || member.name.name !== 'validate') continue;
        if (HARMLESS.test(textOf(member.body))) continue;
        faults.push({
          code: 'never-runs',
          span: member.name,
          message: `\`${name}\` is null, and Firebase never validates a delete, so this decides nothing.`,
          help: 'To say who may delete, use `delete()` or `write()` on the path.',
        });
      }
    }
  }
  return faults;
}

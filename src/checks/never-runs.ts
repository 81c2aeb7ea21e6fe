// A `validate()` must belong to a type that has values.
// Firebase validates nothing that is null, so one in a type that extends `Null` never judges a delete.

import { textOf } from '../diagnostics/source';
import type { Definitions } from '../resolve/definitions';
import type { Check, Remark } from './check';

export const neverRuns: Check = {
  code: 'never-runs',
  summary: 'A type that extends `Null` has a `validate()`.',
  inDefinitions: validationsOfNull,
};

/** Bodies that only repeat what `Null` says. */
const HARMLESS = /^(true|false|this\s*===?\s*null)$/;

function validationsOfNull({ types }: Definitions): Remark[] {
  const nulls = new Set(types.has('Null') ? [] : ['Null']);
  const faults: Remark[] = [];
  // The set grows while it is read, and so reaches the types that extend these in turn.
  for (const base of nulls) {
    for (const [name, type] of types) {
      if (!(type.kind === 'type' ? type.bases : [type.type]).some((part) => textOf(part) === base)) continue;
      nulls.add(name);
      for (const member of (type.kind === 'type' && type.body?.members) || []) {
        if (member.kind !== 'function' || member.name.name !== 'validate') continue;
        if (HARMLESS.test(textOf(member.body))) continue;
        faults.push({
          severity: 'warning',
          span: member.name,
          message: `\`${name}\` is null, and Firebase never validates a delete, so this decides nothing.`,
          help: 'To say who may delete, use `delete()` or `write()` on the path.',
        });
      }
    }
  }
  return faults;
}

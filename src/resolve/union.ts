// What both kinds of union share.

import { uniteMethods } from './methods';
import { distinct, Kind, mayBeObject, type Shape, type ShapeParts } from './shape';

/** What holds of a union however its rules are written. */
export function unionFacts(members: readonly Shape[]): Partial<ShapeParts> {
  const [firstObject, ...otherObjects] = members.filter(mayBeObject);
  const values = members.filter((member) => member.kinds !== Kind.null);
  const hasOnlyLiterals = values.length > 0 && values.every((member) => member.literals);
  return {
    kinds: members.reduce((kinds, member) => kinds | member.kinds, 0),
    literals: hasOnlyLiterals ? values.flatMap((member) => member.literals ?? []) : undefined,
    required: new Set(
      [...(firstObject?.required ?? [])].filter((key) => otherObjects.every(({ required }) => required.has(key))),
    ),
    isNullable: members.some((member) => member.isNullable),
    methods: uniteMethods(members),
    indexes: distinct(members.flatMap((member) => member.indexes)),
    isPartial: members.some((member) => member.isPartial),
  };
}

/** " inside `a/b`", or nothing at the top of the union. */
export function inside(path: readonly string[]): string {
  return path.length > 0 ? ` inside \`${path.join('/')}\`` : '';
}

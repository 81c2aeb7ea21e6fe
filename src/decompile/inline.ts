// A function whose uses have all gone into one larger function no longer recurs, and goes back into it.

import type { Expression } from '../syntax/tree';
import { walk } from '../syntax/walk';
import type { Site } from './functions';
import { calledName, keepingNote, mapParts, type Notes } from './rewrite';

/** The functions that are left. */
export function inlineSingleUses(rules: readonly Site[], functions: readonly Site[], notes: Notes): Site[] {
  const callers = new Map<string | undefined, Site[]>();
  for (const site of [...rules, ...functions])
    walk(site.declaration.body, (node) => {
      const name = node.kind === 'call' ? calledName(node) : undefined;
      const known = callers.get(name) ?? [];
      if (name && known.length < 2) callers.set(name, [...known, site]);
    });
  const single = new Map(
    functions.flatMap(({ declaration }) => {
      const [caller, another] = callers.get(declaration.name.name) ?? [];
      return caller && !another && functions.includes(caller) ? [[declaration.name.name, declaration] as const] : [];
    }),
  );
  const expand = (node: Expression, values: ReadonlyMap<string, Expression>): Expression => {
    if (node.kind === 'name') return values.get(node.name) ?? node;
    const called = single.get(calledName(node) ?? '');
    if (node.kind !== 'call' || !called)
      return keepingNote(
        notes,
        node,
        mapParts(node, (part) => expand(part, values)),
      );
    const args = node.args.map((arg) => expand(arg, values));
    return expand(
      called.body,
      new Map(called.parameters.map((parameter, at) => [parameter.name, args[at] ?? parameter])),
    );
  };
  const kept = functions.filter(({ declaration }) => !single.has(declaration.name.name));
  for (const { declaration } of kept) declaration.body = expand(declaration.body, new Map());
  return kept;
}

// Spells out which keys a promise covers, so that it can be held against other rules than those of its own program.

import type { BoundKey } from '../bind/promises';
import type { PromisedKey } from '../rules/promise';
import { nodeFor, type RuleNode } from '../rules/tree';

/** One path for each named key that a wildcard also stands for, and one for the other keys. */
export function promisedPaths([key, ...below]: readonly BoundKey[], node: RuleNode | undefined): PromisedKey[][] {
  const through = (first: PromisedKey, child: RuleNode | undefined): PromisedKey[][] =>
    promisedPaths(below, child).map((rest) => [first, ...rest]);
  if (key === undefined) return [[]];
  if (typeof key === 'string') return through(key, node && nodeFor(node, key));
  if (key.alsoNamed === 'all') return through({ except: [] }, undefined);
  const { alsoNamed } = key;
  const named = [...(node?.children ?? [])];
  return [
    ...through({ except: named.map(([name]) => name) }, node?.wildcard?.node),
    ...named.filter(([name]) => alsoNamed.includes(name)).flatMap(([name, child]) => through(name, child)),
  ];
}

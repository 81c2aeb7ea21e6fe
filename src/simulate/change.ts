// What a write does to one place.

import type { Site } from '../rules/site';
import { nodeFor, type RuleNode } from '../rules/tree';
import type { Request } from './request';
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

/** Whether the request makes the change at some place that the site's rules govern, wherever it is aimed. */
export function makesChange({ root, newRoot }: Request, { path, root: rules }: Site, change: Change): boolean {
  const search = (
    was: DataNode | undefined,
    is: DataNode | undefined,
    node: RuleNode | undefined,
    depth: number,
  ): boolean => {
    const name = path[depth];
    if (was === is || name === undefined) return changeBetween(was, is) === change;
    const present = [was, is].flatMap((side) => [...(side?.children?.keys() ?? [])]);
    const keys = name.startsWith('$') ? present.filter((key) => !node?.children.has(key)) : [name];
    return keys.some((key) =>
      search(was?.children?.get(key), is?.children?.get(key), node && nodeFor(node, key), depth + 1),
    );
  };
  return search(root.node, newRoot.node, rules, 0);
}

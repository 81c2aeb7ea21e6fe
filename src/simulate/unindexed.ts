// Notices a query that the rules have no index for.

import type { Fault } from '../diagnostics/problem';
import { normalPath } from '../rules/keys';
import { nodeFor, type RuleNode } from '../rules/tree';
import { showPath } from './input';
import type { Request } from './request';

/** Keys and priorities are always indexed. */
export function unindexedQuery(
  root: RuleNode,
  { query, targets }: Request,
): Pick<Fault, 'message' | 'help'> | undefined {
  const name = query.orderByValue ? '.value' : query.orderByChild;
  const [keys] = targets;
  if (typeof name !== 'string' || !keys) return undefined;
  const node = keys.reduce<RuleNode | undefined>((parent, key) => parent && nodeFor(parent, key), root);
  if (node?.indexes.some((index) => normalPath(index) === name)) return undefined;
  const list = JSON.stringify([name]);
  return {
    message: `${showPath(keys)} has no index on \`${name}\`, so this query is slow or refused.`,
    help: `Add \`index() { ${list} }\` to the path (in JSON rules, \`".indexOn": ${list}\`).`,
  };
}

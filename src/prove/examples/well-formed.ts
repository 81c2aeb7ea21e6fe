// Whether the stored data of an example is what the rules' validation would have let in.

import type { Example } from '../../diagnostics/example';
import type { RuleNode } from '../../rules/tree';
import { type Visit, visitChild, visitRoot } from '../../simulate/request';
import { type StoredShape, storedShape } from '../encode/shape';
import { replay, rulesetFor } from './replay';

export function isWellFormed(rules: RuleNode, { data, now }: Example, part: keyof StoredShape): boolean {
  const [read] =
    replay(rules, { data, now, steps: [{ auth: null, operation: 'read', path: '/', allowed: true }] }) ?? [];
  const ruleset = rulesetFor(rules);
  const holds = (visit: Visit | undefined): boolean => {
    const stored = visit?.data.node;
    if (!visit || !stored) return true;
    const condition = storedShape(visit.node)?.[part];
    if (condition && ruleset.evaluate(condition, visit) !== true) return false;
    return [...(stored.children?.keys() ?? [])].every((key) => holds(visitChild(visit, key)));
  };
  return read !== undefined && holds(visitRoot(read.request, rules));
}

// Whether a request that the simulator has run breaks a promise.

import { rulesetFor } from '../../prove/examples/replay';
import { coversKey, promisedKeyName } from '../../rules/promise';
import type { RuleNode } from '../../rules/tree';
import { FAILED } from '../../simulate/evaluate';
import { type Request, type Visit, visitRoot, visitsTo } from '../../simulate/request';
import type { DataNode } from '../../simulate/store';
import { type Asked, asksForFailure } from './promise-questions';

export interface Breach {
  /** The promise's place. Its `node` means nothing. */
  readonly place: Visit;
  /** The rule that let the request in. */
  readonly grant: Visit;
  readonly changesOnlyPriority: boolean;
}

function keysIn(...nodes: (DataNode | undefined)[]): string[] {
  return [...new Set(nodes.flatMap((node) => [...(node?.children?.keys() ?? [])]))];
}

function differ(a: DataNode | undefined, b: DataNode | undefined, inPriority: boolean): boolean {
  if (a === b) return false;
  if (!a || !b || a.value !== b.value || (inPriority && a.priority !== b.priority)) return true;
  return keysIn(a, b).some((key) => differ(a.children?.get(key), b.children?.get(key), inPriority));
}

/** The request must be an allowed one. A read counts only at or below the place. */
export function breachOf(promise: Asked, rules: RuleNode, request: Request): Breach | undefined {
  const isRead = request.operation === 'read';
  if (isRead !== (promise.access === 'read')) return undefined;

  const search = (place: Visit, target: readonly string[], depth: number): Breach | undefined => {
    const isMet = promise.conditions.every(
      (condition) =>
        condition.depth !== depth ||
        rulesetFor(rules).evaluate(condition.expression, place) ===
          (asksForFailure(promise, condition) ? FAILED : true),
    );
    if (!isMet) return undefined;
    const promised = promise.keys[depth];
    if (promised === undefined) {
      const rest = target.slice(depth).filter((key) => key !== '.priority');
      const [was, is] = [place.data.descendant(rest).node, place.newData.descendant(rest).node];
      const grant = (isRead || differ(was, is, true)) && grantOf(request, rules, target);
      const changesOnlyPriority = !isRead && !differ(place.data.node, place.newData.node, false);
      return grant ? { place, grant, changesOnlyPriority } : undefined;
    }
    const next = target[depth];
    for (const key of next !== undefined ? [next] : isRead ? [] : keysIn(place.data.node, place.newData.node)) {
      if (key === '.priority' || !coversKey(promised, key)) continue;
      const [data, newData] = [place.data.child(key), place.newData.child(key)];
      const child = { ...place, parent: place, key, wildcard: promisedKeyName(depth), data, newData };
      const breach = search(child, target, depth + 1);
      if (breach) return breach;
    }
    return undefined;
  };
  return request.targets.map((target) => search(visitRoot(request, rules), target, 0)).find(Boolean);
}

/** The topmost rule that lets the request in at the target. */
function grantOf(request: Request, rules: RuleNode, target: readonly string[]): Visit | undefined {
  return visitsTo(visitRoot(request, rules), target).find((visit) => {
    const rule = visit.node[request.operation === 'read' ? 'read' : 'write'];
    return rule && rulesetFor(rules).evaluate(rule.expression, visit) === true;
  });
}

// Addresses as lists of strings, which checks can compare and look up in the rules.

import { addressOf as addressAtRoot, atRoot, depthOfKey, type Time } from '../../rules/address';
import { call, type Expr, isVariable, stringOf } from '../../rules/expression';
import { splitPath } from '../../rules/keys';
import { printExpression } from '../../rules/print-expression';
import { isUid, receiverOf } from '../../rules/recognise';
import type { Site } from '../../rules/site';
import { nodeFor, type RuleNode } from '../../rules/tree';
import { chainOf } from '../../rules/walk';

/**
 * Where a snapshot points, from the root. A step is a fixed key, or something that no key can be:
 * `$2` for the wildcard at that depth, CALLER, or `#` and the text of any other expression.
 */
export interface Address {
  readonly time: Time;
  readonly steps: readonly string[];
}

export const CALLER = '#auth.uid';

export function isFixed(step: string): boolean {
  return !/^[$#]/.test(step);
}

export function stepsTo({ path }: Site): string[] {
  return path.map((key, depth) => (key.startsWith('$') ? `$${depth}` : key));
}

export function addressOf(snapshot: Expr, site: Site): Address | undefined {
  const address = addressAtRoot(atRoot(snapshot, site));
  return address && { time: address.time, steps: address.keys.map(stepOf) };
}

/** The address whose value this is. */
export function valueAddress(expr: Expr, site: Site): Address | undefined {
  const snapshot = receiverOf(expr, 'val');
  return snapshot && addressOf(snapshot, site);
}

/** The steps to what `snapshot.child(key)` reads. */
export function stepsBelow(snapshot: Expr, key: Expr, site: Site): readonly string[] {
  return addressOf(call(snapshot, 'child', key.origin, [key]), site)?.steps ?? [];
}

function stepOf(key: Expr): string {
  if (isUid(key)) return CALLER;
  const depth = depthOfKey(key);
  const joinsNothing = key.kind === 'binary' && stringOf(key.left) === '';
  return stringOf(key) ?? (depth === undefined ? `#${printExpression(joinsNothing ? key.right : key)}` : `$${depth}`);
}

/** How many steps two addresses share from the root. */
export function sharedSteps(a: readonly string[], b: readonly string[]): number {
  const difference = a.findIndex((step, position) => step !== b[position]);
  return difference < 0 ? a.length : difference;
}

export function isAtOrBelow({ steps }: Address, site: Site): boolean {
  return sharedSteps(stepsTo(site), steps) === site.path.length;
}

/** The nodes whose rules govern an address, from the root, for as far as there are any. */
export function nodesAlong(root: RuleNode, steps: readonly string[]): RuleNode[] {
  const nodes = [root];
  for (const step of steps) {
    const node = nodes.at(-1);
    const next = node && nodeFor(node, step);
    if (!next) break;
    nodes.push(next);
  }
  return nodes;
}

/** The children that the node's own validation requires, or undefined if it does not even require an object. */
export function requiredChildren({ validate }: RuleNode): string[] | undefined {
  const demanded = (validate ? chainOf('&&', validate.expression) : [])
    .map(childrenDemanded)
    .filter((keys) => keys !== undefined);
  return demanded.length > 0 ? demanded.flat().flatMap((key) => splitPath(stringOf(key) ?? '').slice(0, 1)) : undefined;
}

function childrenDemanded(test: Expr): readonly Expr[] | undefined {
  if (test.kind !== 'call' || !/^(?:has|is|exists)/.test(test.method)) return undefined;
  const { object, method, args } = test;
  if (object.kind === 'call')
    return object.method === 'child' && isVariable(object.object, 'newData') ? object.args : undefined;
  if (!isVariable(object, 'newData') || !method.startsWith('has')) return undefined;
  return args.flatMap((arg) => (arg.kind === 'list' ? arg.items : [arg]));
}

// Works out which place in the database an expression reads.

import { chainOf, type Expr, isVariable, stringOf } from '../rules/expression';
import { splitPath } from '../rules/keys';
import { printExpression } from '../rules/print-expression';
import { nodeFor, type RuleNode } from '../rules/tree';
import type { Site } from './site';

/**
 * Where a snapshot points, from the root. A step is a fixed key, or something that no key can be:
 * `$2` for the wildcard at that depth, CALLER, or `#` and the text of any other expression.
 */
export interface Address {
  readonly time: 'old' | 'new';
  readonly steps: readonly string[];
}

export const CALLER = '#auth.uid';

export function isFixed(step: string): boolean {
  return !/^[$#]/.test(step);
}

export function isCallerId(expr: Expr): boolean {
  if (expr.kind !== 'member') return false;
  const { object, name } = expr;
  return name === 'uid'
    ? isVariable(object, 'auth')
    : name === 'sub' && object.kind === 'member' && object.name === 'token';
}

export function stepsTo({ path }: Site): string[] {
  return path.map((key, depth) => (key.startsWith('$') ? `$${depth}` : key));
}

export function addressOf(snapshot: Expr, site: Site): Address | undefined {
  if (snapshot.kind === 'variable') {
    const { name } = snapshot;
    if (name === 'root') return { time: 'old', steps: [] };
    return name === 'data' || name === 'newData'
      ? { time: name === 'data' ? 'old' : 'new', steps: stepsTo(site) }
      : undefined;
  }
  if (snapshot.kind !== 'call') return undefined;
  const base = addressOf(snapshot.object, site);
  const [key] = snapshot.args;
  if (base && snapshot.method === 'child' && key) return below(base, key, site);
  return base && snapshot.method === 'parent' && base.steps.length > 0
    ? { ...base, steps: base.steps.slice(0, -1) }
    : undefined;
}

/** The address whose value this is. */
export function valueAddress(expr: Expr, site: Site): Address | undefined {
  return expr.kind === 'call' && expr.method === 'val' ? addressOf(expr.object, site) : undefined;
}

export function below(base: Address, key: Expr, site: Site): Address {
  // `'users/' + auth.uid` is two steps.
  const segments: (string | Expr)[][] = [[]];
  for (const part of summands(key)) {
    const text = stringOf(part);
    for (const [position, piece] of (text?.split('/') ?? [part]).entries()) {
      if (position > 0) segments.push([]);
      if (piece !== '') segments.at(-1)?.push(piece);
    }
  }
  const steps = segments.filter((pieces) => pieces.length > 0).map((pieces) => stepOf(pieces, site));
  return { ...base, steps: [...base.steps, ...steps] };
}

function summands(expr: Expr): Expr[] {
  return expr.kind === 'binary' && expr.operator === '+' ? [...summands(expr.left), expr.right] : [expr];
}

function stepOf(pieces: readonly (string | Expr)[], site: Site): string {
  const [piece] = pieces;
  if (pieces.length === 1 && piece !== undefined) {
    if (typeof piece === 'string') return piece;
    if (isCallerId(piece)) return CALLER;
    if (piece.kind === 'variable' && site.path.includes(piece.name)) return `$${site.path.lastIndexOf(piece.name)}`;
  }
  // `data` means something else at each depth.
  const text = pieces.map((part) => (typeof part === 'string' ? part : printExpression(part))).join('+');
  return `#${text}${/data\b/i.test(text) ? `@${site.path.length}` : ''}`;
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

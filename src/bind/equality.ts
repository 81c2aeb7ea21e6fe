// Two rules are the same only if their bound trees are.

import { sameNode } from '../rules/equality';
import { type Expr, stringOf } from '../rules/expression';
import { partsOf } from '../rules/walk';
import { isCapture, isReference, type Route } from './bound';
import { isCallable, type Value } from './frame';
import { keyOf } from './target';

export function sameBound(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (isReference(a)) return isReference(b) && a.time === b.time && sameRoute(a.route, b.route);
  if (isCapture(a)) return isCapture(b) && a.keyDepth === b.keyDepth;
  if (!sameNode(a, b)) return false;
  const [ours, theirs] = [fixedKeys(a), fixedKeys(b)];
  if (ours && theirs) return ours.size === theirs.size && [...ours].every((key) => theirs.has(key));
  return sameEach(partsOf(a), partsOf(b));
}

export function sameEach(a: readonly Expr[], b: readonly Expr[]): boolean {
  return a.length === b.length && a.every((part, i) => b[i] !== undefined && sameBound(part, b[i]));
}

/** The order in which a type lists its required properties means nothing. */
function fixedKeys(expr: Expr): Set<string | undefined> | undefined {
  return expr.kind === 'list' && expr.origin.implied ? new Set(expr.items.map(stringOf)) : undefined;
}

function sameRoute(a: Route, b: Route): boolean {
  if (a.step === 'child') return b.step === 'child' && sameBound(a.key, b.key) && sameRoute(a.from, b.from);
  if (a.step === 'parent') return b.step === 'parent' && sameRoute(a.from, b.from);
  return a.step === b.step;
}

export function sameValue(a: Value, b: Value, origin: Expr['origin']): boolean {
  if (a.kind === 'choice' || b.kind === 'choice') {
    if (a.kind !== 'choice' || b.kind !== 'choice' || !sameBound(a.test, b.test)) return false;
    return sameValue(a.whenTrue, b.whenTrue, origin) && sameValue(a.whenFalse, b.whenFalse, origin);
  }
  if (isCallable(a) || isCallable(b))
    return a.kind === 'function' && b.kind === 'function' && a.declaration === b.declaration;
  if (a.kind !== 'key' && b.kind !== 'key') return sameBound(a, b);
  if (a.kind !== 'key' || b.kind !== 'key') return false;
  return a.target.depth === b.target.depth && sameBound(keyOf(a.target, origin), keyOf(b.target, origin));
}

// Proves from their shapes that an edited rule passes only where the old one did. False means nothing.

import { outcomesOf } from '../access/situation';
import { type Expr, isLiteral, stringOf } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { chainOf } from '../rules/walk';

const isSame = (a: Expr, b: Expr): boolean => a === b || printExpression(a) === printExpression(b);
const mayFail = (expr: Expr): boolean => outcomesOf(expr).includes('fails');

/**
 * With `goesOn`, a false lets a later alternative run. The old condition must then not have failed where the new one is
 * false, since that failure denied the whole rule.
 */
export function narrows(fresh: Expr, old: Expr, goesOn = false): boolean {
  if (isSame(fresh, old) || isLiteral(old, true)) return true;
  if (fresh.kind === 'conditional' && old.kind === 'conditional' && isSame(fresh.test, old.test))
    return narrows(fresh.whenTrue, old.whenTrue, goesOn) && narrows(fresh.whenFalse, old.whenFalse, goesOn);
  if (fresh.kind === 'call' && old.kind === 'call' && isSame(fresh.object, old.object)) {
    const [longer, shorter] = [fresh, old].map(({ args }) => stringOf(args[0]));
    const isEnding = fresh.method === 'endsWith' && (old.method === 'endsWith' || old.method === 'contains');
    return isEnding && shorter !== undefined && (longer?.endsWith(shorter) ?? false);
  }
  if (fresh.kind !== 'logical') return false;
  if (fresh.operator === '&&') return addsConditions(chainOf('&&', fresh), chainOf('&&', old), goesOn);
  const [ours, theirs] = [chainOf('||', fresh), chainOf('||', old)];
  if (theirs.length === 1) return ours.every((part) => narrows(part, old, true));
  return (
    ours.length === theirs.length &&
    ours.every((part, at) => theirs[at] !== undefined && narrows(part, theirs[at], goesOn || at < ours.length - 1))
  );
}

/** Whether the old conditions stand among the new ones in their order, each as it was or narrower. */
function addsConditions(fresh: readonly Expr[], old: readonly Expr[], goesOn: boolean): boolean {
  const left = old.filter((part) => !isLiteral(part, true));
  for (const part of fresh) {
    const [next] = left;
    if (!next) return true;
    const isMatched = narrows(part, next, goesOn);
    if (isMatched) left.shift();
    // A condition that is new or narrower may stop the chain before an old one that would have failed.
    if (goesOn && !(isMatched && isSame(part, next)) && left.some(mayFail)) return false;
  }
  return left.length === 0;
}

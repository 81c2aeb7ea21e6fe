// Proves from their shapes that an edited rule passes only where the old one did. False means nothing.

import { outcomesOf } from '../access/situation';
import { type Call, type Expr, isLiteral, stringOf } from '../rules/expression';
import { type PatternNode, parsePattern } from '../rules/pattern';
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
    const [stricter, looser] = [fresh, old].map(({ args }) => treeOf(args[0]));
    if (stricter && looser && flagsOf(fresh) === flagsOf(old)) return matchesLess(stricter, looser);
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

const flagsOf = ({ args: [pattern] }: Call): string => (pattern?.kind === 'pattern' ? pattern.flags : '');

function treeOf(pattern: Expr | undefined): PatternNode | undefined {
  const parsed = pattern?.kind === 'pattern' ? parsePattern(pattern.body, pattern.flags) : undefined;
  return parsed && 'tree' in parsed ? parsed.tree : undefined;
}

const isAnyCharacter = (node: PatternNode): boolean => node.kind === 'set' && node.negated && node.ranges.length === 0;
const stepsOf = (node: PatternNode): PatternNode[] => (node.kind === 'sequence' ? node.parts.flatMap(stepsOf) : [node]);

/** Whether every text that the new pattern matches is one that the old matches. */
function matchesLess(fresh: PatternNode, old: PatternNode): boolean {
  if (fresh.kind === 'choice') return fresh.parts.every((part) => matchesLess(part, old));
  if (old.kind === 'choice') return old.parts.some((part) => matchesLess(fresh, part));
  const fits = ([ours, ...later]: PatternNode[], [theirs, ...rest]: PatternNode[]): boolean => {
    if (!theirs) return !ours;
    if (theirs.kind === 'repeat' && theirs.min === 0 && theirs.max === Infinity && isAnyCharacter(theirs.part))
      return fits(ours ? [ours, ...later] : [], rest) || (ours !== undefined && fits(later, [theirs, ...rest]));
    const isChoice = ours?.kind === 'choice' && theirs.kind === 'choice';
    const isWithin =
      ours !== undefined && (isChoice ? matchesLess(ours, theirs) : JSON.stringify(ours) === JSON.stringify(theirs));
    return (isWithin || (ours?.kind === 'set' && isAnyCharacter(theirs))) && fits(later, rest);
  };
  return fits(stepsOf(fresh), stepsOf(old));
}

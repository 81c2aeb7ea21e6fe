// Warnings for expressions that deploy, but cannot do what they seem to.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { type Expr, isArithmetic } from './expression';
import { parsePattern } from './pattern';
import { describeType, NUMBER, STRING } from './value-type';

/** A warning for a node that deploys but cannot do what it seems to. */
export function surpriseIn(expr: Expr): Fault | undefined {
  if (expr.kind === 'pattern') {
    const parsed = parsePattern(expr.body, expr.flags);
    if ('refusal' in parsed || !parsed.surprise) return undefined;
    return { code: 'surprising-pattern', span: expr.origin, ...parsed.surprise };
  }
  if (expr.kind !== 'binary' || isArithmetic(expr.operator)) return undefined;
  const { left, right, origin } = expr;
  if (expr.operator === '==' || expr.operator === '!=') {
    const isKey = (side: Expr): boolean =>
      side.kind === 'wildcard' || (side.kind === 'variable' && side.name.startsWith('$'));
    if (!(isKey(left) && right.type === NUMBER) && !(isKey(right) && left.type === NUMBER)) return undefined;
    const message = `${quote(origin)} compares a key with a number, and a key is always a string.`;
    return { code: 'never-equal', span: origin, message, help: 'Put the number in quotes, or add `+ ""` to it.' };
  }
  if (left.type & right.type & (NUMBER | STRING)) return undefined;
  return {
    code: 'always-fails',
    span: origin,
    message: `${quote(origin)} compares ${describeType(left.type)} with ${describeType(right.type)}, which always fails.`,
    help: 'A failure denies the whole rule. Compare two numbers or two strings; keys are always strings.',
  };
}

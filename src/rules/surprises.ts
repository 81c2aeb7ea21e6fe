// Warnings for expressions that deploy, but cannot do what they seem to.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { type Expr, type Index, isArithmetic, type Member, type Origin, stringOf } from './expression';
import { KEY_RULES, keyFlaw, quoteKey, splitPath } from './keys';
import { parsePattern } from './pattern';
import { isUid } from './recognise';
import { describeType, NUMBER, STRING } from './value-type';

const KEYED_METHODS = ['child', 'hasChild', 'hasChildren'];

/** The literals that a key, or a list of keys, is put together from. */
function textsIn(key: Expr): Expr[] {
  if (key.kind === 'list') return key.items.flatMap(textsIn);
  if (key.kind === 'binary' && key.operator === '+') return [key.left, key.right].flatMap(textsIn);
  return key.kind === 'literal' ? [key] : [];
}

export function impossibleKey(key: string, span: Origin, isBolt: boolean): Fault | undefined {
  const flaw = keyFlaw(key);
  if (!flaw) return undefined;
  const remedy = isBolt
    ? `To use a capture as the key, write \`[${key}]\`.`
    : `To use a wildcard as the key, take it out of the quotes: \`.child(${key})\`.`;
  const message = `The key ${quoteKey(key)} ${flaw}, so nothing is ever stored under it.`;
  return { code: 'invalid-key', span, message, help: key.startsWith('$') ? remedy : KEY_RULES };
}

/** Firebase deploys any member under `auth`, but a uid is a string, which has only `length`. */
function insideUid(expr: Member | Index): Fault | undefined {
  const key = expr.kind === 'member' ? expr.name : expr.index.kind === 'literal' ? expr.index.value : 'length';
  if (key === 'length' || !isUid(expr.object)) return undefined;
  return {
    code: 'always-fails',
    span: expr.origin,
    message: `${quote(expr.origin)} looks inside a uid, which is a string, so it fails for every signed-in user.`,
    help:
      typeof key === 'number'
        ? 'A failure denies the whole rule. Rules cannot pick a character from a string: match it with a pattern.'
        : 'A failure denies the whole rule. Claims are under `auth.token`, and stored data is under `root`.',
  };
}

/** A warning for a node that deploys but cannot do what it seems to. */
export function surpriseIn(expr: Expr): Fault | undefined {
  if (expr.kind === 'member' || expr.kind === 'index') return insideUid(expr);
  if (expr.kind === 'pattern') {
    const parsed = parsePattern(expr.body, expr.flags);
    if ('refusal' in parsed || !parsed.surprise) return undefined;
    return { code: 'surprising-pattern', span: expr.origin, ...parsed.surprise };
  }
  if (expr.kind === 'call' && KEYED_METHODS.includes(expr.method)) {
    const isBolt = expr.object.kind === 'snapshot';
    for (const text of expr.args.flatMap(textsIn)) {
      for (const key of splitPath(stringOf(text) ?? '')) {
        const fault = key === '.priority' ? undefined : impossibleKey(key, text.origin, isBolt);
        if (fault) return fault;
      }
    }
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
    help: 'A failure denies the whole rule. Keys are strings, which sort by letter ("9" > "10"), so limit a key with a pattern such as `/^[0-9]{4}$/` before you compare it with a string.',
  };
}

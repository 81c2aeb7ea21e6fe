// Splits the argument of `child()` into its keys.

import { type Expr, stringOf } from '../rules/expression';
import { isClaim } from '../rules/recognise';
import { STRING } from '../rules/value-type';

/** The keys of `'users/' + auth.uid + '/name'`, if each is either fixed or one whole string. */
export function pathSteps(key: Expr): (string | Expr)[] | undefined {
  const parts: Expr[] = [];
  let first = key;
  for (; first.kind === 'binary' && first.operator === '+'; first = first.left) parts.unshift(first.right);
  parts.unshift(first);
  const computed = parts.filter((part) => stringOf(part) === undefined);
  // `+` would also take a number, which `child()` does not.
  const isText = (part: Expr): boolean => part.type === STRING || isClaim(part, 'uid');
  const segments = parts
    .map((part) => stringOf(part) ?? '\0')
    .join('')
    .split('/')
    .filter(Boolean);
  const isWhole = segments.every((segment) => segment === '\0' || !segment.includes('\0'));
  const matchesParts = segments.filter((segment) => segment === '\0').length === computed.length;
  if (!computed.every(isText) || !isWhole || !matchesParts || segments.length === 0) return undefined;
  return segments.map((segment) => (segment === '\0' ? (computed.shift() ?? segment) : segment));
}

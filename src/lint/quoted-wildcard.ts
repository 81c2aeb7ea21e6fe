// In quotes, the name of a wildcard is only a text, and not the key that it matched.
// Only `auth.uid == '$uid'` is surely a slip: a server may be called "admin", and a stored text may begin with `$`.

import type { Problem } from '../diagnostics/problem';
import { type Expr, eachWithin, stringOf } from '../rules/expression';
import { isCallerId } from './address';
import { comparedSides } from './compared-sides';
import { pointInto, type Subject } from './site';

export function quotedWildcard({ site, rule }: Subject, isJson: boolean): Problem[] {
  const problems: Problem[] = [];
  const judge = (quoted: Expr, isUid: boolean): void => {
    const text = stringOf(quoted);
    if (text === undefined || quoted.origin.implied) return;
    const hasDollar = text.startsWith('$');
    const wildcard = hasDollar ? text : `$${text}`;
    if (!site.path.includes(wildcard) || !(hasDollar || isUid)) return;
    problems.push({
      severity: hasDollar && isUid ? 'warning' : 'advice',
      code: 'quoted-wildcard',
      ...pointInto(rule, quoted),
      message: `In quotes, \`${text}\` is just that text, and not the key in the path.`,
      help: `To compare with the key, write \`${isJson ? wildcard : wildcard.slice(1)}\` without quotes.`,
    });
  };
  eachWithin(rule.written, (expr) => {
    for (const [side, other] of comparedSides(expr)) judge(side, isCallerId(other));
  });
  return problems;
}

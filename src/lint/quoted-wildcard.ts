// In quotes, the name of a wildcard is only a text, and not the key that it matched.
// Only `auth.uid == '$uid'` is surely a slip: a server may be called "admin", and a stored text may begin with `$`.

import type { Problem } from '../diagnostics/problem';
import { type Expr, stringOf } from '../rules/expression';
import { comparedSides, isUid } from '../rules/recognise';
import { eachWithin } from '../rules/walk';
import { pointInto, type Subject } from './subject';

export function quotedWildcard({ site, rule }: Subject, isJson: boolean): Problem[] {
  const problems: Problem[] = [];
  const judge = (quoted: Expr, isBesideUid: boolean): void => {
    const text = stringOf(quoted);
    if (text === undefined || quoted.origin.implied) return;
    const hasDollar = text.startsWith('$');
    const wildcard = hasDollar ? text : `$${text}`;
    if (!site.path.includes(wildcard) || !(hasDollar || isBesideUid)) return;
    problems.push({
      severity: hasDollar && isBesideUid ? 'warning' : 'advice',
      code: 'quoted-wildcard',
      ...pointInto(rule, quoted),
      message: `In quotes, \`${text}\` is just that text, and not the key in the path.`,
      help: `To compare with the key, write \`${isJson ? wildcard : wildcard.slice(1)}\` without quotes.`,
    });
  };
  eachWithin(rule.written, (expr) => {
    for (const [side, other] of comparedSides(expr)) judge(side, isUid(other));
  });
  return problems;
}

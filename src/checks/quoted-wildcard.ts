// In quotes, the name of a wildcard is only a text, and not the key that it matched.
// Only `auth.uid == '$uid'` is surely a slip: a server may be called "admin", and a stored text may begin with `$`.

import { stringOf } from '../rules/expression';
import { comparedSides, isUid } from '../rules/recognise';
import type { Check, Remark } from './check';
import { pointInto } from './shared/wording';

export const quotedWildcard: Check = {
  code: 'quoted-wildcard',
  summary: "A rule compares the caller's uid with the name of a wildcard in quotes, which is only a text.",
  inRule: (expr, { site, rule, isJson }) =>
    comparedSides(expr).flatMap(([quoted, other]): Remark[] => {
      const text = stringOf(quoted);
      if (text === undefined || quoted.origin.implied) return [];
      const hasDollar = text.startsWith('$');
      const wildcard = hasDollar ? text : `$${text}`;
      if (!site.path.includes(wildcard) || !(hasDollar || isUid(other))) return [];
      return [
        {
          severity: hasDollar && isUid(other) ? 'warning' : 'advice',
          ...pointInto(rule, quoted.origin),
          message: `In quotes, \`${text}\` is just that text, and not the key in the path.`,
          help: `To compare with the key, write \`${isJson ? wildcard : wildcard.slice(1)}\` without quotes.`,
        },
      ];
    }),
};

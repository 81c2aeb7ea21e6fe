// Of a user, `auth` itself holds only `uid`, `provider` and `token`.
// Only advice, since legacy tokens and a server's `databaseAuthVariableOverride` can put anything there.

import { textOf } from '../diagnostics/source';
import { closest } from '../diagnostics/suggest';
import { isVariable } from '../rules/expression';
import type { Check } from './check';

const MEMBERS = ['uid', 'provider', 'token'];

export const misplacedClaim: Check = {
  code: 'misplaced-claim',
  summary: 'A rule looks for a claim directly under `auth`.',
  inRule(expr) {
    if (expr.kind !== 'member' || !isVariable(expr.object, 'auth') || MEMBERS.includes(expr.name)) return undefined;
    const { name, origin } = expr;
    const meant = `auth.${/^(user_?)?id$/i.test(name) ? 'uid' : (closest(name, MEMBERS) ?? `token.${name}`)}`;
    return {
      severity: 'advice',
      span: origin,
      cause: name,
      message: `\`auth.${name}\` is null for a user of Firebase Authentication, whose claims are under \`auth.token\`.`,
      help: `Did you mean \`${meant}\`?`,
      replacement: textOf(origin) === `auth.${name}` ? meant : undefined,
    };
  },
};

// Of a user, `auth` itself holds only `uid`, `provider` and `token`.
// Only advice, since legacy tokens and a server's `databaseAuthVariableOverride` can put anything there.

import type { Fault } from '../diagnostics/problem';
import { textOf } from '../diagnostics/source';
import { closest } from '../diagnostics/suggest';
import { isVariable } from '../rules/expression';
import { eachWithin } from '../rules/walk';
import type { Subject } from './subject';

const MEMBERS = ['uid', 'provider', 'token'];

export function misplacedClaim({ rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.kind !== 'member' || !isVariable(expr.object, 'auth') || MEMBERS.includes(expr.name)) return;
    const { name, origin } = expr;
    const meant = `auth.${/^(user_?)?id$/i.test(name) ? 'uid' : (closest(name, MEMBERS) ?? `token.${name}`)}`;
    faults.push({
      code: 'misplaced-claim',
      span: origin,
      message: `\`auth.${name}\` is null for a user of Firebase Authentication, whose claims are under \`auth.token\`.`,
      help: `Did you mean \`${meant}\`?`,
      replacement: textOf(origin) === `auth.${name}` ? meant : undefined,
    });
  });
  return faults;
}

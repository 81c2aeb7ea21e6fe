// Finds `create()`, `update()` and `delete()` in a `.write` rule.

import { type Expr, join } from '../rules/expression';
import { mayFail } from '../rules/outcomes';
import { printExpression } from '../rules/print-expression';
import { simplify } from '../rules/simplify';
import { chainOf } from '../rules/walk';

const GUARDS = [
  { name: 'update', tests: ['data.exists()', 'newData.exists()'] },
  { name: 'delete', tests: ['data.exists()', '!newData.exists()'] },
  { name: 'create', tests: ['!data.exists()'] },
];

/**
 * A write rule as `create()`, `update()` and `delete()`, if each of its alternatives has the guard of one before
 * anything that can fail.
 * The guards exclude each other and cannot fail, so the order of the alternatives does not matter.
 */
export function writeMethods(rule: Expr): { name: string; body: Expr }[] {
  const [first, choice, more] = chainOf('&&', rule);
  // `auth != null && (a || b)` asks it of each alternative.
  const isShared =
    first && choice && !more && printExpression(first) === 'auth != null' && chainOf('||', choice).length > 1;
  const methods = chainOf('||', isShared ? choice : rule).flatMap((alternative) => {
    const conditions = [...(isShared ? [first] : []), ...chainOf('&&', alternative)];
    const failing = conditions.findIndex(mayFail);
    const spelt = conditions.map((condition, position) =>
      failing < 0 || position < failing ? printExpression(simplify(condition)) : '',
    );
    const guard = GUARDS.find(({ tests }) => tests.every((test) => spelt.includes(test)));
    const others = conditions.filter((_, position) => !guard?.tests.includes(spelt[position] ?? ''));
    return { name: guard?.name ?? 'write', body: join('&&', others, alternative.origin) };
  });
  const names = new Set(methods.map(({ name }) => name));
  return names.has('write') || names.size < methods.length ? [{ name: 'write', body: rule }] : methods;
}

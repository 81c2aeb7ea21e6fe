import { chainOf, type Expr, join } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { simplify } from '../rules/simplify';

const GUARDS = [
  { name: 'update', tests: ['data.exists()', 'newData.exists()'] },
  { name: 'delete', tests: ['data.exists()', '!newData.exists()'] },
  { name: 'create', tests: ['!data.exists()'] },
];

/**
 * A write rule as `create()`, `update()` and `delete()`, if each of its alternatives begins with the guard of one.
 * The guards exclude each other and cannot fail, so the order of the alternatives does not matter.
 */
export function writeMethods(rule: Expr): { name: string; body: Expr }[] {
  const methods = chainOf('||', rule).flatMap((alternative) => {
    const conditions = chainOf('&&', alternative);
    const leading = conditions.slice(0, 2).map((condition) => printExpression(simplify(condition)));
    const guard = GUARDS.find(({ tests }) => tests.every((test) => leading.slice(0, tests.length).includes(test)));
    return {
      name: guard?.name ?? 'write',
      body: join('&&', conditions.slice(guard?.tests.length), alternative.origin),
    };
  });
  const names = new Set(methods.map(({ name }) => name));
  return names.has('write') || names.size < methods.length ? [{ name: 'write', body: rule }] : methods;
}

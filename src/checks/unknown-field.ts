// A rule must read only fields that can be there.
// No client can write a field that a closed type does not have, so the name is most likely misspelt.

import { closest, suggestWithin } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import type { Expr } from '../rules/expression';
import { isClosed } from '../rules/tree';
import type { Check, Remark, Subject } from './check';
import { addressOf, isFixed, nodesAlong, stepsBelow } from './shared/steps';
import { pointInto } from './shared/wording';

export const unknownField: Check = {
  code: 'unknown-field',
  summary: 'A rule reads a field that the closed type does not have.',
  inRule: (expr, subject) => [...unknownFields(expr, subject)],
};

function* unknownFields(expr: Expr, { site, rule }: Subject): Iterable<Remark> {
  if (expr.kind !== 'call' || expr.origin.implied || !['child', 'hasChild', 'hasChildren'].includes(expr.method))
    return;
  const base = addressOf(expr.object, site);
  if (!base) return;
  const keys = expr.args.flatMap((arg): readonly Expr[] => (arg.kind === 'list' ? arg.items : [arg]));
  for (const key of keys) {
    const steps = stepsBelow(expr.object, key, site);
    const nodes = nodesAlong(site.root, steps);
    // The first step that is not a declared field, or that is computed and so might be any of them.
    const depth = steps.findIndex((step, at) => {
      const node = nodes[at];
      return (
        node !== undefined &&
        node.children.size > 0 &&
        !node.children.has(step) &&
        (isClosed(node) || (!isFixed(step) && step !== `$${at}`))
      );
    });
    const [field, owner] = [steps[depth], nodes[depth]];
    if (field === undefined || !owner || !isFixed(field) || field === '.priority' || depth < base.steps.length)
      continue;
    const known = [...owner.children.keys()];
    // `!newData.hasChild('admin')` forbids the field on purpose.
    if (expr.method === 'hasChild' && base.time === 'new' && !closest(field, known)) continue;
    yield {
      severity: 'warning',
      ...pointInto(rule, expr.origin),
      message: `\`${field}\` is null unless a server writes it: the type of that value has no such field, and allows no others.`,
      ...suggestWithin(
        key.origin,
        field,
        known,
        `It has ${codeSeries(known)}. If a server adds this one, declare it too.`,
      ),
    };
  }
}

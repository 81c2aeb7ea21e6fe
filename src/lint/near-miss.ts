// A path that no statement declares should not be a slip of the pen away from one that is.
// Only advice, since a server may keep data that the rules never mention.

import type { Fault } from '../diagnostics/problem';
import { closest, editDistance, suggestWithin } from '../diagnostics/suggest';
import { eachWithin } from '../rules/expression';
import { addressOf, below, isFixed, nodesAlong } from './address';
import type { Subject } from './site';

const MOST_EDITS = 2;

export function nearMiss({ site, rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.kind !== 'call' || expr.origin.implied || !['child', 'hasChild'].includes(expr.method)) return;
    const [base, key] = [addressOf(expr.object, site), expr.args[0]];
    if (!base || !key) return;
    const { steps } = below(base, key, site);
    const nodes = nodesAlong(site.root, steps);
    const depth = nodes.length - 1;
    const name = steps[depth];
    if (name === undefined || !isFixed(name) || depth < base.steps.length) return;
    const meant = closest(name, nodes[depth]?.children.keys() ?? []);
    if (!meant || editDistance(name, meant) > MOST_EDITS) return;
    faults.push({
      code: 'near-miss',
      span: key.origin,
      message: `The rules declare no \`${name}\` here, but they do declare \`${meant}\`.`,
      ...suggestWithin(key.origin, name, [meant], ''),
    });
  });
  return faults;
}

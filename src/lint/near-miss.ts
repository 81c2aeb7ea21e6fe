// A path that no statement declares should not be a slip of the pen away from one that is.
// Only advice, since a server may keep data that the rules never mention.

import type { Fault, Problem } from '../diagnostics/problem';
import { closest, editDistance, suggestWithin } from '../diagnostics/suggest';
import type { RuleNode } from '../rules/tree';
import { eachWithin } from '../rules/walk';
import { addressOf, isFixed, nodesAlong, stepsBelow } from './address';
import type { Subject } from './subject';

const MOST_EDITS = 2;

function likelyKey(name: string, node: RuleNode | undefined): string | undefined {
  const meant = node?.children.has(name) ? undefined : closest(name, node?.children.keys() ?? []);
  return meant && editDistance(name, meant) <= MOST_EDITS ? meant : undefined;
}

/** A promise about a misspelt place is easily proved, since nothing is granted there. */
export function misspeltPromises(root: RuleNode): Problem[] {
  return (root.promises?.placed ?? []).flatMap(({ keys, span }) => {
    const steps = keys.map((key) => (typeof key === 'string' ? key : '$'));
    return nodesAlong(root, steps).flatMap((node, depth): Problem[] => {
      const name = keys[depth];
      const meant = typeof name === 'string' && likelyKey(name, node);
      const message = `This promise is about \`${name}\`, which the rules do not declare. They do declare \`${meant}\`.`;
      const help = `If you meant \`${meant}\`, correct the path: the promise says nothing about that place.`;
      return meant ? [{ severity: 'advice', code: 'near-miss', span, message, help }] : [];
    });
  });
}

export function nearMiss({ site, rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.kind !== 'call' || expr.origin.implied || !['child', 'hasChild'].includes(expr.method)) return;
    const [base, key] = [addressOf(expr.object, site), expr.args[0]];
    if (!base || !key) return;
    const steps = stepsBelow(expr.object, key, site);
    const nodes = nodesAlong(site.root, steps);
    const depth = nodes.length - 1;
    const name = steps[depth];
    if (name === undefined || !isFixed(name) || depth < base.steps.length) return;
    const meant = likelyKey(name, nodes[depth]);
    if (!meant) return;
    faults.push({
      code: 'near-miss',
      span: key.origin,
      message: `The rules declare no \`${name}\` here, but they do declare \`${meant}\`.`,
      ...suggestWithin(key.origin, name, [meant], ''),
    });
  });
  return faults;
}

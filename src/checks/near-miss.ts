// A path that no statement declares should not be a slip of the pen away from one that is.
// Only advice, since a server may keep data that the rules never mention.

import { closest, editDistance, suggestWithin } from '../diagnostics/suggest';
import type { RuleNode } from '../rules/tree';
import type { Check, Remark } from './check';
import { addressOf, isFixed, nodesAlong, stepsBelow } from './shared/steps';

const MOST_EDITS = 2;

export const nearMiss: Check = {
  code: 'near-miss',
  summary: 'A rule reads, or a promise is about, a path that is not declared, and whose name is close to one that is.',
  inRule(expr, { site }) {
    if (expr.kind !== 'call' || expr.origin.implied || !['child', 'hasChild'].includes(expr.method)) return undefined;
    const [base, key] = [addressOf(expr.object, site), expr.args[0]];
    if (!base || !key) return undefined;
    const steps = stepsBelow(expr.object, key, site);
    const nodes = nodesAlong(site.root, steps);
    const depth = nodes.length - 1;
    const name = steps[depth];
    if (name === undefined || !isFixed(name) || depth < base.steps.length) return undefined;
    const meant = likelyKey(name, nodes[depth]);
    if (!meant) return undefined;
    return {
      severity: 'advice',
      span: key.origin,
      cause: `${name}/${meant}`,
      message: `The rules declare no \`${name}\` here, but they do declare \`${meant}\`.`,
      ...suggestWithin(key.origin, name, [meant], ''),
    };
  },
  atSite: ({ parent, root }) => (parent ? [] : misspeltPromises(root)),
};

function likelyKey(name: string, node: RuleNode | undefined): string | undefined {
  const meant = node?.children.has(name) ? undefined : closest(name, node?.children.keys() ?? []);
  return meant && editDistance(name, meant) <= MOST_EDITS ? meant : undefined;
}

/** A promise about a misspelt place is easily proved, since nothing is granted there. */
function misspeltPromises(root: RuleNode): Remark[] {
  return (root.promises?.placed ?? []).flatMap(({ keys, span }) => {
    const steps = keys.map((key) => (typeof key === 'string' ? key : '$'));
    return nodesAlong(root, steps).flatMap((node, depth): Remark[] => {
      const name = keys[depth];
      const meant = typeof name === 'string' && likelyKey(name, node);
      const message = `This promise is about \`${name}\`, which the rules do not declare. They do declare \`${meant}\`.`;
      const help = `If you meant \`${meant}\`, correct the path: the promise says nothing about that place.`;
      return meant ? [{ severity: 'advice', span, message, help }] : [];
    });
  });
}

// `==` and `!=` must not be used on a place that holds an object.
// The value of a node with children equals nothing, not even itself.

import { quote } from '../diagnostics/source';
import { Kind } from '../resolve/shape';
import { type Expr, isLiteral } from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import type { Site } from '../rules/site';
import type { Check } from './check';
import { falseCondition } from './shared/declared';
import { isFixed, nodesAlong, requiredChildren, valueAddress } from './shared/steps';
import { pointInto } from './shared/wording';

const code = 'object-equality';
const summary = 'An object is compared with `==` or `!=`.';

/** Bolt compares a condition with `true`. */
export const objectAsCondition: Check = {
  code,
  summary,
  typed: (expr) => falseCondition(expr, (kinds) => kinds === Kind.object),
};

export const objectEquality: Check = {
  code,
  summary,
  inRule(expr, { site, rule }) {
    if (expr.origin.implied || expr.kind !== 'binary') return undefined;
    const [object] =
      comparedSides(expr).find(([side, other]) => !isLiteral(other, null) && holdsObject(side, site)) ?? [];
    return (
      object && {
        severity: 'warning',
        ...pointInto(rule, expr.origin),
        message: `${quote(object.origin)} is an object, and an object equals nothing, so this is ${expr.operator === '==' ? 'never' : 'always'} true for one.`,
        help: 'Compare its fields one by one. To test that it exists, write `!= null`.',
      }
    );
  },
};

function holdsObject(value: Expr, site: Site): boolean {
  const steps = valueAddress(value, site)?.steps;
  if (!steps) return false;
  const nodes = nodesAlong(site.root, steps);
  // A computed key might pick one of the named children instead of the wildcard.
  const isCertain = steps.every(
    (step, depth) => isFixed(step) || step === `$${depth}` || nodes[depth]?.children.size === 0,
  );
  const node = nodes[steps.length];
  return isCertain && node !== undefined && requiredChildren(node) !== undefined;
}

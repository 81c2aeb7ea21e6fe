// `==` and `!=` must not be used on a place that holds an object.
// The value of a node with children equals nothing, not even itself.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { type Expr, isLiteral } from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import type { Site } from '../rules/site';
import { eachWithin } from '../rules/walk';
import { isFixed, nodesAlong, requiredChildren, valueAddress } from './address';
import { pointInto, type Subject } from './subject';

export function objectEquality({ site, rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.origin.implied) return;
    if (expr.kind === 'binary') {
      const { operator } = expr;
      const [object] =
        comparedSides(expr).find(([side, other]) => !isLiteral(other, null) && holdsObject(side, site)) ?? [];
      if (!object) return;
      faults.push({
        code: 'object-equality',
        ...pointInto(rule, expr),
        message: `${quote(object.origin)} is an object, and an object equals nothing, so this is ${operator === '==' ? 'never' : 'always'} true for one.`,
        help: 'Compare its fields one by one. To test that it exists, write `!= null`.',
      });
    }
  });
  return faults;
}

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

// A child must be asked only of something that can be an object.
// A String, a Number or a Boolean has no children, so the answer is null.

import { isReference, type Reference } from '../bind/bound';
import { quote } from '../diagnostics/source';
import { Kind } from '../resolve/shape';
import { METHODS } from '../rules/members';
import type { Check, TypeFault } from './check';
import { describe, factsAt } from './shared/declared';

export const alwaysNull: Check = {
  code: 'always-null',
  summary: 'A rule reads a child of a String, a Number or a Boolean, which have none.',
  typed: (expr) => (isReference(expr) ? childOfPlainValue(expr) : undefined),
};

function childOfPlainValue(stored: Reference): TypeFault | undefined {
  let child = stored.target;
  if (child?.place) return undefined;
  while (child?.parent && !child.parent.place) child = child.parent;
  if (!child?.parent || child.key === '.priority') return undefined;
  const owner = factsAt(stored, child.parent);
  if (owner.kinds & Kind.object) return undefined;
  const { key } = child;
  const span = stored.route.origin ?? stored.origin;
  return {
    span,
    stored: undefined,
    excusedBy: 'any test here',
    message: `${quote(span)} is always null: it looks inside ${describe(owner)}, which has no children.`,
    help:
      typeof key === 'string' && METHODS.has(key)
        ? `To call the method, write \`${key}()\`.`
        : 'Use the value itself, or reach what is beside it with `parent()`.',
  };
}

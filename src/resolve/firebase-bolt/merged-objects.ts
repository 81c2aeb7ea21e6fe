// Given two closed object types for one property, firebase-bolt allows the properties of either, where narrowing would
// allow only those of both. Such rules are deployed, so they keep that meaning.

import { quoteKey } from '../../rules/keys';
import { excludes } from '../exact-union/tags';
import { CLOSED_LABEL, type Field, mayBeObject, type Shape } from '../shape';
import type { Site } from '../site';

/** Whether firebase-bolt gives both types the one wildcard `$other`, and so can deploy them at one place. */
export function mergesKeys(a: Shape, b: Shape): boolean {
  return a.wildcard?.label === CLOSED_LABEL && b.wildcard?.label === CLOSED_LABEL;
}

export function warnOfMergedKeys(earlier: Field, later: Field, site: Site): void {
  if (earlier.shape.isPartial || later.shape.isPartial) return;
  const [olders, newers] = [objectsOf(earlier.shape), objectsOf(later.shape)];
  site.spend(olders.length * newers.length);
  for (const a of olders) {
    for (const b of newers) {
      const isAlternative = olders.length + newers.length > 2 && excludes(a, b);
      const key = isAlternative || derives(b, a) || (site.joinsBases && derives(a, b)) ? undefined : keyOfOnlyOne(a, b);
      if (key === undefined) continue;
      site.warning({
        code: 'loose-narrowing',
        span: later.span,
        message: `This property has two object types, and only one has ${quoteKey(key)}. As in firebase-bolt, it is allowed.`,
        notes: [{ message: 'the other type is given here', span: earlier.span }],
        help: 'To replace the inherited type, put `override` before the name. To add to it, give a type that extends it.',
      });
      return;
    }
  }
}

function objectsOf(shape: Shape): Shape[] {
  return shape.variants ? shape.variants.flatMap(objectsOf) : [shape].filter(mayBeObject);
}

/** A type that extends the inherited one has its extra properties on purpose. */
function derives(derived: Shape, base: Shape): boolean {
  const closers = base.wildcard?.closers ?? [];
  return closers.length > 0 && closers.every((closer) => derived.wildcard?.closers.includes(closer));
}

function keyOfOnlyOne(a: Shape, b: Shape): string | undefined {
  const lacking = (having: Shape, other: Shape): string | undefined =>
    [...having.fields.keys()].find((key) => !other.fields.has(key));
  return lacking(a, b) ?? lacking(b, a);
}

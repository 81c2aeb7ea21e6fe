// Puts a type's body on top of its bases.

import type { Reporter } from '../diagnostics/reporter';
import { quote, type Span } from '../diagnostics/source';
import type { Property } from '../syntax/tree';
import { exactUnion } from './exact-union/exact-union';
import { inheritFrom, withoutField } from './intersect';
import { defineAgain } from './methods';
import { seenAsSelf } from './rewrite';
import { methodNamed } from './rule-methods';
import { ANY, areDisjoint, CLOSED_LABEL, EMPTY, mayBeObject, NULL, OBJECT, type Shape, shapeOf } from './shape';
import type { Site } from './site';
import { type OwnBody, warnStaysClosed } from './type-body';

export interface Base {
  readonly shape: Shape;
  readonly span: Span;
}

/** With no base, a type with properties extends Object. */
export function extend(
  bases: readonly Base[],
  own: OwnBody,
  isNullable: boolean,
  site: Site,
  reporter: Reporter,
): Shape {
  const overrides = own.properties.filter((property) => property.isOverride);
  const overridden = overrides.map(({ key }) => key);
  let inherited = bases.length === 0 && own.properties.length > 0 ? OBJECT : EMPTY;
  for (const base of bases) {
    checkBase(base, inherited, own, site);
    // As in firebase-bolt, extending Any adds no rule at all, which differs from `true` in a union.
    if (base.shape === ANY) continue;
    const kept = overridden.reduce(
      (shape, key) => without(shape, key.isWildcard ? undefined : key.name, site),
      base.shape,
    );
    for (const [name, field] of kept.fields) checkNarrowing(inherited, name, field.shape, base.span, reporter);
    inherited = inherited === EMPTY ? kept : inherit(inherited, kept, { ...site, joinsBases: true });
  }
  for (const property of overrides) checkOverride(property, bases, reporter);
  if (inherited.fields.size > 0) {
    for (const [name, field] of own.shape.fields) checkNarrowing(inherited, name, field.shape, field.span, reporter);
  }
  const wildcards = [inherited.wildcard, own.shape.wildcard];
  const lost =
    wildcards.some((wildcard) => wildcard?.isClosed) &&
    wildcards.find((wildcard) => wildcard?.label === CLOSED_LABEL && !wildcard.isClosed);
  if (lost) warnStaysClosed(lost.span, reporter);

  const joined = inherit(inherited, own.shape, site);
  const methods = defineAgain(inherited.methods, own.shape.methods);
  const index = methodNamed(own.methods, 'index');
  const isMap = joined.fields.size === 0 && joined.wildcard !== undefined;
  const indexes = index ? [...joined.indexes, { method: index, onParent: !isMap }] : joined.indexes;
  const self = shapeOf({ methods, indexes, isNullable }, joined);

  const variants = self.variants?.map((variant) =>
    variant === NULL
      ? variant
      : seenAsSelf(shapeOf({ methods: defineAgain(variant.methods, own.shape.methods) }, variant)),
  );
  return variants ? shapeOf({ variants }, seenAsSelf(self)) : seenAsSelf(self);
}

/** An exact union has its members' fields built into its rule, so a change to those is made to each member. */
function inherit(a: Shape, b: Shape, site: Site): Shape {
  site.spend(Math.min(a.size, b.size));
  const union = a.variants ? a : b;
  const other = a.variants ? b : a;
  if (!union.variants) return inheritFrom(a, b, site);
  const variants = union.variants.map((variant) => {
    if (variant === NULL) return variant;
    return union === a ? inherit(variant, b, site) : inherit(a, variant, site);
  });
  const collides =
    other.variants ||
    other.wildcard?.isClosed === false ||
    [...other.fields.keys()].some((key) => union.fields.has(key));
  return collides ? exactUnion(variants, site) : shapeOf({ variants }, inheritFrom(a, b, site));
}

/** Without a named property, or with no name, without the wildcard. */
function without(shape: Shape, name: string | undefined, site: Site): Shape {
  if (name === undefined ? !shape.wildcard : !shape.fields.has(name)) return shape;
  site.spend(shape.size);
  if (shape.variants)
    return exactUnion(
      shape.variants.map((variant) => without(variant, name, site)),
      site,
    );
  return name === undefined ? shapeOf({ wildcard: undefined }, shape) : withoutField(shape, name);
}

function checkBase({ shape, span }: Base, earlier: Shape, own: OwnBody, site: Site): void {
  if (own.shape.fields.size > 0 && !mayBeObject(shape)) {
    const message = `This type has properties, but extends ${quote(span)}, which is not an object.`;
    site.error({
      code: 'invalid-base',
      message,
      help: 'Extend an object type, or make that value one of the properties.',
    });
  } else if (areDisjoint(earlier, shape)) {
    const message = `No value can be ${quote(span)} as well as the bases before it.`;
    site.error({
      code: 'invalid-base',
      message,
      help: 'A type must meet all of its bases. For one or the other, write `A | B`.',
    });
  }
}

function checkNarrowing(inherited: Shape, name: string, shape: Shape, span: Span, reporter: Reporter): void {
  const earlier = inherited.fields.get(name);
  if (!earlier || !areDisjoint(earlier.shape, shape)) return;
  reporter.warning({
    code: 'conflicting-types',
    span,
    message: `\`${name}\` must have both this type and the inherited one, and no value does.`,
    notes: [{ message: 'it is inherited from here', span: earlier.span }],
    help: `To replace the inherited property, write \`override ${name}: ...\`.`,
  });
}

function checkOverride({ key }: Property, bases: readonly Base[], reporter: Reporter): void {
  const inherits = ({ shape }: Base): boolean =>
    shape.isPartial || (key.isWildcard ? shape.wildcard?.isClosed === false : shape.fields.has(key.name));
  if (bases.some(inherits)) return;
  const known = bases.flatMap(({ shape }) => [...shape.fields.keys()]);
  const message = `No base of this type has a property \`${key.name}\` to override.`;
  reporter.error({
    code: 'invalid-override',
    span: key,
    message,
    ...reporter.suggest(key.name, known, 'Remove `override`.'),
  });
}

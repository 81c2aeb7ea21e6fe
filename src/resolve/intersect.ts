// The type that has the rules and the properties of two others.

import { quoteKey } from '../rules/keys';
import { mergesKeys, warnOfMergedKeys } from './firebase-bolt/merged-objects';
import { type KeyType, typeOfKey } from './key-type';
import { intersectMethods, recordDisplaced } from './methods';
import { keepNamesApart, namesOfAll, rulesWithin, seenAsSelf } from './rewrite';
import { distinct, type Field, fieldNames, Kind, type Shape, shapeOf, type Wildcard } from './shape';
import type { Site } from './site';
import { compound, isCompound, type Term } from './term';

/** Where two types are joined, at any depth of their properties. */
interface Joining extends Site {
  readonly wholes: readonly [Shape, Shape];
}

/** A type and its base, or two bases. They pool their properties, and a wildcard is for the keys that neither names. */
export function inheritFrom(a: Shape, b: Shape, at: Site): Shape {
  if (a === b) return a;
  const site: Joining = { ...at, wholes: [a, b] };
  const takesAll = a.fields.size === 0 ? b : b.fields.size === 0 ? a : undefined;
  const fields = takesAll?.fields ?? fieldsOfBoth(a, b, isNamed, site);
  const wildcard = wildcardOfBoth(a, b, 'open', site);
  return intersect(a, b, { fields, wildcard, methods: intersectMethods(a.methods, b.methods, false) });
}

/** Two types for one property. Both hold for every key, so a key that one names must also suit the other's wildcard. */
function narrow(earlier: Field, later: Field, site: Joining): Field {
  const names = namesOfAll([earlier, later]);
  const [a = earlier.shape, b = later.shape] = keepNamesApart([earlier, later]).map(({ shape }) => shape);
  if (a === b) return { shape: a, span: later.span, names };
  const isMerged = mergesKeys(a, b);
  if (isMerged) warnOfMergedKeys(earlier, later, site);
  else warnOfDeniedKeys(earlier, later, site);
  const fields = fieldsOfBoth(a, b, isMerged ? isNamed : () => true, site);
  const wildcard = wildcardOfBoth(a, b, 'closed', site);
  let methods = intersectMethods(a.methods, b.methods, !site.joinsBases);
  methods = recordDisplaced(methods, a.methods, site.order, () => rulesWithin(site.wholes[0]));
  methods = recordDisplaced(methods, b.methods, site.order, () => rulesWithin(site.wholes[1]));
  return { shape: seenAsSelf(intersect(a, b, { fields, wildcard, methods })), span: later.span, names };
}

const isNamed = (type: KeyType): boolean => type.is === 'named';

function fieldsOfBoth(a: Shape, b: Shape, counts: (type: KeyType) => boolean, site: Joining): Shape['fields'] {
  const fields = new Map<string, Field>();
  for (const key of fieldNames([a, b])) {
    const types = [typeOfKey(a, key), typeOfKey(b, key)];
    const [first, second] = types.filter(counts).flatMap(({ field }) => field ?? []);
    const span = types.findLast(isNamed)?.field?.span;
    if (first && span) fields.set(key, second ? { ...narrow(first, second, site), span } : first);
  }
  return fields;
}

/** A type that extends an open one is open. A narrowed property is open only if both of its types are. */
function wildcardOfBoth(
  { wildcard: a }: Shape,
  { wildcard: b }: Shape,
  prevails: 'open' | 'closed',
  site: Joining,
): Wildcard | undefined {
  if (!a || !b) return a ?? b;
  if (!a.isClosed && !b.isClosed) return { ...a, ...narrow(a, b, site) };
  if (a.isClosed && b.isClosed) return { ...b, closers: distinct([...a.closers, ...b.closers]) };
  const [closed, open] = a.isClosed ? [a, b] : [b, a];
  return prevails === 'open' && open.label !== closed.label ? open : closed;
}

function intersect(
  first: Shape,
  second: Shape,
  { fields, wildcard, methods }: Pick<Shape, 'fields' | 'wildcard' | 'methods'>,
): Shape {
  const [a, b] = [apart(first), apart(second)];
  return shapeOf({
    validate: both(a.validate, b.validate),
    read: both(a.read, b.read),
    write: both(a.write, b.write),
    fields,
    wildcard,
    required: a.required.size === 0 ? b.required : new Set([...a.required, ...b.required]),
    readonlyFields:
      b.readonlyFields.length === 0 ? a.readonlyFields : distinct([...a.readonlyFields, ...b.readonlyFields]),
    kinds: (a.kinds & b.kinds) | ((a.kinds | b.kinds) & Kind.null),
    literals: a.literals?.filter((value) => b.literals?.includes(value) ?? true) ?? b.literals,
    isNullable: a.isNullable && b.isNullable,
    methods,
    indexes: a.indexes.length === 0 ? b.indexes : distinct([...a.indexes, ...b.indexes]),
    isPartial: a.isPartial || b.isPartial,
  });
}

/** The members of a union keep their own methods, whatever the other type has. */
function apart(shape: Shape): Shape {
  return shape.methods.size > 0 ? seenAsSelf(shape) : shape;
}

function both(a: readonly Term[], b: readonly Term[]): readonly Term[] {
  return b.length === 0 ? a : a.concat(b);
}

/** One type requires a key that the other denies. */
function warnOfDeniedKeys(earlier: Field, later: Field, site: Site): void {
  const denied = (by: Field, { shape }: Field): string | undefined =>
    [...shape.required].find((key) => typeOfKey(by.shape, key).is === 'denied');
  const key = denied(earlier, later) ?? denied(later, earlier);
  if (key === undefined || earlier.shape.isPartial || later.shape.isPartial) return;
  site.warning({
    code: 'conflicting-types',
    span: later.span,
    message: `This type and the inherited one must both hold, but one requires ${quoteKey(key)} and the other denies it.`,
    notes: [{ message: 'it is inherited from here', span: earlier.span }],
    help: 'To replace the inherited property, put `override` before its name.',
  });
}

/** The type without one property, and without the demand that it be there. */
export function withoutField(shape: Shape, name: string): Shape {
  const strip = (term: Term): Term => {
    if (term.kind === 'has') return { kind: 'has', keys: term.keys.filter((key) => key.name !== name) };
    if (!isCompound(term) || term.scope?.to === 'child') return term;
    return compound(term.kind, term.terms.map(strip), term.scope);
  };
  const fields = new Map([...shape.fields].filter(([key]) => key !== name));
  const required = new Set([...shape.required].filter((key) => key !== name));
  const readonlyFields = shape.readonlyFields.filter(({ key }) => key !== name);
  return shapeOf({ validate: shape.validate.map(strip), fields, required, readonlyFields }, shape);
}

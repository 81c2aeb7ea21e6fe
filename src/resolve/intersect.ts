import { allMethods, distinct, type Field, Kind, type Rest, type Shape, shapeOf } from './shape';
import { compound, isCompound, type Term } from './term';

/**
 * The type with the rules and the properties of both.
 * A type that extends an open one stays open (`open` prevails); a narrowed property does not become so.
 */
export function intersect(a: Shape, b: Shape, prevails: 'open' | 'closed'): Shape {
  if (a === b) return a;
  const literals = a.literals?.filter((value) => b.literals?.includes(value) ?? true) ?? b.literals;
  return shapeOf({
    validate: both(a.validate, b.validate),
    read: both(a.read, b.read),
    write: both(a.write, b.write),
    fields: intersectFields(a.fields, b.fields),
    rest: a.rest && b.rest ? intersectRests(a.rest, b.rest, prevails) : (a.rest ?? b.rest),
    required: a.required.size === 0 ? b.required : new Set([...a.required, ...b.required]),
    kinds: (a.kinds & b.kinds) | ((a.kinds | b.kinds) & Kind.null),
    literals,
    isNullable: a.isNullable && b.isNullable,
    methods: allMethods([a, b]),
    indexes: a.indexes.length === 0 ? b.indexes : distinct([...a.indexes, ...b.indexes]),
    isPartial: a.isPartial || b.isPartial,
  });
}

function both(a: readonly Term[], b: readonly Term[]): readonly Term[] {
  return b.length === 0 ? a : a.concat(b);
}

function intersectField(a: Field, b: Field): Field {
  return { shape: intersect(a.shape, b.shape, 'closed'), span: b.span, names: distinct([...a.names, ...b.names]) };
}

function intersectFields(a: Shape['fields'], b: Shape['fields']): Shape['fields'] {
  if (a.size === 0) return b;
  if (b.size === 0) return a;
  const fields = new Map(a);
  for (const [key, field] of b) {
    const earlier = fields.get(key);
    fields.set(key, earlier ? intersectField(earlier, field) : field);
  }
  return fields;
}

function intersectRests(a: Rest, b: Rest, prevails: 'open' | 'closed'): Rest {
  if (!a.isClosed && !b.isClosed) return { ...a, ...intersectField(a, b) };
  if (a.isClosed && b.isClosed) return b;
  const [closed, open] = a.isClosed ? [a, b] : [b, a];
  return prevails === 'open' && open.label !== closed.label ? open : closed;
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
  return shapeOf({ validate: shape.validate.map(strip), fields, required }, shape);
}

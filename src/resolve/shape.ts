// A shape is a resolved type.

import type { Span } from '../diagnostics/source';
import type { RuleKind } from '../rules/tree';
import type { FunctionDeclaration } from '../syntax/tree';
import type { InnerPromise } from './promises';
import { depthOf, type Naming, NO_TERMS, sizeOf, type Term, TRUE } from './term';

/** The kinds of stored value that a type admits, as bits. */
export const Kind = { string: 1, number: 2, boolean: 4, object: 8, null: 16, any: 15 } as const;

export interface Field {
  readonly shape: Shape;
  readonly span: Span;
  /** The names under which rules at and below it can read its key. */
  readonly names: readonly string[];
}

/** What holds for every key that is not a named field. */
export interface Wildcard extends Field {
  /** The name that firebase-bolt gives this wildcard. It merges wildcards only when these agree. */
  readonly label: string;
  readonly isClosed: boolean;
  /** The type that closes it, and those of its bases that do. */
  readonly closers: readonly Span[];
}

export interface Method {
  readonly declaration: FunctionDeclaration;
  /** The inherited methods that it defines again. */
  readonly replaces: readonly FunctionDeclaration[];
  /** `unless replaced`: some members of a union that the value also belongs to have replaced it. */
  readonly holds: 'always' | 'for some members' | 'unless replaced';
  /** What it calls the keys above it, where its type was joined with others. Later entries win. */
  readonly namings: readonly Naming[];
  /** What it took the place of when a property was narrowed, earliest first. */
  readonly displaced?: readonly Displacement[];
}

/** The methods of one name that a property had before it was narrowed. A narrowing never widens, so they still count. */
export interface Displacement {
  /** The `order` of the type that narrowed it. */
  readonly order: number;
  readonly methods: readonly Method[];
  /** The rules that were written for those methods. */
  readonly rules: ReadonlySet<FunctionDeclaration>;
}

export interface IndexDeclaration {
  readonly method: FunctionDeclaration;
  /** The index belongs to the collection that holds this value. */
  readonly onParent: boolean;
}

/** A property that must stay as it is while its object exists. */
export interface ReadonlyField {
  readonly key: string;
  readonly span: Span;
  /** Inside an exact union, what shows that the write concerns the member that has it. */
  readonly when: readonly Term[];
}

/** Each list is joined with "and". An empty list means that the type has no such rule. */
export type Terms = Readonly<Record<RuleKind, readonly Term[]>>;

export interface ShapeParts extends Terms {
  readonly fields: ReadonlyMap<string, Field>;
  readonly wildcard: Wildcard | undefined;
  readonly required: ReadonlySet<string>;
  /** Apart from `validate`, where another member of a union would get round them. */
  readonly readonlyFields: readonly ReadonlyField[];
  readonly kinds: number;
  /** Every value of the type, if it has only literal ones. */
  readonly literals: readonly (string | number | boolean)[] | undefined;
  /** Whether a property of this type may be left out. */
  readonly isNullable: boolean;
  /** More than one candidate for a name means that bases or union members disagree. */
  readonly methods: ReadonlyMap<string, readonly Method[]>;
  readonly indexes: readonly IndexDeclaration[];
  /** Those at any depth. Only the shape of a whole type expression has them right: merged fields do not. */
  readonly promises: readonly InnerPromise[];
  /** The members, if this is an exact union. */
  readonly variants: readonly Shape[] | undefined;
  /** Part of the type had an error, so nothing may be concluded from what it lacks. */
  readonly isPartial: boolean;
}

/** A type with its names, bases and arguments all filled in. Immutable, and shared by the places that use it. */
export interface Shape extends ShapeParts {
  /** The size and depth that it has when written out in full. */
  readonly size: number;
  readonly depth: number;
}

export const EMPTY: Shape = {
  validate: NO_TERMS,
  read: NO_TERMS,
  write: NO_TERMS,
  fields: new Map(),
  wildcard: undefined,
  required: new Set(),
  readonlyFields: [],
  kinds: Kind.any,
  literals: undefined,
  isNullable: false,
  methods: new Map(),
  indexes: [],
  promises: [],
  variants: undefined,
  isPartial: false,
  size: 1,
  depth: 1,
};

/** `base` with some parts replaced. */
export function shapeOf(parts: Partial<ShapeParts>, base: Shape = EMPTY): Shape {
  const { validate = base.validate, read = base.read, write = base.write, fields = base.fields } = parts;
  const wildcard = 'wildcard' in parts ? parts.wildcard : base.wildcard;
  let size = 1 + sizeOf(validate) + sizeOf(read) + sizeOf(write) + (wildcard?.shape.size ?? 0);
  let depth = Math.max(depthOf(validate), depthOf(read), depthOf(write), wildcard?.shape.depth ?? 0);
  if (fields.size > 0) {
    for (const { shape } of fields.values()) {
      size += shape.size;
      depth = Math.max(depth, shape.depth);
    }
  }
  return {
    validate,
    read,
    write,
    fields,
    wildcard,
    required: parts.required ?? base.required,
    readonlyFields: parts.readonlyFields ?? base.readonlyFields,
    kinds: parts.kinds ?? base.kinds,
    literals: parts.literals ?? base.literals,
    isNullable: parts.isNullable ?? base.isNullable,
    methods: parts.methods ?? base.methods,
    indexes: parts.indexes ?? base.indexes,
    promises: parts.promises ?? base.promises,
    variants: 'variants' in parts ? parts.variants : base.variants,
    isPartial: parts.isPartial ?? base.isPartial,
    size,
    depth: depth + 1,
  };
}

export function mapTerms(make: (kind: RuleKind) => readonly Term[]): Terms {
  return { validate: make('validate'), read: make('read'), write: make('write') };
}

export const ANY = shapeOf({ validate: [TRUE] });
export const OBJECT = shapeOf({
  validate: [{ kind: 'is', test: 'hasChildren', noun: 'an object' }],
  kinds: Kind.object,
});
export const STRING = shapeOf({ validate: [{ kind: 'is', test: 'isString', noun: 'a String' }], kinds: Kind.string });
// Firebase never validates an absent value, so whatever reaches this rule is not null.
export const NULL = shapeOf({
  validate: [{ kind: 'false', reason: 'must be absent' }],
  kinds: Kind.null,
  isNullable: true,
});

/** Stands in for a type that had an error. */
export const UNKNOWN = shapeOf({ isPartial: true }, ANY);

export const BUILT_IN_TYPES: ReadonlyMap<string, Shape> = new Map([
  ['String', STRING],
  ['Number', shapeOf({ validate: [{ kind: 'is', test: 'isNumber', noun: 'a Number' }], kinds: Kind.number })],
  ['Boolean', shapeOf({ validate: [{ kind: 'is', test: 'isBoolean', noun: 'a Boolean' }], kinds: Kind.boolean })],
  ['Object', OBJECT],
  ['Any', ANY],
  ['Null', NULL],
]);

export const BUILT_IN_TYPE_NAMES: readonly string[] = [...BUILT_IN_TYPES.keys(), 'Map', 'OneOf'];

/**
 * firebase-bolt's forms let a type have no validation at all. A union passes over such a type, and a field of it falls
 * to the wildcard. Newer forms say `true` instead.
 */
export function explicit(shape: Shape): Shape {
  return shape.validate.length > 0 ? shape : shapeOf({ validate: [TRUE] }, shape);
}

export function literalShape(value: string | number | boolean): Shape {
  const kinds = typeof value === 'string' ? Kind.string : typeof value === 'number' ? Kind.number : Kind.boolean;
  return shapeOf({ validate: [{ kind: 'equals', value }], kinds, literals: [value] });
}

export const CLOSED_LABEL = '$other';

/** `owner` says whose properties the key is not among. */
export function closedWildcard(owner: string, span: Span, closers: readonly Span[] = [span]): Wildcard {
  const shape = shapeOf({ validate: [{ kind: 'false', reason: `is not a property of ${owner}` }] });
  return { shape, span, names: [], label: CLOSED_LABEL, isClosed: true, closers };
}

export function mayBeObject(shape: Shape): boolean {
  return (shape.kinds & Kind.object) !== 0;
}

/** Whether no stored value is of both types, though each has some. */
export function areDisjoint(a: Shape, b: Shape): boolean {
  if ((a.kinds & Kind.any) === 0 || (b.kinds & Kind.any) === 0) return false;
  if ((a.kinds & b.kinds & Kind.any) === 0) return true;
  const { literals } = b;
  return a.literals !== undefined && literals !== undefined && !a.literals.some((value) => literals.includes(value));
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function fieldNames(shapes: readonly Shape[]): string[] {
  return distinct(shapes.flatMap((shape) => [...shape.fields.keys()]));
}

export function fieldsAndWildcard({ fields, wildcard }: Shape): Field[] {
  return wildcard ? [...fields.values(), wildcard] : [...fields.values()];
}

export function mayBePlain({ kinds }: Pick<Shape, 'kinds'>): boolean {
  return (kinds & (Kind.string | Kind.number | Kind.boolean)) !== 0;
}

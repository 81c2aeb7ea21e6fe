// Changes that reach every rule of a type, at any depth.

import { RULE_KINDS, type RuleKind } from '../rules/tree';
import type { FunctionDeclaration } from '../syntax/tree';
import { distinct, type Field, fieldsAndWildcard, type Method, mapTerms, type Shape, shapeOf } from './shape';
import { methodsIn, type Term, within } from './term';

/** The shape with `change` made to the type of each of its keys. */
export function mapKeys(shape: Shape, change: (inner: Shape) => Shape): Shape {
  const changed = <Holder extends Field>(field: Holder): Holder => ({ ...field, shape: change(field.shape) });
  const fields = new Map(Array.from(shape.fields, ([key, field]) => [key, changed(field)]));
  return shapeOf({ fields, wildcard: shape.wildcard && changed(shape.wildcard) }, shape);
}

/** Whether `test` holds for the type or for that of any key below it. */
export function someShape(shape: Shape, test: (inner: Shape) => boolean): boolean {
  return test(shape) || fieldsAndWildcard(shape).some((field) => someShape(field.shape, test));
}

/** The rules and promises that are written in a type, and in the types of its keys. */
export function rulesWithin(shape: Shape, found = new Set<FunctionDeclaration>()): Set<FunctionDeclaration> {
  for (const kind of RULE_KINDS) for (const rule of methodsIn(shape[kind])) found.add(rule);
  for (const { declaration } of shape.promises) found.add(declaration);
  for (const field of fieldsAndWildcard(shape)) rulesWithin(field.shape, found);
  return found;
}

/** Makes the rules of a type keep its fields and methods wherever they are inherited or united. */
export function seenAsSelf(shape: Shape): Shape {
  const own = (terms: readonly Term[]): readonly Term[] =>
    terms.length > 0 ? [within({ to: 'type', shape }, terms)] : terms;
  return shapeOf({ validate: own(shape.validate), read: own(shape.read), write: own(shape.write) }, shape);
}

/**
 * Readies the types that several bases or members give to one key for being joined. Each keeps its own names for that
 * key, so that the wildcard of one cannot take over a name in the rules of another.
 */
export function keepNamesApart<Holder extends Field>(fields: readonly Holder[]): Holder[] {
  const all = namesOfAll(fields);
  return fields.map((field) =>
    field.names.length === all.length ? field : { ...field, shape: withKeyNames(field.shape, field.names, 0) },
  );
}

export function namesOfAll(fields: readonly Field[]): string[] {
  return distinct(fields.flatMap((field) => field.names));
}

function usesNames(shape: Shape): boolean {
  return shape.methods.size > 0 || RULE_KINDS.some((kind) => methodsIn(shape[kind]).length > 0);
}

function withKeyNames(shape: Shape, names: readonly string[], levelsUp: number): Shape {
  if (!someShape(shape, usesNames)) return shape;
  const naming = { levelsUp, names };
  const named = (kind: RuleKind): readonly Term[] =>
    shape[kind].length > 0 ? [within({ to: 'naming', naming }, shape[kind])] : shape[kind];
  const withNaming = (method: Method): Method => ({
    ...method,
    namings: [naming, ...method.namings],
    displaced: (method.displaced ?? []).map((earlier) => ({ ...earlier, methods: earlier.methods.map(withNaming) })),
  });
  const methods = new Map(Array.from(shape.methods, ([name, candidates]) => [name, candidates.map(withNaming)]));
  return shapeOf(
    { ...mapTerms(named), methods },
    mapKeys(shape, (inner) => withKeyNames(inner, names, levelsUp + 1)),
  );
}

// A union whose values match one member, with no field of another.

import { looseUnion } from '../firebase-bolt/loose-union';
import { typeOfKey } from '../key-type';
import { whileMember } from '../readonly';
import { keepNamesApart, namesOfAll } from '../rewrite';
import {
  ANY,
  closedWildcard,
  distinct,
  explicit,
  type Field,
  fieldNames,
  mayBeObject,
  mayBePlain,
  NULL,
  OBJECT,
  type ReadonlyField,
  type Shape,
  shapeOf,
  type Wildcard,
} from '../shape';
import type { Site } from '../site';
import { all, any, not, type Question, selector, type Term, TRUE, when } from '../term';
import { inside, unionFacts } from '../union';
import { withAccess } from './access';
import { above, allowedType, areOneType, type Case } from './cases';
import { split } from './demands';
import { recognise } from './recognise';
import { tagOf } from './tags';

export function exactUnion(members: readonly Shape[], site: Site): Shape {
  const values = distinct(members.filter((member) => member !== NULL));
  const objects = values.filter(mayBeObject);
  if (values.length < 2 || values.some((member) => member.isPartial)) return looseUnion(members.map(explicit), site);
  if (objects.length < 2) {
    // There are no fields to mix up, so only the access rules need to know the member.
    const cases = values.map((shape) => ({
      member: shape,
      shape,
      guard: selector(kindOf(shape)),
    }));
    const union = withAccess(looseUnion(members.map(explicit), site), cases, 0, site);
    return objects[0]?.variants ? shapeOf({ variants: members }, union) : union;
  }
  site.spend(values.length * values.reduce((size, member) => size + member.size, 0));
  const tag = tagOf(objects);
  const cases = recognise(values, tag, site);
  const validate = [any(cases.map(({ match }) => match))];
  const union = new Interior(tag !== undefined, site).combine(cases, validate, []);
  return shapeOf({ ...unionFacts(members), variants: members }, union);
}

/** Recognises a member of a union that has one object at most. Any value with children can only be that one. */
function kindOf(member: Shape): Term {
  const structure = all(split(member.validate).structure);
  if (!mayBeObject(member)) return structure;
  return mayBePlain(member) ? any([...OBJECT.validate, structure]) : all(OBJECT.validate);
}

/** A property that every member inherits as readonly needs no test of the member. */
function readonlyAmong(cases: readonly Case[], depth: number): ReadonlyField[] {
  const shared = (cases[0]?.shape.readonlyFields ?? []).filter((field) =>
    cases.every(({ shape }) => shape.readonlyFields.includes(field)),
  );
  const own = cases.flatMap(({ shape, guard }) =>
    whileMember(
      shape.readonlyFields.filter((field) => !shared.includes(field)),
      above(depth, guard),
    ),
  );
  return [...shared, ...own];
}

/** Builds the types of the places inside the union. */
class Interior {
  constructor(
    private readonly hasTag: boolean,
    private readonly site: Site,
  ) {}

  combine(cases: readonly Case[], validate: readonly Term[], path: readonly string[]): Shape {
    const objects = cases.filter(({ shape }) => mayBeObject(shape));
    const shapes = cases.map(({ shape }) => shape);
    const fields = new Map<string, Field>();
    for (const key of fieldNames(shapes)) {
      const field = this.field(objects, key, path);
      if (field) fields.set(key, field);
    }
    const checks = this.checkWildcards(objects, path);
    const wildcard = this.wildcard(objects, path);
    const readonlyFields = readonlyAmong(objects, path.length);
    const shape = shapeOf({
      ...unionFacts(shapes),
      validate: [...validate, ...checks],
      fields,
      wildcard,
      readonlyFields,
    });
    return withAccess(shape, cases, path.length, this.site);
  }

  /** The type of a key, or with no key of the unnamed ones. Undefined if every member denies it. */
  private field(objects: readonly Case[], key: string | undefined, path: readonly string[]): Field | undefined {
    const having = objects.flatMap(({ member, shape, guard }) => {
      const field = allowedType(shape, key, this.site.span);
      return field ? [{ ...field, member, guard }] : [];
    });
    const [first] = having;
    if (!first) return undefined;
    if (areOneType(having)) return { shape: first.shape, span: first.span, names: first.names };
    const cases = keepNamesApart(having);
    const shape = this.combine(cases, this.validation(cases, path.length + 1), [...path, key ?? '*']);
    return { shape, span: first.span, names: namesOfAll(having) };
  }

  /** Where the members differ, the union's own place tests the structure, and without a tag the rest too. */
  private validation(cases: readonly Case[], depth: number): Term[] {
    const rules = cases.map(({ shape }) => shape.validate);
    const areAlike: Question = (alike) => alike.rules('validate', rules);
    const byMember = cases.flatMap(({ shape, guard }) => {
      const { written } = split(shape.validate);
      return this.hasTag && written.length > 0 ? [any([not(above(depth, guard)), all(written)])] : [];
    });
    return [TRUE, ...when(areAlike, true, rules[0] ?? []), ...when(areAlike, false, byMember)];
  }

  private wildcard(objects: readonly Case[], path: readonly string[]): Wildcard | undefined {
    const declared = objects.flatMap(({ shape }) => shape.wildcard ?? []);
    const [first] = declared;
    if (!first || objects.length === 1) return first;
    const field = first.isClosed ? undefined : this.field(objects, undefined, path);
    return field ? { ...first, ...field } : closedWildcard('any member of this union', this.site.span);
  }

  /** A rule cannot look at every entry of a map, so the members must agree on them. */
  private checkWildcards(objects: readonly Case[], path: readonly string[]): Term[] {
    const types = objects.map(({ shape }) => typeOfKey(shape, undefined));
    if (types.length < 2 || types.every(({ is }) => is === 'denied') || types.every(({ is }) => is === 'free'))
      return [];
    const ambiguity = this.site.problem('error', {
      code: 'ambiguous-union',
      message: `The members of this union allow different things under unnamed keys${inside(path)}, which rules cannot tell apart.`,
      help: 'A rule cannot look at every entry of a map. Give the members the same map, or give each map its own property name.',
    });
    const fields = types.map(({ field }) => field ?? { shape: ANY, names: [] });
    return [{ kind: 'check', problem: (alike) => (alike.types(undefined, fields) ? undefined : ambiguity) }];
  }
}

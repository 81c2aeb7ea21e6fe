import { asUnionMember, plainVerdict } from './plain-constant';
import {
  closedRest,
  distinct,
  EMPTY,
  type Field,
  fieldNames,
  mapTerms,
  mayBeObject,
  NULL,
  type Rest,
  type Shape,
  shapeOf,
} from './shape';
import { all, any, type Term } from './term';
import { inside, type UnionSite, unionFacts } from './union';

/**
 * firebase-bolt's union: at each place, the rules of the members that have one there, joined with "or".
 * Every field is judged by itself, so a value may mix the members' fields.
 */
export function looseUnion(members: readonly Shape[], site: UnionSite): Shape {
  site.spend(members.reduce((size, member) => size + member.size, 0));
  return unite(members.map(asUnionMember), site, []);
}

function unite(members: readonly Shape[], site: UnionSite, path: readonly string[]): Shape {
  const [only = EMPTY, ...others] = distinct(members.filter((member) => member !== NULL));
  if (others.length === 0 && only.validate.length > 0) {
    return members.includes(NULL)
      ? shapeOf({ kinds: only.kinds | NULL.kinds, isNullable: true }, only)
      : shapeOf({}, only);
  }
  warnOfSurprises(members, site, path);
  const terms = mapTerms((kind) => either(members.map((member) => member[kind])));
  // firebase-bolt leaves out a wildcard with no rules, so that one takes no part.
  const declared = members.flatMap((member) => member.rest ?? []);
  const rests = declared.some(({ shape }) => shape.size > 1)
    ? declared.filter(({ shape }) => shape.size > 1)
    : declared;
  // A map beside an object type, which firebase-bolt cannot deploy: the map's values may stand under any key.
  const spreads = distinct(rests.map((rest) => rest.label)).length > 1;
  const fields = new Map<string, Field>();
  for (const key of fieldNames(members)) {
    const candidates = members.flatMap(
      ({ fields, rest }) =>
        fields.get(key) ?? (spreads && rest?.isClosed === false && rests.includes(rest) ? rest : []),
    );
    fields.set(key, uniteFields(candidates, site, [...path, key]));
  }
  return shapeOf({ ...unionFacts(members), ...terms, fields, rest: uniteRests(rests, site, path) });
}

/** A constant member decides or drops out, even where the others might fail. */
function either(rules: readonly (readonly Term[])[]): readonly Term[] {
  const present = rules.filter((terms) => terms.length > 0);
  const always = present.find((terms) => plainVerdict(terms) === true);
  const open = present.filter((terms) => plainVerdict(terms) === undefined);
  return always ?? (open.length > 1 ? [any(open.map(all))] : (open[0] ?? present[0] ?? []));
}

function uniteFields(fields: readonly Field[], site: UnionSite, path: readonly string[]): Field {
  const [first] = fields;
  if (first && fields.length === 1) return first;
  const shape = unite(
    fields.map((field) => field.shape),
    site,
    path,
  );
  return { shape, span: first?.span ?? site.span, names: distinct(fields.flatMap((field) => field.names)) };
}

function uniteRests(rests: readonly Rest[], site: UnionSite, path: readonly string[]): Rest | undefined {
  const open = rests.filter((rest) => !rest.isClosed);
  const [first] = open;
  if (!first) return rests.length > 1 ? closedRest('any member of this union', site.span) : rests[0];
  if (open.some(({ label }) => label !== first.label) && !site.same.rests(open)) {
    site.error({
      code: 'ambiguous-union',
      message: `The members of this union are different maps${inside(path)}, and rules cannot tell them apart.`,
      help: 'A rule sees one entry at a time. Use one map of a union, such as `(String | Number)[]`, or give each map its own property.',
    });
    return first;
  }
  return { ...first, ...uniteFields(open, site, [...path, '*']) };
}

function warnOfSurprises(members: readonly Shape[], site: UnionSite, path: readonly string[]): void {
  if (members.some((member) => member.isPartial)) return;
  if (members.some((member) => member.validate.length === 0) && members.some((member) => member.validate.length > 0)) {
    site.warning({
      code: 'empty-type',
      message: `A member of this union${inside(path)} has no properties and no \`validate()\`, so it adds no values to it.`,
      help: 'To allow every value, use `Any`. Otherwise say what the type is, as in `type Name extends String;`.',
    });
  }
  const objects = distinct(members.filter((member) => mayBeObject(member) && member.validate.length > 0));
  if (objects.length < 2) return;
  if (objects.some(({ rest }) => !rest)) {
    if (objects.every(({ rest }) => !rest)) return;
    site.warning({
      code: 'loose-union',
      message: `One member of this union${inside(path)} takes any object, but the other members' rules still judge its fields.`,
      help: 'Keep only the member that you mean, or give each its own property. `OneOf<A, B>` is an exact union of object types.',
    });
  } else if (admitsMixtures(objects, site)) {
    site.warning({
      code: 'loose-union',
      message: `This union is checked field by field${inside(path)}, so it also accepts a mixture of its members.`,
      help: 'To accept exactly one member, write `OneOf<A, B>`, or give each member a tag such as `kind: "a"`.',
    });
  }
}

function admitsMixtures(objects: readonly Shape[], { same }: UnionSite): boolean {
  const open = objects.flatMap(({ rest }) => (rest?.isClosed === false ? rest : []));
  if (open.length > 0 && (open.length < objects.length || !same.shapes(open.map((rest) => rest.shape)))) {
    // Different maps get an error instead.
    return open.length < objects.length || distinct(open.map((rest) => rest.label)).length === 1;
  }
  const covers = (wide: Shape, narrow: Shape): boolean =>
    [...wide.required].every((key) => narrow.required.has(key)) &&
    [...narrow.fields].every(([key, { shape }]) => same.shapes([shape, wide.fields.get(key)?.shape ?? NULL]));
  if (objects.some((wide) => objects.every((narrow) => covers(wide, narrow)))) return false;
  const differs = (key: string): boolean =>
    !same.shapes(objects.map(({ fields }) => fields.get(key)?.shape ?? NULL)) ||
    distinct(objects.map(({ required }) => required.has(key))).length > 1;
  return fieldNames(objects).filter(differs).length > 1;
}

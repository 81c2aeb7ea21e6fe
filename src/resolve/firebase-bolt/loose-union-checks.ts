// Finds the loose unions that accept more, or less, than they seem to.

import type { Problem } from '../../diagnostics/problem';
import { distinct, type Field, fieldNames, mayBeObject, NULL, type Shape, type Wildcard } from '../shape';
import type { Site } from '../site';
import type { Comparer, Term } from '../term';
import { inside } from '../union';

/** Reports what the shapes alone show. What depends on the meaning of their rules comes back as terms. */
export function checkLooseUnion(
  members: readonly Shape[],
  wildcards: readonly Wildcard[],
  site: Site,
  path: readonly string[],
): Term[] {
  if (site.isQuiet) return [];
  const checks = checkMaps(wildcards, site, path);
  if (members.some((member) => member.isPartial)) return checks;
  if (members.some((member) => member.validate.length === 0) && members.some((member) => member.validate.length > 0)) {
    site.warning({
      code: 'empty-type',
      message: `A member of this union${inside(path)} has no properties and no \`validate()\`, so it adds no values to it.`,
      help: 'To allow every value, use `Any`. Otherwise say what the type is, as in `type Name extends String;`.',
    });
  }
  const objects = distinct(members.filter((member) => mayBeObject(member) && member.validate.length > 0));
  if (objects.length < 2 || objects.every(({ wildcard }) => !wildcard)) return checks;
  if (objects.some(({ wildcard }) => !wildcard)) {
    site.warning({
      code: 'loose-union',
      message: `One member of this union${inside(path)} takes any object, but the other members' rules still judge its fields.`,
      help: 'Keep only the member that you mean, or give each its own property. `OneOf<A, B>` is an exact union of object types.',
    });
    return checks;
  }
  const mixture = site.problem('warning', {
    code: 'loose-union',
    message: `This union is checked field by field${inside(path)}, so it also accepts a mixture of its members.`,
    help: 'To accept exactly one member, write `OneOf<A, B>`, or give each member a tag such as `kind: "a"`.',
  });
  return [...checks, { kind: 'check', problem: (alike) => (admitsMixtures(objects, alike) ? mixture : undefined) }];
}

function checkMaps(wildcards: readonly Wildcard[], site: Site, path: readonly string[]): Term[] {
  const open = wildcards.filter((wildcard) => !wildcard.isClosed);
  if (distinct(open.map(({ label }) => label)).length < 2) return [];
  const ambiguity = site.problem('error', {
    code: 'ambiguous-union',
    message: `The members of this union are different maps${inside(path)}, and rules cannot tell them apart.`,
    help: 'A rule sees one entry at a time. Use one map of a union, such as `(String | Number)[]`, or give each map its own property.',
  });
  return [
    { kind: 'check', problem: (alike): Problem | undefined => (alike.types(undefined, open) ? undefined : ambiguity) },
  ];
}

const MISSING: Pick<Field, 'shape' | 'names'> = { shape: NULL, names: [] };

function admitsMixtures(objects: readonly Shape[], alike: Comparer): boolean {
  const open = objects.flatMap(({ wildcard }) => (wildcard?.isClosed === false ? wildcard : []));
  if (open.length > 0 && (open.length < objects.length || !alike.types(undefined, open))) {
    // Different maps get an error instead.
    return open.length < objects.length || distinct(open.map(({ label }) => label)).length === 1;
  }
  const agree = (key: string, shapes: readonly Shape[]): boolean =>
    alike.types(
      key,
      shapes.map(({ fields }) => fields.get(key) ?? MISSING),
    );
  const covers = (wide: Shape, narrow: Shape): boolean =>
    [...wide.required].every((key) => narrow.required.has(key)) &&
    [...narrow.fields.keys()].every((key) => agree(key, [narrow, wide]));
  // If any member covers all the others, it is still the widest after one pass.
  const widest = objects.reduce((wide, other) => (covers(wide, other) ? wide : other));
  if (objects.every((narrow) => covers(widest, narrow))) return false;
  const differs = (key: string): boolean =>
    distinct(objects.map(({ required }) => required.has(key))).length > 1 || !agree(key, objects);
  const keys = fieldNames(objects);
  return keys.findIndex(differs) !== keys.findLastIndex(differs);
}

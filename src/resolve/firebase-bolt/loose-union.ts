// firebase-bolt's union: at each place, the rules of the members that have one there, joined with "or".
// Every field is judged by itself, so a value may mix the members' fields.

import { typeOfKey } from '../key-type';
import { keepNamesApart, namesOfAll } from '../rewrite';
import {
  closedWildcard,
  distinct,
  EMPTY,
  type Field,
  mapTerms,
  NULL,
  type Shape,
  shapeOf,
  type Wildcard,
} from '../shape';
import type { Site } from '../site';
import { all, any, methodsIn, type Term } from '../term';
import { unionFacts } from '../union';
import { asUnionMember, plainVerdict } from './folding';
import { checkLooseUnion } from './loose-union-checks';

export function looseUnion(members: readonly Shape[], site: Site): Shape {
  site.spend(members.reduce((size, member) => size + member.size, 0));
  return unite(members.map(asUnionMember), site, []);
}

function unite(members: readonly Shape[], site: Site, path: readonly string[]): Shape {
  const [only = EMPTY, another] = distinct(members.filter((member) => member !== NULL));
  if (!another && only.validate.length > 0) {
    return members.includes(NULL)
      ? shapeOf({ kinds: only.kinds | NULL.kinds, isNullable: true }, only)
      : shapeOf({}, only);
  }
  const wildcards = wildcardsOf(members);
  const checks = checkLooseUnion(members, wildcards, site, path);
  const terms = mapTerms((kind) => either(members.map((member) => member[kind])));
  const isOmitted = ({ validate }: Shape): boolean =>
    plainVerdict(validate) === false && methodsIn(validate).length > 0;
  const omission: Term[] = members.some(isOmitted) ? [{ kind: 'true', omitsMember: true }] : [];
  const fields = new Map<string, Field>();
  for (const [key, types] of typesByKey(members, wildcards, site)) {
    fields.set(key, uniteFields(types, site, [...path, key]));
  }
  return shapeOf({
    ...unionFacts(members),
    ...terms,
    validate: omission.concat(terms.validate, checks),
    fields,
    // Nothing shows which member a value is.
    readonlyFields: distinct(members.flatMap((member) => member.readonlyFields)),
    wildcard: uniteWildcards(wildcards, site, path),
  });
}

/** firebase-bolt leaves out a wildcard with no rules, so that one takes no part. */
function wildcardsOf(members: readonly Shape[]): Wildcard[] {
  const declared = members.flatMap((member) => member.wildcard ?? []);
  const withRules = declared.filter(({ shape }) => shape.size > 1);
  return withRules.length > 0 ? withRules : declared;
}

function typesByKey(members: readonly Shape[], wildcards: readonly Wildcard[], site: Site): Map<string, Field[]> {
  const types = new Map<string, Field[]>();
  for (const { fields } of members) for (const key of fields.keys()) types.set(key, []);
  // A map beside an object type, which firebase-bolt cannot deploy: the map's values may stand under any key.
  const spreading = new Set(distinct(wildcards.map(({ label }) => label)).length > 1 ? wildcards : []);
  for (const member of members) {
    const spreads = member.wildcard?.isClosed === false && spreading.has(member.wildcard);
    if (spreads) site.spend(types.size);
    for (const key of spreads ? types.keys() : member.fields.keys()) {
      const { field } = typeOfKey(member, key);
      if (field) types.get(key)?.push(field);
    }
  }
  return types;
}

/** A constant member decides or drops out, even where the others might fail. */
function either(rules: readonly (readonly Term[])[]): readonly Term[] {
  const present = rules.filter((terms) => terms.length > 0);
  const always = present.find((terms) => plainVerdict(terms) === true);
  const open = present.filter((terms) => plainVerdict(terms) === undefined);
  return always ?? (open.length > 1 ? [any(open.map(all))] : (open[0] ?? present[0] ?? []));
}

function uniteFields(fields: readonly Field[], site: Site, path: readonly string[]): Field {
  const [first] = fields;
  if (first && fields.length === 1) return first;
  const shapes = keepNamesApart(fields).map((field) => field.shape);
  return { shape: unite(shapes, site, path), span: first?.span ?? site.span, names: namesOfAll(fields) };
}

function uniteWildcards(wildcards: readonly Wildcard[], site: Site, path: readonly string[]): Wildcard | undefined {
  const open = wildcards.filter((wildcard) => !wildcard.isClosed);
  const [first] = open;
  if (!first) return wildcards.length > 1 ? closedWildcard('any member of this union', site.span) : wildcards[0];
  // Maps that firebase-bolt cannot merge must be alike, so there is nothing more to say about their insides.
  const isMerged = open.every(({ label }) => label === first.label);
  return { ...first, ...uniteFields(open, isMerged ? site : { ...site, isQuiet: true }, [...path, '*']) };
}

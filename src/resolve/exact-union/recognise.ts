// The validation at an exact union's own place. Firebase validates the ancestors of a written value, but not its
// siblings, so whatever the members disagree on is tested here, where every write below must pass.

import { ANY, fieldNames, mayBeObject, mayBePlain, OBJECT, type Shape } from '../shape';
import type { Site } from '../site';
import { ABSENT, all, any, not, type Question, selector, type Term, when, within } from '../term';
import { allowedType, areOneType, type Case } from './cases';
import { type Demands, split } from './demands';

export interface Recognised extends Case {
  /** Holds when the value is a valid one of this member. */
  readonly match: Term;
}

/** What all members have at one place, and for each key there, whether they agree on its type. */
interface Rivals {
  readonly keys: ReadonlyMap<string, { readonly areAlike: Question; readonly below: Rivals } | 'one type'>;
}

export function recognise(members: readonly Shape[], tag: string | undefined, site: Site): Recognised[] {
  const rivals = rivalsAmong(members, site);
  return members.map((shape): Recognised => {
    const own = split(shape.validate);
    const below = demandsOnFields(shape, rivals, site, tag);
    const field = tag === undefined ? undefined : shape.fields.get(tag);
    if (tag === undefined || !field) {
      const structure = all([...own.structure, ...below.structure]);
      const first = mayBeObject(shape) || !tag ? structure : selector(structure);
      return {
        member: shape,
        shape,
        guard: selector(structure),
        match: all([first, ...below.written, ...own.written]),
      };
    }
    const atTag = { to: 'child', key: tag, field } as const;
    const ofTag = split(field.shape.validate).written;
    // From the values and not from the field's rules, since a member that is itself a union tests its tag elsewhere.
    const hasTag = within(atTag, [any((field.shape.literals ?? []).map((value) => ({ kind: 'equals', value })))]);
    const guard = selector(
      mayBePlain(shape) ? any([all([not(all(OBJECT.validate)), ...own.structure]), hasTag]) : hasTag,
    );
    if (ofTag.length > 0) below.written.unshift(within(atTag, [any([selector(ABSENT), all(ofTag)])]));
    // While the tag stays, each field checks its own conditions, and only when it is written.
    const waiver = selector(within(atTag, [{ kind: 'unchanged' }]));
    const recheck = below.written.length > 0 ? [any([waiver, all(below.written)])] : [];
    const match = all([guard, ...own.structure, ...below.structure, ...recheck, ...own.written]);
    return { member: shape, shape, guard, match };
  });
}

function rivalsAmong(shapes: readonly Shape[], site: Site): Rivals {
  const objects = shapes.filter(mayBeObject);
  const entries = fieldNames(objects).map((key) => {
    const types = objects.flatMap((shape) => allowedType(shape, key, site.span) ?? []);
    if (areOneType(types)) return [key, 'one type'] as const;
    const areAlike: Question = (alike) => alike.types(key, types);
    const inner = types.map(({ shape }) => shape);
    return [key, { areAlike, below: rivalsAmong(inner, site) }] as const;
  });
  return { keys: new Map(entries.map(([key, rivalry]) => [key, rivalry])) };
}

/** What must be tested about the fields of `shape`. A type on which all members agree is left to its own place. */
function demandsOnFields(shape: Shape, rivals: Rivals, site: Site, skipped?: string): Demands {
  const demands: Demands = { structure: [], written: [] };
  if (!mayBeObject(shape)) return demands;
  for (const [key, rivalry] of rivals.keys) {
    const field = allowedType(shape, key, site.span);
    if (!field) demands.structure.push(foreignKey(key, site));
    if (!field || key === skipped || rivalry === 'one type') continue;
    const own = split(field.shape.validate);
    const below = demandsOnFields(field.shape, rivalry.below, site);
    const isThere = shape.required.has(key) && !mayBePlain(shape);
    const atField = (terms: Term[]): Term[] => {
      if (terms.length === 0) return [];
      const test = within({ to: 'child', key, field }, isThere ? terms : [any([selector(ABSENT), all(terms)])]);
      return when(rivalry.areAlike, false, [test]);
    };
    demands.structure.push(...atField([...own.structure, ...below.structure]));
    demands.written.push(...atField([...below.written, ...own.written]));
  }
  return demands;
}

function foreignKey(key: string, { span }: Site): Term {
  const origin = { ...span, implied: () => `\`${key}\` belongs to another member of this union` };
  const field = { shape: ANY, span, names: [] };
  return within({ to: 'child', key, field }, [{ kind: 'exists', wanted: false, origin }]);
}

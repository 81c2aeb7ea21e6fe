import type { RuleKind } from '../rules/tree';
import { looseUnion } from './loose-union';
import {
  ANY,
  areDisjoint,
  closedRest,
  distinct,
  explicit,
  type Field,
  fieldNames,
  Kind,
  mayBeObject,
  NULL,
  OBJECT,
  type Rest,
  type Shape,
  shapeOf,
} from './shape';
import { ABSENT, all, any, compound, methodsIn, not, PRESENT, type Term, TRUE, within } from './term';
import { inside, type UnionSite, unionFacts } from './union';

// Firebase validates the ancestors of a written value, but not its siblings. So whatever the members disagree on is
// tested at the union's own node, which every write below it passes. What they agree on stays with its field.

function tellsApart(key: string, a: Shape, b: Shape): boolean {
  const [first, second] = [a.fields.get(key)?.shape, b.fields.get(key)?.shape];
  if (!first?.literals || !second?.literals) return false;
  return (a.required.has(key) || b.required.has(key)) && areDisjoint(first, second);
}

/** Whether kinds, tags and required fields alone keep any value from being of both types. */
function excludes(a: Shape, b: Shape): boolean {
  const needsWhatOtherLacks = (one: Shape, other: Shape): boolean =>
    [...one.required].some((key) => {
      const [own, theirs] = [one.fields.get(key), other.fields.get(key)];
      return theirs ? own !== undefined && areDisjoint(own.shape, theirs.shape) : other.rest?.isClosed;
    });
  const shareScalars = (a.kinds & b.kinds & ~Kind.object & Kind.any) !== 0;
  return areDisjoint(a, b) || (!shareScalars && (needsWhatOtherLacks(a, b) || needsWhatOtherLacks(b, a)));
}

function everyPair<T>(shapes: readonly T[], test: (a: T, b: T) => boolean): boolean {
  return shapes.every((a, i) => shapes.every((b, j) => j <= i || test(a, b)));
}

/** Whether literal-typed properties tell the object members apart. */
export function isTagged(members: readonly Shape[]): boolean {
  const objects = distinct(members.filter(mayBeObject));
  return objects.length > 1 && everyPair(objects, (a, b) => [...a.fields.keys()].some((key) => tellsApart(key, a, b)));
}

/** A union whose values match one member, with no field of another. */
export function exactUnion(members: readonly Shape[], site: UnionSite): Shape {
  const values = distinct(members.filter((member) => member !== NULL));
  if (values.filter(mayBeObject).length < 2 || values.some((member) => member.isPartial)) {
    return looseUnion(members.map(explicit), site);
  }
  return shapeOf({ ...unionFacts(members), variants: members }, new ExactUnion(values, site).shape());
}

/** One member's type at some place inside the union. */
interface Entry {
  readonly member: Shape;
  readonly shape: Shape;
  /** Holds, at the union's node, when the value is of this member. */
  readonly guard: Term;
}

interface Demands {
  /** Tests that cannot fail, and that keep the written ones from running on a value of the wrong kind. */
  readonly structure: Term[];
  readonly written: Term[];
}

class ExactUnion {
  private readonly tag: string | undefined;

  constructor(
    private readonly members: readonly Shape[],
    private readonly site: UnionSite,
  ) {
    const objects = members.filter(mayBeObject);
    site.spend(members.length * members.reduce((size, member) => size + member.size, 0));
    this.tag = fieldNames(objects).find(
      (key) =>
        objects.every(({ required }) => required.has(key)) && everyPair(objects, (a, b) => tellsApart(key, a, b)),
    );
  }

  shape(): Shape {
    const matches: Term[] = [];
    const entries = this.members.map((shape): Entry => {
      const own = split(shape.validate);
      const below = this.demandsOnFields(shape, this.members, this.tag);
      const field = this.tag === undefined ? undefined : shape.fields.get(this.tag);
      if (this.tag === undefined || !field) {
        const structure = all([...own.structure, ...below.structure]);
        matches.push(
          all([mayBeObject(shape) || !this.tag ? structure : selector(structure), ...below.written, ...own.written]),
        );
        return { member: shape, shape, guard: selector(structure) };
      }
      const atTag = { to: 'child', key: this.tag, field } as const;
      const tag = split(field.shape.validate);
      // From the values and not from the field's rules, since a member that is itself a union tests its tag elsewhere.
      const hasTag = within(atTag, [any((field.shape.literals ?? []).map((value) => ({ kind: 'equals', value })))]);
      const guard = selector(
        mayBeScalar(shape) ? any([all([not(all(OBJECT.validate)), ...own.structure]), hasTag]) : hasTag,
      );
      if (tag.written.length > 0) below.written.unshift(within(atTag, [any([selector(ABSENT), all(tag.written)])]));
      // While the tag stays, each field checks its own conditions, and only when it is written.
      const waiver = selector(within(atTag, [{ kind: 'unchanged' }]));
      const recheck = below.written.length > 0 ? [any([waiver, all(below.written)])] : [];
      matches.push(all([guard, ...own.structure, ...below.structure, ...recheck, ...own.written]));
      return { member: shape, shape, guard };
    });
    return shapeOf({ validate: [any(matches)] }, this.combine(entries, []));
  }

  /** What the union's node must test about the fields of `shape`, given what other members have at that place. */
  private demandsOnFields(shape: Shape, others: readonly Shape[], skipped?: string): Demands {
    const demands: Demands = { structure: [], written: [] };
    if (!mayBeObject(shape)) return demands;
    const peers = others.filter(mayBeObject);
    for (const key of fieldNames(peers)) {
      const field = this.fieldOf(shape, key);
      if (!field) {
        const origin = { ...this.site.span, implied: () => `\`${key}\` belongs to another member of this union` };
        const unwanted = { shape: ANY, span: this.site.span, names: [] };
        demands.structure.push(
          within({ to: 'child', key, field: unwanted }, [{ kind: 'exists', wanted: false, origin }]),
        );
        continue;
      }
      const rivals = peers.flatMap((peer) => this.fieldOf(peer, key)?.shape ?? []);
      if (key === skipped || this.site.same.shapes(rivals)) continue;
      const own = split(field.shape.validate);
      const below = this.demandsOnFields(field.shape, rivals);
      const atField = (terms: Term[]): Term[] => {
        if (terms.length === 0) return [];
        return [
          within(
            { to: 'child', key, field },
            shape.required.has(key) && !mayBeScalar(shape) ? terms : [any([selector(ABSENT), all(terms)])],
          ),
        ];
      };
      demands.structure.push(...atField([...own.structure, ...below.structure]));
      demands.written.push(...atField([...below.written, ...own.written]));
    }
    return demands;
  }

  /** Undefined where the type does not allow the key. */
  private fieldOf({ fields, rest }: Shape, key: string): Field | undefined {
    return fields.get(key) ?? (rest?.isClosed ? undefined : (rest ?? { shape: ANY, span: this.site.span, names: [] }));
  }

  /** The rules of one place at which the members differ. */
  private combine(entries: readonly Entry[], path: readonly string[]): Shape {
    const shapes = entries.map((entry) => entry.shape);
    const objects = entries.filter((entry) => mayBeObject(entry.shape));
    const atUnion = (term: Term): Term =>
      path.length > 0 ? within({ to: 'parent', levels: path.length }, [term]) : term;

    const fields = new Map<string, Field>();
    for (const key of fieldNames(shapes)) {
      const having = objects.flatMap(({ member, shape, guard }) => {
        const field = this.fieldOf(shape, key);
        return field ? [{ ...field, member, guard }] : [];
      });
      const [first] = having;
      if (!first) continue;
      const shape = this.site.same.shapes(having.map((field) => field.shape))
        ? first.shape
        : this.combine(having, [...path, key]);
      fields.set(key, { shape, span: first.span, names: distinct(having.flatMap((field) => field.names)) });
    }

    const conditions = entries.flatMap(({ shape, guard }) => {
      const { written } = split(shape.validate);
      return this.tag !== undefined && written.length > 0 ? [any([not(atUnion(guard)), all(written)])] : [];
    });
    return shapeOf({
      ...unionFacts(shapes),
      validate: [TRUE, ...conditions],
      read: this.access('read', entries, atUnion),
      write: this.access('write', entries, atUnion),
      fields,
      rest: this.sharedRest(
        objects.map((entry) => entry.shape),
        path,
      ),
    });
  }

  /** A member's read rule applies to values of that member. A write needs the rule of the old member and the new. */
  private access(
    kind: Exclude<RuleKind, 'validate'>,
    entries: readonly Entry[],
    atUnion: (term: Term) => Term,
  ): readonly Term[] {
    const rules = entries.map((entry) => entry.shape[kind]);
    const having = entries.filter((entry) => entry.shape[kind].length > 0);
    if (having.length === 0 || (having.length === entries.length && this.site.same.terms(rules))) return rules[0] ?? [];
    const isDecided = (a: Entry, b: Entry): boolean =>
      excludes(a.member, b.member) || this.site.same.terms([a.shape[kind], b.shape[kind]]);
    if (!everyPair(entries, isDecided)) {
      this.site.error({
        code: 'ambiguous-union',
        message: `The members of this union have different ${kind} rules, but one value can have the fields of both.`,
        help: 'Give each member a tag such as `kind: "a"`, or move the rule to the path.',
      });
    }
    const now = (term: Term): Term => atUnion(selector(term));
    const before = (term: Term): Term => within({ to: 'prior' }, [now(term)]);
    const granted = (when: (term: Term) => Term): Term =>
      any(having.map(({ shape, guard }) => all([when(guard), ...shape[kind]])));
    if (kind === 'read') return [granted(now)];
    return [any([now(ABSENT), granted(now)]), any([all([before(ABSENT), now(PRESENT)]), granted(before)])];
  }

  private sharedRest(objects: readonly Shape[], path: readonly string[]): Rest | undefined {
    const rests = objects.flatMap((shape) => shape.rest ?? []);
    const [first] = rests;
    if (!first || objects.length === 1) return first;
    if (!this.site.same.rests(objects.map((shape) => shape.rest))) {
      this.site.error({
        code: 'ambiguous-union',
        message: `The members of this union allow different things under unnamed keys${inside(path)}, which rules cannot tell apart.`,
        help: 'A rule cannot look at every entry of a map. Give the members the same map, or give each map its own property name.',
      });
    }
    if (first.isClosed) return closedRest('any member of this union', this.site.span);
    return { ...first, names: distinct(rests.flatMap((rest) => rest.names)) };
  }
}

function mayBeScalar({ kinds }: Shape): boolean {
  return (kinds & (Kind.string | Kind.number | Kind.boolean)) !== 0;
}

function selector(term: Term): Term {
  return within({ to: 'selector' }, [term]);
}

function split(terms: readonly Term[]): Demands {
  const demands: Demands = { structure: [], written: [] };
  for (const term of terms) {
    if (methodsIn([term]).length === 0) demands.structure.push(term);
    else if (term.kind === 'any') {
      // The structure of some alternative must hold, whatever is written beside it.
      const structures = term.terms.map((alternative) => split([alternative]).structure);
      if (structures.every((structure) => structure.length > 0)) demands.structure.push(any(structures.map(all)));
      demands.written.push(term);
    } else if (term.kind !== 'all') demands.written.push(term);
    else {
      const { structure, written } = split(term.terms);
      if (structure.length > 0) demands.structure.push(compound('all', structure, term.scope));
      demands.written.push(compound('all', written, term.scope));
    }
  }
  return demands;
}

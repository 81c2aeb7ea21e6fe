// Read and write rules inside an exact union. A member's read rule applies to values of that member. A write needs the
// rule of the member that is there and of the member that replaces it.

import { mapKeys, someShape } from '../rewrite';
import { mayBePlain, OBJECT, type Shape, shapeOf } from '../shape';
import type { Site } from '../site';
import {
  ABSENT,
  all,
  any,
  compound,
  earlier,
  isCompound,
  not,
  PRESENT,
  type Question,
  selector,
  type Term,
  TRUE,
  when,
  within,
} from '../term';
import { above, type Case } from './cases';
import { everyPair, excludes } from './tags';

type Access = 'read' | 'write';

/** The shape with the access rules of the cases, which stand `depth` keys below the union. */
export function withAccess(shape: Shape, cases: readonly Case[], depth: number, site: Site): Shape {
  const [read, write] = [accessRule('read', cases, depth, site), accessRule('write', cases, depth, site)];
  return shapeOf({ read, write }, guardPlainValues(shape, cases, depth));
}

function accessRule(kind: Access, cases: readonly Case[], depth: number, site: Site): readonly Term[] {
  const rules = cases.map(({ shape }) => shape[kind]);
  const [first = []] = rules;
  if (rules.every((terms) => terms.length === 0) || rules.every((terms) => terms === first)) return first;
  const byMember = [checkOverlap(kind, cases, site), ...ruleByMember(kind, cases, depth)];
  if (rules.some((terms) => terms.length === 0)) return byMember;
  const areAlike: Question = (alike) => alike.rules(kind, rules);
  return [...when(areAlike, true, first), ...when(areAlike, false, byMember)];
}

function ruleByMember(kind: Access, cases: readonly Case[], depth: number): Term[] {
  const having = cases.filter(({ shape }) => shape[kind].length > 0);
  const now = (term: Term): Term => above(depth, selector(term));
  if (kind === 'read') return [any(having.map(({ shape, guard }) => all([now(guard), ...shape.read])))];
  const granted = (time: 'old' | 'new'): Term =>
    any(
      having.map(({ shape, guard }) =>
        all([time === 'old' ? earlier(now(guard)) : now(guard), ...forMemberOf(time, shape.write)]),
      ),
    );
  return [
    within({ to: 'member', time: 'new' }, [any([now(ABSENT), granted('new')])]),
    within({ to: 'member', time: 'old' }, [any([all([earlier(now(ABSENT)), now(PRESENT)]), granted('old')])]),
  ];
}

/** A member that is itself a union judges only the value that is one of its own. */
function forMemberOf(time: 'old' | 'new', terms: readonly Term[]): Term[] {
  return terms.map((term) => {
    if (!isCompound(term)) return term;
    if (term.scope?.to === 'member' && term.scope.time !== time) return TRUE;
    return compound(term.kind, forMemberOf(time, term.terms), term.scope);
  });
}

function checkOverlap(kind: Access, cases: readonly Case[], site: Site): Term {
  site.spend((cases.length ** 2) >> 3);
  const ambiguity = site.problem('error', {
    code: 'ambiguous-union',
    message: `The members of this union have different ${kind} rules, but one value can belong to both.`,
    help: 'Give each member a tag such as `kind: "a"`, or move the rule to the path.',
  });
  const isDecided: Question = (alike) =>
    everyPair(cases, (a, b) => excludes(a.member, b.member) || alike.rules(kind, [a.shape[kind], b.shape[kind]]));
  return { kind: 'check', problem: (alike) => (isDecided(alike) ? undefined : ambiguity) };
}

/** A write to a child replaces a plain value above it, so the child's rule must not get round that value's own. */
function guardPlainValues(shape: Shape, cases: readonly Case[], depth: number): Shape {
  const guards = cases
    .filter((plain) => mayBePlain(plain.shape) && plain.shape.write.length > 0)
    .map(({ shape: { write }, guard }) => {
      const wasThere = earlier(selector(all([above(depth, guard), PRESENT, not(all(OBJECT.validate))])));
      return any([not(wasThere), all(forMemberOf('old', write))]);
    });
  if (guards.length === 0) return shape;
  const guarded = (inner: Shape, levels: number): Shape => {
    if (!someShape(inner, ({ write }) => write.length > 0)) return inner;
    const write = inner.write.length > 0 ? [...inner.write, above(levels, all(guards))] : inner.write;
    return shapeOf(
      { write },
      mapKeys(inner, (deeper) => guarded(deeper, levels + 1)),
    );
  };
  return mapKeys(shape, (inner) => guarded(inner, 1));
}

// Alternatives, each a list of demands, and how two sets of them combine.

import type { Span } from '../diagnostics/source';
import { type Choice, choiceOf, type Demand, identityOfAll, Knowledge } from './demands';

export interface Clause {
  readonly demands: readonly Demand[];
  /** The source of the conditions that it went through, those that are sure to hold included. */
  readonly spans: readonly Span[];
}

/** Beyond this, a set of alternatives stays one demand. */
const MOST_MULTIPLIED = 16;
/** Beyond this, a clause is not compared with every other. */
const MOST_COMPARED = 64;

export const ALWAYS: Clause = { demands: [], spans: [] };

/** The alternatives as a single one. It means the same. */
export function asOne(clauses: readonly Clause[], call?: Choice['call']): readonly Clause[] {
  const first = clauses[0]?.demands[0];
  if (!first || (clauses.length === 1 && !call)) return clauses;
  const options = clauses.map(({ demands }) => demands);
  return [
    { demands: [choiceOf(options, first.rule, first.origin, call)], spans: clauses.flatMap(({ spans }) => spans) },
  ];
}

/** The ways in which one alternative of each set holds. */
export function allOf(sets: readonly (readonly Clause[])[]): readonly Clause[] {
  if (sets.some(({ length }) => length === 0)) return [];
  let factors = sets;
  while (factors.length > 1 && factors.reduce((product, { length }) => product * length, 1) > MOST_MULTIPLIED) {
    const most = factors.reduce((longest, { length }) => Math.max(longest, length), 0);
    factors = factors.map((set) => (set.length === most ? asOne(set) : set));
  }
  let picks: Clause[][] = [[]];
  for (const set of factors) {
    const [only, another] = set;
    if (only && !another) for (const pick of picks) pick.push(only);
    else picks = picks.flatMap((pick) => set.map((clause) => [...pick, clause]));
  }
  return anyOf(
    picks.flatMap((pick) => {
      const demands = together(pick.flatMap((clause) => clause.demands));
      return demands ? [{ demands, spans: pick.flatMap(({ spans }) => spans) }] : [];
    }),
  );
}

/** The same, where the first set matters most: the others give up their alternatives before it does. */
export function narrowed(first: readonly Clause[], others: readonly (readonly Clause[])[]): readonly Clause[] {
  const product = others.reduce((size, { length }) => size * length, first.length);
  return allOf([first, ...(product > MOST_MULTIPLIED ? others.map((set) => asOne(set)) : others)]);
}

/** The demands without those that follow from the rest. Undefined if they contradict each other. */
function together(all: readonly Demand[]): readonly Demand[] | undefined {
  if (all.length < 2) return all;
  const ids = new Set<string>();
  const demands = all.filter(({ id }) => ids.size < ids.add(id).size);
  // Two choices could each make the other needless.
  const known = new Knowledge(demands.filter(({ kind }) => kind !== 'choice'));
  if (demands.some((demand) => known.rulesOut(demand))) return undefined;
  let hasOpened = false;
  const kept = demands.flatMap((demand) => {
    if (known.makesNeedless(demand)) return [];
    if (demand.kind !== 'choice' || demand.call) return [demand];
    const options = demand.options.filter((option) => !option.some((part) => known.rulesOut(part)));
    hasOpened ||= options.length === 1;
    if (options.length === 1) return options.flat();
    return [options.length < demand.options.length ? choiceOf(options, demand.rule, demand.origin) : demand];
  });
  return hasOpened ? together(kept) : kept;
}

/** Whether every request that meets the second demands is known to meet the first. */
export function covers(wider: readonly Demand[], narrower: readonly Demand[]): boolean {
  if (wider.length === 0) return true;
  const known = new Knowledge(narrower);
  return wider.every((demand) => known.implies(demand));
}

/** The alternatives, without those that another one covers. */
export function anyOf(clauses: readonly Clause[]): readonly Clause[] {
  if (clauses.length < 2) return clauses;
  const free = clauses.find(({ demands }) => demands.length === 0);
  if (free) return [free];
  const ids = new Set<string>();
  const distinct = clauses.filter(({ demands }) => ids.size < ids.add(identityOfAll(demands)).size);
  if (distinct.length > MOST_COMPARED) return distinct;
  const kept = new Set(distinct);
  for (const clause of distinct) {
    const known = new Knowledge(clause.demands);
    if ([...kept].some((other) => other !== clause && other.demands.every((demand) => known.implies(demand))))
      kept.delete(clause);
  }
  return [...kept];
}

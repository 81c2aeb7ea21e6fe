// Finds who gains and who loses access between two sets of rules, or proves that nobody does.

import type { Prover } from '../prove/prover';
import { normalPath } from '../rules/keys';
import { respeltRules, type SharedPlace, sharedPlaces, showPlace } from '../rules/side-by-side';
import type { RuleNode } from '../rules/tree';
import { Comparison, type Entry, type Undecided } from './comparison';
import { byWidthAndHarm } from './effects';

export interface IndexChange {
  readonly place: string;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

export interface Diff {
  readonly verdict: 'same' | 'different' | 'undecided';
  /** Gains come first, and the widest of those. */
  readonly changes: readonly Entry[];
  readonly undecided: readonly Undecided[];
  readonly indexes: readonly IndexChange[];
}

export type Progress = (done: number, total: number) => void;

/** `loadProver` is called only if some rule is spelt differently. */
export async function diffRules(
  before: RuleNode,
  after: RuleNode,
  loadProver: () => Promise<Prover>,
  progress?: Progress,
): Promise<Diff> {
  const places = sharedPlaces(before, after);
  const changed = respeltRules(places);
  const comparison = changed.length > 0 ? new Comparison(before, after, await loadProver()) : undefined;
  for (const [done, rule] of changed.entries()) {
    progress?.(done, changed.length);
    comparison?.examine(rule);
  }
  const changes = [...(comparison?.entries.values() ?? [])].sort(
    (a, b) => Number(a.change === 'lost') - Number(b.change === 'lost') || byWidthAndHarm(a.effects[0], b.effects[0]),
  );
  const undecided = [...(comparison?.undecided.values() ?? [])];
  const verdict = changes.length > 0 ? 'different' : undecided.length > 0 ? 'undecided' : 'same';
  return { verdict, changes, undecided, indexes: places.flatMap(indexChange) };
}

/** Whether it is proved that nobody gains anything. */
export function gainsNothing({ changes, undecided }: Diff): boolean {
  return [...changes, ...undecided].every(({ change }) => change === 'lost');
}

function indexChange(place: SharedPlace): IndexChange[] {
  const [before = [], after = []] = [place.first, place.second].map(({ node }) =>
    (node?.indexes ?? []).map(normalPath),
  );
  const only = (names: string[], others: string[]): string[] =>
    [...new Set(names)].filter((name) => !others.includes(name));
  const [added, removed] = [only(after, before), only(before, after)];
  return added.length + removed.length > 0 ? [{ place: showPlace(place), added, removed }] : [];
}

// Finds the name that a misspelt one was meant to be.

import type { Fault } from './problem';
import { type Span, textOf } from './source';

/** Insertions, deletions, substitutions and swaps of neighbours between two words, ignoring case. */
export function editDistance(first: string, second: string): number {
  return distanceUpTo(Infinity, first.toLowerCase(), second.toLowerCase());
}

/** Gives up with `limit` as soon as the distance cannot be less. */
function distanceUpTo(limit: number, a: string, b: string): number {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  const width = b.length - shared;
  let twoBack: number[] = [];
  let previous: number[] = [];
  let current: number[] = [];
  for (let column = 0; column <= width; column++) previous.push(column);
  for (let row = 1; row <= a.length - shared; row++) {
    const letter = a[shared + row - 1];
    let least = row;
    current[0] = row;
    for (let column = 1; column <= width; column++) {
      const other = b[shared + column - 1];
      const swapped = row > 1 && column > 1 && letter === b[shared + column - 2] && other === a[shared + row - 2];
      const distance = Math.min(
        (previous[column] ?? limit) + 1,
        (current[column - 1] ?? limit) + 1,
        (previous[column - 1] ?? limit) + (letter === other ? 0 : 1),
        swapped ? (twoBack[column - 2] ?? limit) + 1 : limit,
      );
      current[column] = distance;
      least = Math.min(least, distance);
    }
    if (least >= limit) return limit;
    [twoBack, previous, current] = [previous, current, twoBack];
  }
  return previous[width] ?? 0;
}

// Bounds that keep a file with thousands of unknown names from taking quadratic time.
const MOST_CANDIDATES = 500;
const LONGEST_NAME = 64;

export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  let best: string | undefined;
  let bestDistance = Math.floor(name.length / 3) + 1;
  let seen = 0;
  const lowerCase = name.toLowerCase();
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = distanceUpTo(bestDistance, lowerCase, candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The help and quick fix for an unknown name: "did you mean" where something is close, or else `otherwise`. */
export function suggest(
  name: string,
  candidates: Iterable<string>,
  otherwise: string,
): Pick<Fault, 'help' | 'replacement'> {
  const replacement = closest(name, candidates);
  return replacement === undefined ? { help: otherwise } : { help: `Did you mean \`${replacement}\`?`, replacement };
}

/** The same for a name that is only the last part of its expression, as in `auth.uid.lenght`. */
export function suggestWithin(
  expression: Span,
  name: string,
  candidates: Iterable<string>,
  otherwise: string,
): Pick<Fault, 'help' | 'replacement' | 'replaces'> {
  const hint = suggest(name, candidates, otherwise);
  const found = textOf(expression).lastIndexOf(name);
  if (found < 0 || !/^\w+$/.test(hint.replacement ?? '')) return { help: hint.help };
  return {
    ...hint,
    replaces: expression.source.span(expression.start + found, expression.start + found + name.length),
  };
}

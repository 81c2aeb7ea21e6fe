import type { Fault } from './problem';
import { type Span, textOf } from './source';

/** Insertions, deletions, substitutions and swaps of neighbours between two words, ignoring case. */
export function editDistance(first: string, second: string): number {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const swapped = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        (previous[column] ?? Infinity) + 1,
        (current[column - 1] ?? Infinity) + 1,
        (previous[column - 1] ?? Infinity) + (a[row - 1] === b[column - 1] ? 0 : 1),
        swapped ? (twoBack[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [twoBack, previous] = [previous, current];
  }
  return previous[b.length] ?? 0;
}

// Bounds that keep a file with thousands of unknown names from taking quadratic time.
const MOST_CANDIDATES = 500;
const LONGEST_NAME = 64;

export function closest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  let best: string | undefined;
  let bestDistance = Math.floor(name.length / 3) + 1;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(name, candidate);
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

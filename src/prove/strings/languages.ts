// The string methods with a fixed argument, as patterns.

import type { PatternNode } from '../../rules/pattern';

const LAST = 0xffff;

const range = (from: number, to: number): PatternNode => ({ kind: 'set', ranges: [[from, to]], negated: false });
const sequence = (...parts: PatternNode[]): PatternNode => ({ kind: 'sequence', parts });
const many = (part: PatternNode, min: number): PatternNode => ({ kind: 'repeat', part, min, max: Infinity });
const codesOf = (text: string): number[] =>
  Array.from({ length: text.length }, (_, position) => text.charCodeAt(position));

const ANYTHING = many(range(0, LAST), 0);

export const KEY_PATTERN: PatternNode = many(
  { kind: 'set', ranges: [[0, 0x1f], ...codesOf('.$#[]/\x7f').map((code) => [code, code] as const)], negated: true },
  1,
);

export function exactly(text: string): PatternNode {
  return { kind: 'sequence', parts: codesOf(text).map((code) => range(code, code)) };
}

export function oneOf(texts: Iterable<string>): PatternNode {
  return { kind: 'choice', parts: Array.from(texts, exactly) };
}

/** Nested patterns are built by recursion, so longer texts are left to the simulator. */
const LONGEST_NESTED = 400;

/** The texts that follow `text` for a while and then go on as `turn` allows, or follow all of it and go on with `end`. */
function along(text: string, turn: (code: number) => PatternNode[], end: PatternNode[]): PatternNode | undefined {
  if (text.length > LONGEST_NESTED) return undefined;
  return codesOf(text).reduceRight<PatternNode>(
    (rest, code) => ({ kind: 'choice', parts: [...turn(code), sequence(range(code, code), rest)] }),
    { kind: 'choice', parts: end },
  );
}

function prefixesOf(text: string): PatternNode | undefined {
  return along(text, () => [sequence()], [sequence()]);
}

function suffixesOf(text: string): string[] {
  return Array.from({ length: Math.min(text.length, LONGEST_NESTED) + 1 }, (_, start) => text.slice(start));
}

/** The texts `x` for which `relation(x, other)` holds. */
export function withArgument(relation: string, other: string): PatternNode | undefined {
  if (relation === 'contains') return sequence(ANYTHING, exactly(other), ANYTHING);
  if (relation === 'beginsWith') return sequence(exactly(other), ANYTHING);
  if (relation === 'endsWith') return sequence(ANYTHING, exactly(other));
  return along(other, (code) => [sequence(), sequence(range(0, code - 1), ANYTHING)], []);
}

/** The texts `x` for which `relation(text, x)` holds. */
export function withReceiver(relation: string, text: string): PatternNode | undefined {
  if (text.length > LONGEST_NESTED) return undefined;
  if (relation === 'contains')
    return { kind: 'choice', parts: suffixesOf(text).flatMap((suffix) => prefixesOf(suffix) ?? []) };
  if (relation === 'beginsWith') return prefixesOf(text);
  if (relation === 'endsWith') return oneOf(suffixesOf(text));
  return along(text, (code) => [sequence(range(code + 1, LAST), ANYTHING)], [many(range(0, LAST), 1)]);
}

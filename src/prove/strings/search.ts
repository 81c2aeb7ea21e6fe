// Finds a string that meets several regular conditions at once, or shows that there is none.

import type { Automaton, State } from '../../simulate/matcher';

/** How a string is changed before it is tested: `prefix`, then each character through `map`, then `suffix`. */
export interface Wrapping {
  readonly prefix: string;
  readonly suffix: string;
  readonly map: (character: string) => string;
  /** The characters that `map` treats apart from their neighbours. */
  readonly special: string;
}

export const UNWRAPPED: Wrapping = { prefix: '', suffix: '', map: (character) => character, special: '' };

export interface Condition {
  readonly automaton: Automaton;
  readonly wrapping: Wrapping;
  readonly wanted: boolean;
}

export type Found =
  | { readonly text: string }
  /** No string meets the conditions whose length lies strictly between these. */
  | { readonly gap: readonly [number, number] }
  | { readonly gaveUp: true };

const MOST_STATES = 6000;

/** The characters that an example is best made of, in that order. */
const PREFERRED = Array.from('abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_ .@!?+*=:,;/é', (one) =>
  one.charCodeAt(0),
);

interface Node {
  readonly states: readonly (readonly State[])[];
  readonly isFinal: boolean;
  /** The shortest text that leads here. */
  readonly text: string;
  /** By letter of the alphabet. Undefined where some condition can no longer be met. */
  readonly next: (number | undefined)[];
}

/** One character for each set that no condition tells apart. */
function alphabetOf(conditions: readonly Condition[]): string[] {
  const cuts = new Set([0, 0x20, 0x7f, 0xa1, 0xd800, 0xe000]);
  for (const { automaton, wrapping } of conditions) {
    for (const cut of automaton.cuts) if (cut <= 0xffff) cuts.add(cut);
    for (const character of wrapping.special) cuts.add(character.charCodeAt(0)).add(character.charCodeAt(0) + 1);
  }
  const starts = [...cuts].sort((a, b) => a - b);
  const rank = (code: number): number =>
    PREFERRED.includes(code) ? PREFERRED.indexOf(code) : (code < 0x20 ? 0x20000 : 0x100) + code;
  return starts
    .map((from, position) => PREFERRED.find((code) => from <= code && code < (starts[position + 1] ?? 0x10000)) ?? from)
    .sort((a, b) => rank(a) - rank(b))
    .map((code) => String.fromCharCode(code));
}

function run(automaton: Automaton, from: readonly State[], text: string): readonly State[] {
  let states = from;
  for (let position = 0; position < text.length; position++)
    states = automaton.advance(states, text.charCodeAt(position));
  return states;
}

export function meets(text: string, { automaton, wrapping: { prefix, map, suffix }, wanted }: Condition): boolean {
  return automaton.matches(prefix + text.split('').map(map).join('') + suffix) === wanted;
}

/** The shortest such string, or with `length` one of that length. */
export function searchText(conditions: readonly Condition[], length: number | undefined): Found {
  const alphabet = alphabetOf(conditions);
  const nodes: Node[] = [];
  const numbers = new Map<string, number>();
  const visit = (states: readonly (readonly State[])[], text: string): number | undefined => {
    if (conditions.some(({ wanted }, at) => wanted && states[at]?.length === 0)) return undefined;
    const key = states
      .map((set) =>
        set
          .map(({ id }) => id)
          .sort()
          .join(),
      )
      .join('|');
    if (!numbers.has(key)) {
      const isFinal = conditions.every(
        ({ automaton, wrapping, wanted }, at) =>
          automaton.accepts(run(automaton, states[at] ?? [], wrapping.suffix)) === wanted,
      );
      numbers.set(key, nodes.push({ states, isFinal, text, next: [] }) - 1);
    }
    return numbers.get(key);
  };
  visit(
    conditions.map(({ automaton, wrapping }) => run(automaton, automaton.start, wrapping.prefix)),
    '',
  );
  for (const node of nodes) {
    if (node.isFinal && length === undefined) return { text: node.text };
    if (nodes.length > MOST_STATES) return { gaveUp: true };
    for (const letter of alphabet) {
      const states = conditions.map(({ automaton, wrapping }, at) =>
        run(automaton, node.states[at] ?? [], wrapping.map(letter)),
      );
      node.next.push(visit(states, node.text + letter));
    }
  }
  return length === undefined || !nodes.some(({ isFinal }) => isFinal)
    ? { gap: [-1, Infinity] }
    : ofLength(nodes, alphabet, length);
}

function ofLength(nodes: readonly Node[], alphabet: readonly string[], length: number): Found {
  // Entry n marks the nodes from which exactly n more characters can end well. The entries soon repeat.
  const layers: Uint8Array[] = [];
  const seen = new Map<string, number>();
  let layer = Uint8Array.from(nodes, ({ isFinal }) => Number(isFinal));
  for (let key = layer.join(''); !seen.has(key); key = layer.join('')) {
    if (layers.length > MOST_STATES) return { gaveUp: true };
    seen.set(key, layers.push(layer) - 1);
    const later = layer;
    layer = Uint8Array.from(nodes, ({ next }) => Number(next.some((to) => to !== undefined && later[to] === 1)));
  }
  const loop = seen.get(layer.join('')) ?? 0;
  const canEnd = (node: number | undefined, left: number): boolean =>
    node !== undefined && layers[left < loop ? left : loop + ((left - loop) % (layers.length - loop))]?.[node] === 1;

  if (!canEnd(0, length)) {
    const longer = layers.findIndex((_, more) => canEnd(0, length + more + 1));
    const recent = layers.findIndex((_, fewer) => fewer < length && canEnd(0, length - fewer - 1));
    const early = layers.findLastIndex((_, size) => size < length && canEnd(0, size));
    return { gap: [recent < 0 ? early : length - recent - 1, longer < 0 ? Infinity : length + longer + 1] };
  }
  const letters: string[] = [];
  for (let node = nodes[0], left = length - 1; node && left >= 0; left--) {
    const letter = node.next.findIndex((to) => canEnd(to, left));
    letters.push(alphabet[letter] ?? '');
    node = nodes[node.next[letter] ?? -1];
  }
  return { text: letters.join('') };
}

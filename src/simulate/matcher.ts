// Matches Firebase's patterns.

import { type PatternNode, parsePattern, type Ranges } from '../rules/pattern';

/** A state of an automaton. With a test it consumes one character; without, it only leads on. */
interface State {
  readonly test: ((code: number) => boolean) | undefined;
  readonly next: State[];
  /** The last step in which it was reached. */
  step: number;
}

const fork = (...next: State[]): State => ({ test: undefined, next, step: -1 });

/** Matches as Firebase does, with an automaton: the time is linear in the text, whatever the pattern. */
export function matcherFor(body: string, flags: string): (text: string) => boolean {
  const parsed = parsePattern(body, flags);
  if ('refusal' in parsed) return () => false;
  const accept = fork();
  const start = build(parsed.tree, accept, flags === 'i', new Map());
  let step = 0;
  const reach = (pending: State[]): State[] => {
    const reached: State[] = [];
    step++;
    for (let state = pending.pop(); state; state = pending.pop()) {
      if (state.step === step) continue;
      state.step = step;
      if (state.test) reached.push(state);
      else for (const next of state.next) pending.push(next);
    }
    return reached;
  };
  return (text) => {
    let states = reach([start]);
    for (let position = 0; position < text.length; position++) {
      if (states.length === 0) return false;
      const code = text.charCodeAt(position);
      const pending: State[] = [];
      for (const state of states) if (state.test?.(code)) pending.push(...state.next);
      states = reach(pending);
    }
    return accept.step === step;
  };
}

function build(node: PatternNode, next: State, ignoreCase: boolean, tests: Map<PatternNode, State['test']>): State {
  const before = (part: PatternNode, after: State): State => build(part, after, ignoreCase, tests);
  switch (node.kind) {
    case 'set': {
      const test = tests.get(node) ?? testFor(node.ranges, node.negated, ignoreCase);
      tests.set(node, test);
      return { test, next: [next], step: -1 };
    }
    case 'sequence':
      return node.parts.reduceRight((after, part) => before(part, after), next);
    case 'choice':
      return { test: undefined, next: node.parts.map((part) => before(part, next)), step: -1 };
    case 'repeat': {
      const { part, min, max } = node;
      if (min > max) return fork();
      let state = next;
      let copies = min;
      if (max === Infinity) {
        const loop = fork(next);
        const body = before(part, loop);
        loop.next.push(body);
        state = min > 0 ? body : loop;
        copies--;
      } else for (let optional = min; optional < max; optional++) state = fork(before(part, state), next);
      for (; copies > 0; copies--) state = before(part, state);
      return state;
    }
  }
}

/** With `i`, the pattern's characters gain their other case. The text is not folded, so K does not match the Kelvin sign. */
function testFor(ranges: Ranges, negated: boolean, ignoreCase: boolean): (code: number) => boolean {
  const otherCases = new Set<number>();
  // The complements of `\d`, `\s` and `\w` reach the last character, and need no folding.
  for (const [from, to] of ignoreCase ? ranges.filter(([, last]) => last < 0xffff) : []) {
    for (let code = from; code <= to; code++) {
      const character = String.fromCharCode(code);
      for (const other of [character.toLowerCase(), character.toUpperCase()])
        if (other.length === 1) otherCases.add(other.charCodeAt(0));
    }
  }
  return (code) => (otherCases.has(code) || ranges.some(([from, to]) => from <= code && code <= to)) !== negated;
}

// Matches Firebase's patterns.

import { type PatternNode, parsePattern, type Ranges } from '../rules/pattern';

/** With a test it consumes one character; without, it only leads on. */
export interface State {
  readonly id: number;
  readonly test: ((code: number) => boolean) | undefined;
  readonly next: State[];
  /** The last step in which it was reached. */
  step: number;
}

export function matcherFor(body: string, flags: string): (text: string) => boolean {
  const parsed = parsePattern(body, flags);
  if ('refusal' in parsed) return () => false;
  const automaton = new Automaton(parsed.tree, flags === 'i');
  return (text) => automaton.matches(text);
}

/** Matches as Firebase does: the time is linear in the text, whatever the pattern. */
export class Automaton {
  readonly start: readonly State[];
  /** The characters at which some test changes its answer. Those between two cuts are all alike. */
  readonly cuts = new Set<number>();
  private readonly tests = new Map<PatternNode, State['test']>();
  private readonly accept: State;
  private stateCount = 0;
  private step = 0;

  constructor(
    tree: PatternNode,
    private readonly ignoreCase: boolean,
  ) {
    this.accept = this.state(() => false, []);
    this.start = this.reach([this.build(tree, this.accept)]);
  }

  matches(text: string): boolean {
    let states = this.start;
    for (let position = 0; position < text.length && states.length > 0; position++)
      states = this.advance(states, text.charCodeAt(position));
    return this.accepts(states);
  }

  advance(states: readonly State[], code: number): State[] {
    const pending: State[] = [];
    for (const state of states) if (state.test?.(code)) pending.push(...state.next);
    return this.reach(pending);
  }

  accepts(states: readonly State[]): boolean {
    return states.includes(this.accept);
  }

  private reach(pending: State[]): State[] {
    const reached: State[] = [];
    const step = this.step++;
    for (let state = pending.pop(); state; state = pending.pop()) {
      if (state.step === step) continue;
      state.step = step;
      if (state.test) reached.push(state);
      else for (const next of state.next) pending.push(next);
    }
    return reached;
  }

  private state(test: State['test'], next: State[]): State {
    return { id: this.stateCount++, test, next, step: -1 };
  }

  private build(node: PatternNode, next: State): State {
    const fork = (...ways: State[]): State => this.state(undefined, ways);
    switch (node.kind) {
      case 'set': {
        const test = this.tests.get(node) ?? this.testFor(node.ranges, node.negated);
        this.tests.set(node, test);
        return this.state(test, [next]);
      }
      case 'sequence':
        return node.parts.reduceRight((after, part) => this.build(part, after), next);
      case 'choice':
        return this.state(
          undefined,
          node.parts.map((part) => this.build(part, next)),
        );
      case 'repeat': {
        const { part, min, max } = node;
        if (min > max) return fork();
        let state = next;
        let copies = min;
        if (max === Infinity) {
          const loop = fork(next);
          const body = this.build(part, loop);
          loop.next.push(body);
          state = min > 0 ? body : loop;
          copies--;
        } else for (let optional = min; optional < max; optional++) state = fork(this.build(part, state), next);
        for (; copies > 0; copies--) state = this.build(part, state);
        return state;
      }
    }
  }

  /** With `i`, the pattern's characters gain their other case. The text is not folded, so K does not match the Kelvin sign. */
  private testFor(ranges: Ranges, negated: boolean): (code: number) => boolean {
    const otherCases = new Set<number>();
    // The complements of `\d`, `\s` and `\w` reach the last character, and need no folding.
    for (const [from, to] of this.ignoreCase ? ranges.filter(([, last]) => last < 0xffff) : []) {
      for (let code = from; code <= to; code++) {
        const character = String.fromCharCode(code);
        for (const other of [character.toLowerCase(), character.toUpperCase()])
          if (other.length === 1) otherCases.add(other.charCodeAt(0));
      }
    }
    for (const [from, to] of ranges) this.cuts.add(from).add(to + 1);
    for (const code of otherCases) {
      if (!otherCases.has(code - 1)) this.cuts.add(code);
      if (!otherCases.has(code + 1)) this.cuts.add(code + 1);
    }
    return (code) => (otherCases.has(code) || ranges.some(([from, to]) => from <= code && code <= to)) !== negated;
  }
}

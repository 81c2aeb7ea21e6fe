// Chooses a real string for each text of a model. Where none can do what the model says, that becomes a fact.

import { numberToText } from '../../rules/operators';
import type { PatternNode } from '../../rules/pattern';
import { Automaton } from '../../simulate/matcher';
import { FUNCTIONS, LONGEST_TEXT, RELATIONS } from '../encode/texts';
import type { Values } from '../encode/value';
import type { Model } from '../logic/model';
import { type Term, textIn } from '../logic/terms';
import { exactly, oneOf, withArgument, withReceiver } from './languages';
import { correctFixedTexts } from './laws';
import { type Condition, meets, searchText, UNWRAPPED, type Wrapping } from './search';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const MOST_CLASHES = 40;

/** A condition on the text being chosen. With a `reason` it is exact: it holds whenever that term does. */
interface Demand extends Condition {
  readonly reason: Term | undefined;
}

/** A term as a function of the text being chosen. `holds` says when that is exactly so. */
interface View {
  readonly wrapping: Wrapping;
  readonly holds: Term | undefined;
}

const isComputed = ({ name }: Term): boolean => FUNCTIONS.has(name) || name === 'numberText';

/** A model may give a length that no text has, such as 2.5. Nothing can be built or learnt from that. */
function possibleLength(length: number): number | undefined {
  return Number.isInteger(length) && length >= 0 && length <= LONGEST_TEXT ? length : undefined;
}

export class TextChooser {
  /** By the identity that the model gives to equal texts. */
  private readonly chosen = new Map<string, string>();
  private readonly definitions = new Map<string, Term>();
  private readonly taken = new Set<string>();
  private readonly tests: Term[];
  private readonly computed: Term[];

  /** `isReserved` holds for the keys that rules name, which a free text should not happen to be. */
  constructor(
    private readonly make: Values,
    private readonly model: Model,
    private readonly needed: ReadonlySet<Term>,
    private readonly isReserved: (text: string) => boolean,
  ) {
    const { patterns, lawfulPatterns } = make.texts;
    const isLawful = ({ name, args: [text] }: Term): boolean =>
      lawfulPatterns.has(name) && text !== undefined && needed.has(text);
    const terms = [...model.values.keys()];
    for (const term of terms) {
      const text = textIn(term);
      if (text !== undefined) this.chosen.set(model.identity(term), text);
    }
    this.tests = terms.filter(
      (term) => isLawful(term) || (needed.has(term) && (patterns.has(term.name) || RELATIONS.has(term.name))),
    );
    this.computed = terms.filter((term) => needed.has(term) && isComputed(term));
    for (const term of this.computed) {
      const identity = model.identity(term);
      if (!this.chosen.has(identity) && !this.definitions.has(identity) && !this.dependsOn(term, identity))
        this.definitions.set(identity, term);
    }
  }

  /** Chooses all the texts that the demands rest on. */
  chooseNeeded(): void {
    correctFixedTexts(this.make, this.model, new Set([...this.needed, ...this.tests]), this.chosen);
    // What is looked for comes before the text that must hold it.
    const sought = this.tests.flatMap(({ args }) => args.slice(1));
    for (const term of [...sought, ...this.needed]) if (term.sort === 'Text') this.text(term);
  }

  text(term: Term): string {
    const identity = this.model.identity(term);
    const known = textIn(term) ?? this.chosen.get(identity);
    if (known !== undefined) return known;
    const definition = this.definitions.get(identity);
    const text = definition
      ? this.compute(definition, (arg) => this.text(arg))
      : this.choose(this.model.branch(term), identity);
    this.chosen.set(identity, text ?? '');
    this.taken.add(text ?? '');
    return text ?? '';
  }

  private dependsOn(term: Term, identity: string): boolean {
    return term.args.some((arg) => {
      if (arg.sort !== 'Text') return false;
      const definition = this.definitions.get(this.model.identity(arg));
      return (
        this.model.identity(arg) === identity || (definition !== undefined && this.dependsOn(definition, identity))
      );
    });
  }

  private compute({ name, args }: Term, textOf: (arg: Term) => string | undefined): string | undefined {
    if (name === 'numberText') return args[0] && numberToText(this.model.number(args[0]));
    const texts = args.flatMap((arg) => textOf(arg) ?? []);
    return texts.length === args.length ? FUNCTIONS.get(name)?.(...texts) : undefined;
  }

  /** The text, if it does not wait for a choice. */
  private settled(term: Term): string | undefined {
    const identity = this.model.identity(term);
    const definition = this.definitions.get(identity);
    return (
      textIn(term) ?? this.chosen.get(identity) ?? (definition && this.compute(definition, (arg) => this.settled(arg)))
    );
  }

  private choose(subject: Term, identity: string): string {
    const f = this.make.formula;
    const demands = [...this.fromTests(subject, identity), ...this.fromComputed(subject, identity)];
    const size = [...this.needed].find(
      ({ name, args: [text] }) => name === 'lengthOf' && text && this.model.identity(text) === identity,
    );
    const length = size && possibleLength(this.model.number(size));
    const isFree = (text: string): boolean => !this.taken.has(text) && !f.hasText(text) && !this.isReserved(text);
    for (let count = this.taken.size; count < this.taken.size + 3; count++) {
      const plain = `${LETTERS[count % 26]}${Math.floor(count / 26) || ''}`.padEnd(length ?? 0, 'x');
      if (plain.length === (length ?? plain.length) && isFree(plain) && demands.every((demand) => meets(plain, demand)))
        return plain;
    }

    const clashes: string[] = [];
    const avoiding = (): Demand => ({
      ...this.demand(oneOf(clashes), { wrapping: UNWRAPPED, holds: f.true }, false, f.true),
      reason: f.all(clashes.map((text) => f.not(f.equal(subject, f.text(text))))),
    });
    const search = (some: readonly Demand[]): ReturnType<typeof searchText> =>
      searchText(
        [...some, { automaton: new Automaton(oneOf(clashes), false), wrapping: UNWRAPPED, wanted: false }],
        length,
      );
    let found = search(demands);
    for (; 'text' in found && !isFree(found.text) && clashes.length < MOST_CLASHES; found = search(demands))
      clashes.push(found.text);
    if ('text' in found) return found.text;

    const exact = demands.filter(({ reason }) => reason !== undefined);
    const fallback = exact.length < demands.length ? search(exact) : found;
    if ('gap' in fallback) this.learn(subject, exact, avoiding(), length);
    return 'text' in fallback ? fallback.text : (clashes[0] ?? '');
  }

  /** States that no text meets the demands, leaving out those that play no part in it. */
  private learn(subject: Term, demands: readonly Demand[], avoiding: Demand, length: number | undefined): void {
    const f = this.make.formula;
    const gapOf = (some: readonly Demand[]): readonly [number, number] | undefined => {
      const found = searchText(some, length);
      return 'gap' in found ? found.gap : undefined;
    };
    let blamed = [avoiding, ...demands];
    for (const demand of blamed) {
      const others = blamed.filter((other) => other !== demand);
      if (gapOf(others)) blamed = others;
    }
    const gap = gapOf(blamed);
    if (!gap) return;
    const [shorter, longer] = gap;
    const size = (): Term => this.make.texts.length(subject);
    const isOutsideGap = f.or(
      shorter < 0 ? f.false : f.atMost(size(), f.number(shorter)),
      longer === Infinity ? f.false : f.atMost(f.number(longer), size()),
    );
    f.fact(f.implies(f.all(blamed.map(({ reason }) => reason ?? f.false)), isOutsideGap));
  }

  private demand(
    tree: PatternNode | Automaton,
    { wrapping, holds }: View,
    wanted: boolean,
    reason: Term | undefined,
  ): Demand {
    const automaton = tree instanceof Automaton ? tree : new Automaton(tree, false);
    return { automaton, wrapping, wanted, reason: holds && reason && this.make.formula.and(holds, reason) };
  }

  /** What patterns and `contains()` and the like ask of the text. */
  private fromTests(subject: Term, identity: string): Demand[] {
    const f = this.make.formula;
    return this.tests.flatMap((test) => {
      const wanted = this.model.holds(test);
      const reason = wanted ? test : f.not(test);
      return test.args.flatMap((arg, position): Demand[] => {
        const view = this.view(arg, subject, identity);
        if (!view) return [];
        const pattern = this.make.texts.patterns.get(test.name);
        if (pattern) return [this.demand(pattern, view, wanted, reason)];
        const other = test.args[1 - position];
        const text = other && this.settled(other);
        const tree = text === undefined ? undefined : (position === 0 ? withArgument : withReceiver)(test.name, text);
        return tree && other ? [this.demand(tree, view, wanted, this.given(other, reason))] : [];
      });
    });
  }

  /** What the results of `toLowerCase()`, `replace()` and `+` ask of the text that goes in. */
  private fromComputed(subject: Term, identity: string): Demand[] {
    const f = this.make.formula;
    return this.computed.flatMap((term): Demand[] => {
      const view = this.viewThrough(term, subject, identity);
      if (!view) return [];
      const result = this.model.identity(term);
      const text = this.chosen.get(result);
      if (text !== undefined)
        return [this.demand(exactly(text), view, true, f.hasText(text) ? f.equal(term, f.text(text)) : undefined)];
      const { prefix, suffix, map, special } = view.wrapping;
      if (prefix + suffix !== '') return [];
      // Whether the text changes is known, so it needs a character that does, or none.
      const changing = Array.from(special)
        .filter((one) => map(one) !== one)
        .map((one) => [one.charCodeAt(0), one.charCodeAt(0)] as const);
      const steady: PatternNode = {
        kind: 'repeat',
        part: { kind: 'set', ranges: changing, negated: true },
        min: 0,
        max: Infinity,
      };
      const isCompared = result === identity || this.isUsedBeside(term, identity);
      return isCompared
        ? [this.demand(steady, { wrapping: UNWRAPPED, holds: undefined }, result === identity, undefined)]
        : [];
    });
  }

  /** Whether the text is also compared, changed or taken as a key somewhere else. */
  private isUsedBeside(use: Term, identity: string): boolean {
    return [...this.needed].some(
      (term) =>
        term !== use &&
        (term.name === '=' || term.name === 'child' || isComputed(term)) &&
        term.args.some((arg) => arg.sort === 'Text' && this.model.identity(arg) === identity),
    );
  }

  /** The reason, where it rests on `other` being a fixed text. A text that was merely chosen proves nothing. */
  private given(other: Term, reason: Term | undefined): Term | undefined {
    const f = this.make.formula;
    const text = this.settled(other);
    return reason && text !== undefined && f.hasText(text) ? f.and(reason, f.equal(other, f.text(text))) : undefined;
  }

  private view(term: Term, subject: Term, identity: string): View | undefined {
    const f = this.make.formula;
    if (this.model.identity(term) === identity) return { wrapping: UNWRAPPED, holds: f.equal(term, subject) };
    const definition = this.definitions.get(this.model.identity(term));
    const view = definition && this.viewThrough(definition, subject, identity);
    return view && { wrapping: view.wrapping, holds: view.holds && f.and(view.holds, f.equal(term, definition)) };
  }

  private viewThrough({ name, args }: Term, subject: Term, identity: string): View | undefined {
    const [first, second, third] = args;
    if (!first || name === 'numberText') return undefined;
    if (name === 'joined' && second) {
      const [head, tail] = [this.settled(first), this.settled(second)];
      const inner = head === undefined ? (tail === undefined ? undefined : first) : second;
      const view = inner && this.view(inner, subject, identity);
      if (!view) return undefined;
      const { prefix, suffix } = view.wrapping;
      const wrapping = { ...view.wrapping, prefix: (head ?? '') + prefix, suffix: suffix + (tail ?? '') };
      return { wrapping, holds: this.given(inner === first ? second : first, view.holds) };
    }
    const view = this.view(first, subject, identity);
    const [from, to] = [second && textIn(second), third && textIn(third)];
    if (!view || (name === 'replace' && (from === undefined || to === undefined))) return undefined;
    const apply = (text: string): string => FUNCTIONS.get(name)?.(text, from ?? '', to ?? '') ?? text;
    const { prefix, suffix, map, special } = view.wrapping;
    // Mapping one character at a time is exact only for ASCII's capitals, and for a replaced text of one character.
    const { formula: f, texts } = this.make;
    const isExact = from === undefined ? texts.isAscii(first) : f.bool(from.length === 1);
    return {
      wrapping: {
        prefix: apply(prefix),
        suffix: apply(suffix),
        map: (one) => apply(map(one)),
        special: special + (from ?? LETTERS),
      },
      holds: view.holds && this.model.holds(isExact) ? f.and(isExact, view.holds) : undefined,
    };
  }
}

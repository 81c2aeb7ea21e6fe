// Strings. The solver knows only which of them are equal, and a few laws of their methods. That settles nearly every
// proof at once. Real strings are built afterwards, in strings/, which also teaches the solver what it got wrong.

import { keyFlaw } from '../../rules/keys';
import { numberToText } from '../../rules/operators';
import { type PatternNode, parsePattern } from '../../rules/pattern';
import { Automaton } from '../../simulate/matcher';
import type { Formula } from '../logic/formula';
import { numberIn, type Term, textIn } from '../logic/terms';
import { KEY_PATTERN } from '../strings/languages';
import type { Double } from './numbers';

export type Relation = 'contains' | 'beginsWith' | 'endsWith' | 'sortsBefore';

/** The longest text of an example: a little more than Firebase stores. */
export const LONGEST_TEXT = 11 * 2 ** 20;

const ASCII = '^[\u0000-\u007f]*$';

export const RELATIONS: ReadonlyMap<string, (text: string, other: string) => boolean> = new Map([
  ['contains', (text: string, part: string) => text.includes(part)],
  ['beginsWith', (text: string, part: string) => text.startsWith(part)],
  ['endsWith', (text: string, part: string) => text.endsWith(part)],
  ['sortsBefore', (text: string, other: string) => text < other],
]);

export const FUNCTIONS: ReadonlyMap<string, (...texts: string[]) => string> = new Map([
  ['joined', (head = '', tail = '') => head + tail],
  ['toLowerCase', (text = '') => text.toLowerCase()],
  ['toUpperCase', (text = '') => text.toUpperCase()],
  ['replace', (text = '', from = '', to = '') => text.replaceAll(from, () => to)],
]);

/** The parts of a concatenation, or the text itself. */
export function piecesOf(term: Term): Term[] {
  const pieces: Term[] = [];
  let rest: Term | undefined = term;
  for (; rest?.name === 'joined' && rest.args[0]; rest = rest.args[1]) pieces.push(rest.args[0]);
  return rest ? [...pieces, rest] : pieces;
}

export class Texts {
  /** By the name of the unknown that stands for matching it. */
  readonly patterns = new Map<string, Automaton>();
  /** The patterns that laws speak of. A text must agree with them even where no rule asks. */
  readonly lawfulPatterns = new Set(['isKey']);
  private readonly patternNames = new Map<string, string>();
  private readonly knownKeys = new Set<Term>();

  constructor(private readonly formula: Formula) {
    this.patterns.set('isKey', new Automaton(KEY_PATTERN, false));
  }

  /** A key that a request may choose freely. */
  key(term: Term): Term {
    this.formula.fact(this.formula.unknown('isKey', 'Bool', term));
    this.knownKeys.add(term);
    return term;
  }

  /** Whether it is one key with none of the forbidden characters. */
  isKey(term: Term): Term {
    const f = this.formula;
    const text = textIn(term);
    if (text !== undefined) return f.bool(keyFlaw(text) === undefined);
    return this.knownKeys.has(term) ? f.true : f.unknown('isKey', 'Bool', term);
  }

  length(term: Term): Term {
    const f = this.formula;
    const text = textIn(term);
    if (text !== undefined) return f.number(text.length);
    const length = f.whole('lengthOf', term);
    const [head, tail] = term.name === 'joined' ? term.args : [];
    f.fact(
      head && tail ? f.equal(length, f.plus(this.length(head), this.length(tail))) : f.atMost(f.number(0), length),
    );
    f.wish('buildable', f.atMost(length, f.number(LONGEST_TEXT)), 'length');
    f.wish('tidy', f.between(1, length, 700));
    return length;
  }

  matches(term: Term, body: string, flags: string): Term {
    const parsed = parsePattern(body, flags);
    return 'refusal' in parsed ? this.formula.false : this.fits(term, `/${body}/${flags}`, parsed.tree, flags === 'i');
  }

  relation(name: Relation, text: Term, other: Term): Term {
    const f = this.formula;
    const [a, b] = [textIn(text), textIn(other)];
    if (a !== undefined && b !== undefined) return f.bool(RELATIONS.get(name)?.(a, b) ?? false);
    if (text === other || b === '') return f.bool(name !== 'sortsBefore');
    const term = f.unknown(name, 'Bool', text, other);
    const isEqual = f.equal(text, other);
    if (name === 'sortsBefore')
      f.fact(f.choose(isEqual, f.not(term), f.equal(term, f.not(f.unknown(name, 'Bool', other, text)))));
    else if (b === undefined)
      f.fact(f.and(f.implies(isEqual, term), f.implies(term, f.unknown('contains', 'Bool', text, other))));
    if (name === 'sortsBefore') for (const side of [text, other]) this.orderAfterHead(side);
    else this.relateParts(name, term, text, other);
    return term;
  }

  /** A text never sorts before its own beginning. `x <= x + 1` needs that, since stored data may be a string. */
  private orderAfterHead(term: Term): void {
    const f = this.formula;
    const [head, tail] = term.name === 'joined' ? term.args : [];
    if (!head || !tail) return;
    f.fact(f.not(f.unknown('sortsBefore', 'Bool', term, head)));
    f.fact(f.equal(f.unknown('sortsBefore', 'Bool', head, term), f.not(f.equal(tail, f.text('')))));
  }

  /** What `holds`, a search for `other` in `text`, has to do with the texts that those two are made from. */
  private relateParts(name: Exclude<Relation, 'sortsBefore'>, holds: Term, text: Term, other: Term): void {
    const f = this.formula;
    const pieces = piecesOf(other);
    const edge = name === 'beginsWith' ? 0 : name === 'endsWith' ? pieces.length - 1 : undefined;
    for (const [position, piece] of pieces.length > 1 ? pieces.entries() : [])
      f.fact(f.implies(holds, this.relation(position === edge ? name : 'contains', text, piece)));
    // Beyond ASCII, the case of a letter can depend on its neighbours.
    const [original] = text.name === 'toLowerCase' || text.name === 'toUpperCase' ? text.args : [];
    const sought = textIn(other) ?? '';
    if (!original || !/^[ -~]+$/.test(sought) || this.apply(text.name, other) !== other) return;
    const held = this.relation(name, original, other);
    f.fact(/[a-z]/i.test(sought) ? f.implies(held, holds) : f.equal(held, holds));
  }

  join(parts: readonly Term[]): Term {
    const f = this.formula;
    const pieces: Term[] = [];
    for (const piece of parts.flatMap(piecesOf)) {
      const last = pieces.at(-1);
      const [head, tail] = [last && textIn(last), textIn(piece)];
      if (head !== undefined && tail !== undefined) pieces[pieces.length - 1] = f.text(head + tail);
      else if (tail !== '') pieces.push(piece);
    }
    if (pieces.length === 0) return f.text('');
    return pieces.reduceRight((tail, head) => {
      const joined = f.unknown('joined', 'Text', head, tail);
      if (textIn(tail)) f.fact(f.not(f.equal(joined, head)));
      return joined;
    });
  }

  /** One of the string methods that give a string. */
  apply(name: string, ...args: Term[]): Term {
    const f = this.formula;
    const texts = args.map(textIn).filter((text) => text !== undefined);
    if (texts.length === args.length) return f.text(FUNCTIONS.get(name)?.(...texts) ?? '');
    const [text, from, to] = args;
    if (text && (from ? from === to : text.name === name)) return text;
    const term = f.unknown(name, 'Text', ...args);
    if (text && from && textIn(from) && to && textIn(to) !== undefined)
      f.fact(f.equal(this.relation('contains', text, from), f.not(f.equal(term, text))));
    if (text && !from) this.describeCase(text, term, name === 'toLowerCase' ? '[A-Z]' : '[a-z]');
    return term;
  }

  /** Beyond ASCII, the case of a letter can depend on its neighbours, and so less is known. */
  isAscii(term: Term): Term {
    return this.matchesByLaw(term, ASCII);
  }

  /** `changed` is the class of the ASCII letters that the conversion changes. */
  private describeCase(text: Term, converted: Term, changed: string): void {
    const f = this.formula;
    const [hasOne, isSame] = [this.matchesByLaw(text, changed), f.equal(converted, text)];
    f.fact(f.choose(hasOne, f.not(isSame), f.implies(this.isAscii(text), isSame)));
    f.fact(f.equal(f.unknown(converted.name, 'Text', converted), converted));
    f.fact(f.equal(this.isKey(converted), this.isKey(text)));
    f.wish('plain keys', this.isAscii(text));
    // A short text has few spellings, so a model should not ask for more of them than it needs.
    f.wish('tidy', isSame);
  }

  private matchesByLaw(term: Term, body: string): Term {
    const test = this.matches(term, body, '');
    this.lawfulPatterns.add(test.name);
    return test;
  }

  ofNumber({ value, isNaN: isNotANumber }: Double): Term {
    const f = this.formula;
    const known = numberIn(value);
    const text = known === undefined ? f.unknown('numberText', 'Text', value) : f.text(numberToText(known));
    return isNotANumber === f.false ? text : f.choose(isNotANumber, f.text(numberToText(Number.NaN)), text);
  }

  private fits(term: Term, spelling: string, tree: PatternNode, ignoreCase: boolean): Term {
    const name = this.patternNames.get(spelling) ?? `matches_${this.patternNames.size}`;
    const automaton = this.patterns.get(name) ?? new Automaton(tree, ignoreCase);
    this.patternNames.set(spelling, name);
    this.patterns.set(name, automaton);
    const text = textIn(term);
    return text === undefined ? this.formula.unknown(name, 'Bool', term) : this.formula.bool(automaton.matches(text));
  }
}

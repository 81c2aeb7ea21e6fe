// Firebase's regular expressions are not JavaScript's. The server drops the anchors, puts `.*` where one is missing
// (without adding a group), and matches the whole string with an automaton that knows few special characters.

import { NO_PATHS } from '../diagnostics/habits';
import { MAX_NESTING } from '../diagnostics/limits';

/** Inclusive ranges of UTF-16 code units. */
export type Ranges = readonly (readonly [number, number])[];

export type PatternNode =
  | { readonly kind: 'set'; readonly ranges: Ranges; readonly negated: boolean }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly PatternNode[] }
  | { readonly kind: 'repeat'; readonly part: PatternNode; readonly min: number; readonly max: number };

export interface Remark {
  readonly message: string;
  readonly help: string;
}

export type ParsedPattern =
  { readonly refusal: Remark } | { readonly tree: PatternNode; readonly surprise: Remark | undefined };

/** Production refuses `a{100000}` as too large to build. Where between that and 1,000 it starts to is not known. */
const TOO_MANY_STATES = 100_000;

const BACKSLASH_HELP =
  'In a class, `\\\\` escapes the character after it. Match a backslash outside the class, as in `([a-z]|\\\\)`.';

const range = (from: string, to: string = from): [number, number] => [from.charCodeAt(0), to.charCodeAt(0)];

const SHORTHANDS: ReadonlyMap<string, Ranges> = new Map([
  ['d', [range('0', '9')]],
  ['s', [range('\t', '\r'), range(' ')]],
  ['w', [range('0', '9'), range('A', 'Z'), range('_'), range('a', 'z')]],
]);

function complement(sorted: Ranges): Ranges {
  const starts = [0, ...sorted.map(([, to]) => to + 1)];
  return starts.map((from, i) => [from, (sorted[i]?.[0] ?? 0x10000) - 1]);
}

class Refusal extends Error {
  constructor(
    reason: string,
    readonly help: string,
  ) {
    super(`Firebase refuses this pattern: ${reason}.`);
  }
}

export function parsePattern(body: string, flags: string): ParsedPattern {
  try {
    if (flags !== '' && flags !== 'i') throw new Refusal(`it has the flags \`${flags}\``, flagsHelp(body, flags));
    if (endsInEscapedDollar(body)) throw new Refusal('it ends in `\\$`', 'Write `[$]` for a dollar sign at the end.');
    const parser = new PatternParser(body);
    const tree = parser.parse();
    if (statesIn(tree) >= TOO_MANY_STATES) {
      throw new Refusal('its counts are too large', 'Use `+` or `*`, and limit the size with `.length`.');
    }
    return { tree, surprise: parser.surprise };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    return { refusal: { message: thrown.message, help: thrown.help } };
  }
}

function endsInEscapedDollar(body: string): boolean {
  return body.endsWith('$') && !body.replace(/\\./gs, '_').endsWith('$');
}

/** Spells a final `\$`, which Firebase refuses, as `[$]`. */
export function deployablePattern(body: string): string {
  // In a class that is never closed, the new `]` would hide the mistake.
  const isMendable = endsInEscapedDollar(body) && 'tree' in parsePattern(`${body}$`, '');
  return isMendable ? `${body.slice(0, -2)}[$]` : body;
}

/** `/users/ann` reads as a pattern with flags. */
function flagsHelp(body: string, flags: string): string {
  return /^[\w-]+$/.test(body) && !/^[gimsuy]{1,2}$/.test(flags) ? NO_PATHS : 'The only flag is `i`.';
}

function statesIn(node: PatternNode): number {
  if (node.kind === 'set') return 1;
  if (node.kind === 'repeat') return statesIn(node.part) * Math.max(1, node.max === Infinity ? node.min : node.max);
  return Math.max(
    1,
    node.parts.reduce((sum, part) => sum + statesIn(part), 0),
  );
}

class PatternParser {
  surprise: Remark | undefined;
  private readonly text: string;
  private at = 0;
  private depth = 0;

  constructor(body: string) {
    const starts = body.startsWith('^');
    const ends = body.endsWith('$');
    this.text = (starts ? '' : '.*') + body.slice(starts ? 1 : 0, ends ? -1 : undefined) + (ends ? '' : '.*');
  }

  parse(): PatternNode {
    if (this.text === '') return { kind: 'sequence', parts: [] };
    const tree = this.choice();
    if (this.at < this.text.length)
      throw new Refusal('a `)` closes no group', 'Remove it, or write `\\)` for the character.');
    return tree;
  }

  private take(character: string): boolean {
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private notice(message: string, help: string): void {
    this.surprise ??= { message, help };
  }

  private choice(): PatternNode {
    const parts = [this.sequence()];
    while (this.take('|')) parts.push(this.sequence());
    if (parts.length > 1 && this.depth === 0) {
      this.notice(
        'Firebase reads a `|` outside parentheses differently: each alternative must reach the ends of the string.',
        'Put the alternatives in a group, as in `/^(a|b)$/` or `/(a|b)/`.',
      );
    }
    return { kind: 'choice', parts };
  }

  /** Never empty: at its start, even `|` and `)` are plain characters. */
  private sequence(): PatternNode {
    const parts = [this.repeat()];
    while (this.at < this.text.length && this.text[this.at] !== '|' && this.text[this.at] !== ')')
      parts.push(this.repeat());
    return { kind: 'sequence', parts };
  }

  private repeat(): PatternNode {
    let part = this.atom();
    for (let stacked = 0, bounds = this.bounds(); bounds; bounds = this.bounds(), stacked++) {
      if (stacked > 8) throw new Refusal('too many repeats follow each other', 'Keep one of them.');
      if (stacked > 0 && this.text[this.at - 1] === '?' && part.kind === 'repeat' && part.min > 0) {
        this.notice(
          'Firebase has no lazy repeats: this `?` makes the repeat before it optional.',
          'To keep the part optional, group it: `(a+)?`. To require it, as JavaScript does, remove the `?`.',
        );
      }
      part = { kind: 'repeat', part, min: bounds[0], max: bounds[1] };
    }
    return part;
  }

  private bounds(): [number, number] | undefined {
    if (this.take('?')) return [0, 1];
    if (this.take('*')) return [0, Infinity];
    if (this.take('+')) return [1, Infinity];
    if (!this.take('{')) return undefined;
    const [whole, min, comma, max] = /^(\d+)(,?)(\d*)\}/.exec(this.text.slice(this.at)) ?? [];
    if (whole === undefined) {
      const help = 'Counts look like `{3}`, `{3,}` or `{3,8}`, and `\\{` is the character. There is no `\\p{...}`.';
      throw new Refusal('a `{` does not begin a count', help);
    }
    this.at += whole.length;
    const bounds: [number, number] = [Number(min), comma ? Number(max || Infinity) : Number(min)];
    if (bounds[0] > bounds[1]) this.notice(`The count \`{${whole}\` matches nothing.`, 'Put the smaller number first.');
    return bounds;
  }

  private atom(): PatternNode {
    if (this.take('.')) return { kind: 'set', ranges: [], negated: true };
    if (this.take('[')) return this.characterClass();
    if (this.take('(')) return this.group();
    const character = this.text[this.at];
    if (character === '^' || character === '$') {
      const help = `\`^\` may only come first and \`$\` only last, as in \`/^(a|b)$/\`. Write \`\\${character}\` for the character.`;
      throw new Refusal(`\`${character}\` stands inside it`, help);
    }
    if (character === '|') {
      this.notice(
        'Firebase reads the `|` of an empty alternative as a plain character.',
        'Write `(a)?` for an optional part.',
      );
    }
    const ranges = this.shorthand() ?? [range(this.character())];
    return { kind: 'set', ranges, negated: false };
  }

  private group(): PatternNode {
    if (this.take(')')) return { kind: 'sequence', parts: [] };
    if (this.text[this.at] === '?') {
      this.notice(
        'Firebase has no lookaheads or other `(?` groups: it takes the `?` as a plain character.',
        'For `(?:a)` write `(a)`. Make a lookahead a test of its own, joined with `&&`, and negate it for `(?!a)`.',
      );
    }
    if (++this.depth > MAX_NESTING) throw new Refusal('its groups nest too deeply', 'Flatten it.');
    const inner = this.choice();
    this.depth--;
    if (this.take(')')) return inner;
    throw new Refusal(
      'a group is not closed, or ends in an empty alternative',
      'Add the `)`. Write `(a)?` instead of `(a|)`.',
    );
  }

  /** The first character belongs to the class even if it is `]`. */
  private characterClass(): PatternNode {
    const negated = this.take('^');
    const ranges: (readonly [number, number])[] = [];
    do {
      if (this.at >= this.text.length)
        throw new Refusal(
          'a `[` is empty or not closed',
          this.text.includes('\\\\]') ? BACKSLASH_HELP : 'Add the `]`, or write `\\[` for the character.',
        );
      ranges.push(...(this.shorthand() ?? [this.classRange()]));
    } while (!this.take(']'));
    return { kind: 'set', ranges, negated };
  }

  private classRange(): [number, number] {
    // Firebase drops one backslash before it reads a member, so a second one escapes what follows.
    if (this.text.startsWith('\\\\', this.at)) {
      this.at++;
      if (this.text[this.at + 1] !== '\\')
        this.notice('Firebase does not read this `\\\\` as a backslash.', BACKSLASH_HELP);
    }
    const from = this.character();
    if (this.text[this.at + 1] === ']' || !this.take('-')) return range(from);
    const to = this.character();
    if (from > to)
      this.notice(`The range \`${from}-${to}\` matches nothing.`, 'Put the lower character first, or `-` last.');
    return range(from, to);
  }

  private shorthand(): Ranges | undefined {
    const letter = this.text[this.at] === '\\' ? (this.text[this.at + 1] ?? '') : '';
    const ranges = /[dsw]/i.test(letter) ? SHORTHANDS.get(letter.toLowerCase()) : undefined;
    if (!ranges) return undefined;
    this.at += 2;
    return SHORTHANDS.has(letter) ? ranges : complement(ranges);
  }

  private character(): string {
    const escaped = this.take('\\');
    const character = this.text[this.at++];
    if (character === undefined) throw new Refusal('it ends in an empty alternative', 'Write `(a)?` instead of `a|`.');
    if (escaped && /[A-Za-z0-9]/.test(character)) {
      this.notice(
        `Firebase reads \`\\${character}\` as a plain \`${character}\`.`,
        'Only `\\d`, `\\s`, `\\w` and their capitals are special. Find a line break or a tab with a string, as in `.contains("\\n")`.',
      );
    }
    return character;
  }
}

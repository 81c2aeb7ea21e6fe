// Reads JSON in Firebase's dialect, keeping the place of each value.

import { OTHER_RULES, otherProduct } from '../diagnostics/habits';
import { tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault } from '../diagnostics/problem';
import { type Source, type Span, textOf } from '../diagnostics/source';
import { parse } from './json.parser';

export interface JsonString extends Span {
  readonly kind: 'string';
  readonly value: string;
}
export interface JsonScalar extends Span {
  readonly kind: 'scalar';
  readonly value: number | boolean | null;
}
export interface JsonArray extends Span {
  readonly kind: 'array';
  readonly items: readonly Json[];
}
export interface JsonEntry {
  readonly key: JsonString;
  readonly value: Json;
}
export interface JsonObject extends Span {
  readonly kind: 'object';
  readonly entries: readonly JsonEntry[];
}

/** A JSON value that remembers where it stood. */
export type Json = JsonString | JsonScalar | JsonArray | JsonObject;

/** The emulator loads rules 1,000 levels deep. */
const MAX_JSON_DEPTH = 1002;

/** Reads JSON in Firebase's dialect. Throws a FatalFault at the first syntax error. */
export function parseJson(source: Source): { value: Json; comments: readonly Span[] } {
  const build = new JsonBuilder(source);
  return { value: parse(source.text, { grammarSource: source, build }), comments: build.comments };
}

export function plainValue(json: Json): unknown {
  if (json.kind === 'array') return json.items.map(plainValue);
  if (json.kind !== 'object') return json.value;
  return Object.fromEntries(json.entries.map(({ key, value }) => [key.value, plainValue(value)]));
}

/** For each position in a string's value, the offset in the file that it came from. */
export function offsetsIn(string: JsonString): (position: number) => number {
  const raw = textOf(string);
  if (!raw.includes('\\')) return (position) => string.start + 1 + position;
  const offsets = Array.from(raw.matchAll(/\\u.{4}|\\.|./gs), (character) => string.start + character.index);
  return (position) => offsets[position + 1] ?? string.end;
}

/** How to name the character at a syntax error. */
export function describeFound(text: string, offset: number): string {
  const [character] = text.slice(offset, offset + 2);
  if (character === undefined) return 'the text ends';
  if (/[\u2018-\u201f]/.test(character)) return `found the curly quote ${character}`;
  return /[\r\n]/.test(character) ? 'the line ends' : `found \`${character}\``;
}

/** By what stands at a syntax error. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^```/, 'Remove the Markdown fence around the JSON.'],
  [/^(?:NaN|-?Infinity|undefined)\b/, 'JSON has no such value. Write a number or `null`.'],
  [/^(?:path\s+\/|type\s+\w)/, 'This looks like Bolt, which belongs in a `.bolt` file.'],
  [
    /^(?:match\s+\/|allow\s+\w)/,
    'That is Firestore\'s. Here a rule looks like `"posts": { ".read": "auth != null" }`.',
  ],
  [/^(?:['`]|[.$\w]+\s*:|auth\b)/, 'Keys, strings and rules stand in double quotes.'],
];

export class JsonBuilder {
  readonly comments: Span[] = [];
  private depth = 0;

  constructor(private readonly source: Source) {}

  missing(what: string, offset: number): never {
    const { text } = this.source;
    const span = this.source.span(offset, Math.min(offset + 1, text.length));
    const ahead = text.slice(offset, offset + 200);
    if (this.depth === 0 && OTHER_RULES.test(ahead)) {
      const product = otherProduct(text);
      const help = `The Realtime Database has rules of its own. ${product} rules are deployed as they are.`;
      this.refuse(span, `This is a ${product} rules file, not JSON.`, help);
    }
    if (text.trim() === '') this.refuse(span, 'This file is empty.', 'It should hold a JSON object.');
    const message = `This is not valid JSON: ${what} should come here, but ${describeFound(text, offset)}.`;
    return this.refuse(span, message, MISTAKES.find(([pattern]) => pattern.test(ahead))?.[1]);
  }

  enter(offset: number): true {
    if (++this.depth > MAX_JSON_DEPTH) throw new FatalFault(tooDeeplyNested(this.source.span(offset - 1, offset)));
    return true;
  }

  comment(span: Span): null {
    this.comments.push(span);
    return null;
  }

  primitive(value: JsonScalar['value'], span: Span): JsonScalar {
    return { kind: 'scalar', value, ...span };
  }

  object(entries: JsonEntry[], span: Span): JsonObject {
    this.depth--;
    return { kind: 'object', entries, ...span };
  }

  array(items: Json[], span: Span): JsonArray {
    this.depth--;
    return { kind: 'array', items, ...span };
  }

  string(closed: boolean, span: Span): JsonString {
    if (!closed) this.refuse(this.source.span(span.start, span.start + 1), 'This string is never closed.');
    const value = textOf(span)
      .slice(1, -1)
      .replace(/\\(?:u[0-9a-fA-F]{4}|.)/gs, (sequence: string, position: number): string => {
        if (sequence.length > 2 || '"\\/bfnrt'.includes(sequence.charAt(1))) return JSON.parse(`"${sequence}"`);
        const start = span.start + 1 + position;
        const help = 'Double the backslash: a pattern such as `\\d` is written `\\\\d` inside a JSON string.';
        return this.refuse(this.source.span(start, start + 2), 'JSON has no such escape.', help);
      });
    return { kind: 'string', value, ...span };
  }

  private refuse(
    span: Span,
    message: string,
    help = 'Look for a missing comma, bracket or straight double quote.',
  ): never {
    throw new FatalFault({ code: 'syntax', span, message, help });
  }
}

// Values that a person would have put in an example.

import type { JsonObject } from '../../diagnostics/example';
import { type PatternNode, parsePattern, type Ranges } from '../../rules/pattern';
import { UID_CLAIMS } from '../../rules/recognise';
import { RULE_KINDS, type RuleNode, someNode } from '../../rules/tree';
import type { Primitive } from '../../rules/value-type';

export const VICTIM = 'bob';
export const PEOPLE = ['ann', VICTIM, 'cy', 'di', 'eve', 'flo'];

export const NAMES_A_PERSON =
  /^(?:u|uid|who|me|by|from|to|host(?:id)?)$|[a-z]By$|user|uid|owner|author|member|admin|sender|creator|player|friend/i;
const NAMES_A_TIME = /^(?:at|ts)$|[a-z]At$|_at$|[Tt]ime|[Dd]ate|^created|^updated|[Ee]xpir/;

const callers = new WeakMap<RuleNode, JsonObject & { readonly uid: string }>();

/** A user whom the rules do not name. The token repeats the uid only where they look for that. */
export function callerIn(rules: RuleNode): JsonObject & { readonly uid: string } {
  const known = callers.get(rules);
  if (known) return known;
  const isUsed = (word: RegExp): boolean =>
    someNode(rules, (node) =>
      [...node.children.keys(), ...RULE_KINDS.map((kind) => node[kind]?.text ?? '')].some((text) => word.test(text)),
    );
  const uid = PEOPLE.find((name) => name !== VICTIM && !isUsed(new RegExp(`\\b${name}\\b`))) ?? 'stranger';
  const repeats = UID_CLAIMS.filter((claim) => isUsed(new RegExp(`token\\W+${claim}\\b`))).map((claim) => [claim, uid]);
  const caller = { uid, ...(repeats.length > 0 && { token: Object.fromEntries(repeats) }) };
  callers.set(rules, caller);
  return caller;
}

export type Kind = 'string' | 'number' | 'boolean';

/** What numbered keys under a wildcard begin with: `post` for `$postId`. */
export function stemOf(wildcard: string): string {
  const stem = wildcard
    .replace(/^\$|[_-]?(?:id|key)$/gi, '')
    .replace(/\W/g, '')
    .toLowerCase();
  return /^(?:key\d*|other|.?)$/.test(stem) ? 'key' : stem;
}

export function keyFor(wildcard: string, taken: readonly string[]): string {
  const numbered = [...taken, ''].map((_, position) => `${stemOf(wildcard)}${position + 1}`);
  const names = NAMES_A_PERSON.test(wildcard.slice(1)) ? [...PEOPLE.slice(1), ...numbered] : numbered;
  return names.find((name) => !taken.includes(name)) ?? 'key';
}

/** For the field of that name, in a record that `person` made. */
export function valueFor(field: string, person: string, now: number, kind?: Kind): NonNullable<Primitive> {
  if (kind === 'boolean') return false;
  if (kind !== 'string' && NAMES_A_TIME.test(field)) return now;
  if (kind === 'number') return 1;
  if (/mail/i.test(field)) return `${person}@example.com`;
  return NAMES_A_PERSON.test(field) && !/name$/i.test(field) ? person : 'text';
}

/** Values of the same kind that differ from it. */
export function otherThan(value: unknown, caller: string): NonNullable<Primitive>[] {
  if (typeof value === 'number') return [value + 1, value - 1];
  if (typeof value === 'boolean') return [!value];
  if (typeof value !== 'string') return ['text'];
  return [
    PEOPLE.includes(value) ? (value === caller ? VICTIM : caller) : 'other text',
    `a${value}`,
    `${value.slice(0, -1)}b`,
  ];
}

const PLAIN_CHARACTERS = Array.from('abcA1 -_', (character) => character.charCodeAt(0));

function characterIn(ranges: Ranges, negated: boolean): string {
  const fits = (code: number): boolean => ranges.some(([from, to]) => from <= code && code <= to) !== negated;
  return String.fromCharCode(PLAIN_CHARACTERS.find(fits) ?? ranges[0]?.[0] ?? 0x61);
}

function textIn(node: PatternNode, repeats: number, option: number): string {
  if (node.kind === 'set') return characterIn(node.ranges, node.negated);
  if (node.kind === 'repeat')
    return textIn(node.part, repeats, option).repeat(Math.min(node.max, Math.max(node.min, repeats)));
  const parts = node.kind === 'choice' ? node.parts.slice(option % node.parts.length).slice(0, 1) : node.parts;
  return parts.map((part) => textIn(part, repeats, option)).join('');
}

/** A few texts that the pattern is likely to match, the shortest first. */
export function textsMatching(body: string, flags: string): string[] {
  const parsed = parsePattern(body, flags);
  if (!('tree' in parsed)) return [];
  return [...new Set([0, 3, 8, 24].map((repeats, option) => textIn(parsed.tree, repeats, option)))];
}

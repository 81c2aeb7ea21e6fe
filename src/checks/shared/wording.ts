// Where a finding stands, and help in the language that the rules were written in.

import type { Note } from '../../diagnostics/problem';
import { contains, type Span } from '../../diagnostics/source';
import type { Site } from '../../rules/site';
import type { Rule, RuleNode } from '../../rules/tree';
import { looksLikeJson } from '../../syntax/parse';

export interface Placed {
  readonly span: Span;
  readonly notes: Note[];
}

export function isInJson(root: RuleNode): boolean {
  return looksLikeJson(root.origin.source.text);
}

export function inOwnWords({ root }: Site, bolt: string, json: string): string {
  return isInJson(root) ? json : bolt;
}

export function isOnSameLine(a: Span, b: Span): boolean {
  return a.source === b.source && a.source.position(a.start).line === b.source.position(b.start).line;
}

/** A finding at a statement shows its condition too, if that is on another line. */
export function withCondition(span: Span, condition: Span | undefined): Placed {
  const isElsewhere = condition && !isOnSameLine(span, condition);
  return { span, notes: isElsewhere ? [{ message: 'the condition is here', span: condition }] : [] };
}

/** A finding about one expression stands at it, unless that lies in a function, which is only wrong where it is used. */
export function pointInto({ origins }: Rule, part: Span): Placed {
  return origins.some((statement) => contains(statement, part))
    ? { span: part, notes: [] }
    : withCondition(origins[0], part);
}

/** For a key that only looks like a wildcard. */
export function noWildcard(
  { path, node: { origin } }: Site,
  isJson: boolean,
): { span: Span; message: string; help: string } {
  const key = path.at(-1) ?? '';
  const name = /[A-Za-z_]\w*/.exec(key)?.[0] ?? 'key';
  return {
    span: isJson ? origin.source.span(origin.start, origin.start + key.length + 2) : origin,
    message: `\`${key}\` is not a wildcard: it matches only a key that is spelt just so.`,
    help: `To match any key, write \`${isJson ? `$${name}` : `{${name}}`}\`.`,
  };
}

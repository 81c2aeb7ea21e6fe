// Finds the lines of source behind a rule that changed.

import type { Source, Span } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { type SharedPlace, type Side, withoutNames } from '../rules/side-by-side';
import type { RuleKind, RuleNode } from '../rules/tree';
import { subconditions } from '../simulate/conditions';

export interface Line {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

export interface ChangedLines {
  readonly before: readonly Line[];
  readonly after: readonly Line[];
  /** The same for all the rules that one edit changes. */
  readonly cause: string;
}

const MOST_LINES = 6;

interface Condition {
  readonly text: string;
  readonly span: Span;
  /** The property, if the condition is that it must be there. */
  readonly required?: string;
}

/** What one side has to say about a rule. */
interface Version {
  readonly node: RuleNode | undefined;
  readonly conditions: readonly Condition[];
  readonly spans: readonly Span[];
  readonly sources: readonly Source[];
}

function simplestConditions(expr: Expr): Expr[] {
  const parts = subconditions(expr);
  return parts.length > 0 ? parts.flatMap(simplestConditions) : [expr];
}

function conditionsOf(kind: RuleKind, place: SharedPlace, side: Side): Condition[] {
  const rule = side.node?.[kind];
  const conditions = (rule ? simplestConditions(rule.written) : []).flatMap((expr): Condition[] => {
    const describe = (part: Expr): Condition => ({
      text: printExpression(withoutNames(part, place, side)),
      span: part.origin,
    });
    // Each required property has a line of its own.
    const [names] = expr.kind === 'call' ? expr.args : [];
    if (names?.kind !== 'list') return [describe(expr)];
    return names.items.map((name) =>
      name.kind === 'literal' ? { ...describe(name), required: String(name.value) } : describe(name),
    );
  });
  // A required property says this already, so compiled rules leave it out.
  const isObject = conditions.some(({ required }) => required !== undefined);
  return conditions.filter(({ text }) => !isObject || text !== 'newData.hasChildren()');
}

function versionOf(kind: RuleKind, place: SharedPlace, side: Side): Version {
  const { node } = side;
  const conditions = conditionsOf(kind, place, side);
  const spans = [
    ...(node?.[kind]?.origins ?? []),
    ...conditions.map(({ span }) => span),
    ...(node ? [node.origin] : []),
  ];
  const sources = new Set([...spans.map(({ source }) => source), ...sourcesAbove(place, side)]);
  return { node, conditions, spans, sources: [...sources] };
}

/** Where a side has no node, its ancestors still tell which files it has. */
function sourcesAbove(place: SharedPlace, side: Side): Source[] {
  const { parent } = place;
  if (!parent) return [];
  const above = side === place.first ? parent.first : parent.second;
  return [...(above.node ? [above.node.origin.source] : []), ...sourcesAbove(parent, above)];
}

function onlyIn({ conditions }: Version, other: Version): Condition[] {
  const known = new Set(other.conditions.map(({ text }) => text));
  return conditions.filter(({ text }) => !known.has(text));
}

/** The lines behind a rule that the other side lacks. */
function editedLines(own: Version, other: Version): Line[] {
  const copies = ({ sources }: Version, text: string): number =>
    sources.reduce((sum, source) => sum + (lineCounts(source).get(text) ?? 0), 0);
  const isNew = ({ text }: Line): boolean => copies(other, text) === 0;
  const isExtra = ({ text }: Line): boolean => copies(own, text) > copies(other, text);
  const differing = onlyIn(own, other).map(({ span }) => span);
  const madeOptional = onlyIn(other, own).flatMap(({ required }) =>
    required === undefined ? [] : (own.node?.children.get(required)?.origin ?? []),
  );
  // The best guess first.
  const guesses = [
    () => linesOf(differing).filter(isNew),
    () => constantsIn(differing).filter(isNew),
    () => linesOf(differing).filter(isExtra),
    () => linesOf(madeOptional).filter(isNew),
    () => linesOf(own.spans).filter(isNew),
    () => linesOf(own.spans).filter(isExtra),
  ];
  return guesses.reduce((lines: Line[], guess) => (lines.length > 0 ? lines : guess()), []);
}

function linesBy(
  find: (own: Version, other: Version) => Line[],
  kind: RuleKind,
  place: SharedPlace,
): ChangedLines | undefined {
  const [first, second] = [versionOf(kind, place, place.first), versionOf(kind, place, place.second)];
  const [before, after] = [find(first, second).slice(0, MOST_LINES), find(second, first).slice(0, MOST_LINES)];
  return before.length + after.length > 0 ? { before, after, cause: JSON.stringify([before, after]) } : undefined;
}

/** A type that nobody edited changes the rules below the line that puts it to use. */
function editAtOrAbove(kind: RuleKind, place: SharedPlace): ChangedLines | undefined {
  return (
    linesBy(editedLines, kind, place) ??
    (kind === 'validate' && place.parent ? editAtOrAbove(kind, place.parent) : undefined)
  );
}

export function changedLines(kind: RuleKind, place: SharedPlace): ChangedLines {
  const movedLines = (own: Version, other: Version): Line[] => linesOf(onlyIn(own, other).map(({ span }) => span));
  return (
    editAtOrAbove(kind, place) ??
    linesBy(movedLines, kind, place) ?? { before: [], after: [], cause: JSON.stringify([kind, place.keys]) }
  );
}

const countsBySource = new WeakMap<Source, Map<string, number>>();

/** How often each line occurs, its indentation aside. */
function lineCounts(source: Source): Map<string, number> {
  const known = countsBySource.get(source);
  if (known) return known;
  const counts = new Map<string, number>();
  for (const line of source.text.split(/\r\n?|\n/)) counts.set(line.trim(), (counts.get(line.trim()) ?? 0) + 1);
  countsBySource.set(source, counts);
  return counts;
}

const LONGEST_LINE = 200;

function linesOf(spans: readonly Span[]): Line[] {
  const lines = new Map<string, Line>();
  for (const { source, start, end } of spans) {
    const [first, last] = [source.position(start).line, source.position(end).line];
    for (let line = first; line <= Math.min(last, first + MOST_LINES); line++) {
      const whole = source.line(line).trim();
      // A file that is all on one line is shown by the part that matters.
      const text =
        whole.length > LONGEST_LINE && first === last ? source.text.slice(start, end).slice(0, LONGEST_LINE) : whole;
      lines.set(`${source.name} ${line} ${text}`, { file: source.name, line, text });
    }
  }
  return [...lines.values()].sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
}

function constantsIn(spans: readonly Span[]): Line[] {
  return spans.flatMap(({ source, start, end }) => {
    const words = new Set(source.text.slice(start, end).split(/[^\w$]+/));
    const declared = Array.from(source.text.matchAll(/\bconst\s+([\w$]+)/g)).filter(([, name = '']) => words.has(name));
    return linesOf(declared.map(({ index }) => source.span(index)));
  });
}

// Finds the edited lines of source that make one request come out differently.

import { inOrder, type Line, linesOf } from '../diagnostics/lines';
import { type Source, type Span, textOf } from '../diagnostics/source';
import { ancestorsOf } from '../rules/site';
import { nodeFor, type RuleNode } from '../rules/tree';
import { eachWithin } from '../rules/walk';
import { type Condition, causesIn, deciding, mostAlike, onlyIn, type Run, type Version, versionOf } from './conditions';
import { definitionsIn } from './definitions';

export interface ChangedLines {
  readonly before: readonly Line[];
  readonly after: readonly Line[];
}

const MOST_LINES = 6;

/** Where a condition and its parts are written, and the calls that lead to it. */
function spansOf({ expr, calls }: Condition): Span[] {
  const spans = [...calls];
  eachWithin(expr, ({ origin }) => spans.push(origin));
  return spans;
}

/** A call that reads as before is no cause, although its line may have another edit. */
function withoutKeptCalls(conditions: readonly Condition[], other: Version): Span[] {
  const kept = new Set(other.conditions.flatMap(({ calls }) => calls.map(textOf)));
  return conditions.flatMap((each) =>
    spansOf({ ...each, calls: each.calls.filter((call) => !kept.has(textOf(call))) }),
  );
}

function everySpanOf({ site: { node, parent, path }, kind, conditions }: Version): Span[] {
  const isDeclared = !parent || nodeFor(parent.node, path.at(-1) ?? '') === node;
  return isDeclared ? [...(node[kind]?.origins ?? []), ...conditions.flatMap(spansOf), startOf(node)] : [];
}

function startOf({ origin: { source, start } }: RuleNode): Span {
  return source.span(start);
}

/** Where a side has no rule, the places above still tell which files it has. */
function sourcesOf(version: Version): Source[] {
  const above = ancestorsOf(version.site).map(({ node }) => node.origin);
  return [...new Set([...everySpanOf(version), ...above].map(({ source }) => source))];
}

function isLackedBy(version: Version): (line: Line) => boolean {
  const texts = new Set(linesOf(everySpanOf(version)).map(({ text }) => text));
  return ({ text }) => !texts.has(text);
}

/** The lines of the spans that the other side lacks at this place, or else those of which it has fewer copies. */
function edited(spans: readonly Span[], own: Version, other: Version): Line[] {
  const [ours, theirs] = [sourcesOf(own), sourcesOf(other)];
  const copies = (sources: readonly Source[], { text }: Line): number =>
    sources.reduce((sum, source) => sum + (lineCounts(source).get(text) ?? 0), 0);
  const lines = linesOf([...spans, ...definitionsIn(spans, ours)]);
  const commoner = lines.filter((line) => copies(ours, line) > copies(theirs, line) || copies(theirs, line) === 0);
  const isLacked = isLackedBy(other);
  const fresh = commoner.filter((line) => copies(theirs, line) === 0 || isLacked(line));
  return fresh.length > 0 ? fresh : commoner;
}

function both<Side extends Version>(
  before: Side,
  after: Side,
  find: (own: Side, other: Side) => Line[],
): ChangedLines | undefined {
  const [old, fresh] = [find(before, after), find(after, before)];
  return old.length + fresh.length > 0 ? { before: old, after: fresh } : undefined;
}

/** A line that was rewritten with other words is still known by what it declares, such as `delete()`. */
function counterpartOf({ text }: Line, candidates: readonly Line[]): Line | undefined {
  const [head] = /^\w+\(\)\s*\{|^"\.\w+"/.exec(text) ?? [];
  return (
    mostAlike(text, candidates, (line) => line.text) ?? candidates.find((line) => head && line.text.startsWith(head))
  );
}

/** A line that only gains or loses a condition is a cause on one side. This adds the same line of the other. */
function withCounterparts(lines: ChangedLines, before: Version, after: Version): ChangedLines {
  const completed = (
    found: readonly Line[],
    theirs: readonly Line[],
    own: Version,
    other: Version,
  ): readonly Line[] => {
    if (found.length > 0) return found.slice(0, MOST_LINES);
    const children = [...own.site.node.children.values()].map(startOf);
    const changed = edited([...everySpanOf(own), ...children], own, other);
    // The line may have come from another place, which has lost it.
    const candidates = changed.length > 0 ? changed : linesOf(everySpanOf(own)).filter(isLackedBy(other));
    return [...new Set(theirs.slice(0, MOST_LINES).flatMap((line) => counterpartOf(line, candidates) ?? []))];
  };
  return {
    before: completed(lines.before, lines.after, before, after),
    after: completed(lines.after, lines.before, after, before),
  };
}

/** A type that nobody edited changes the rules below the line that puts it to use. */
function editAtOrAbove(before: Version, after: Version): ChangedLines | undefined {
  const [old, fresh] = [before.site.parent, after.site.parent];
  const here = both(before, after, (own, other) => edited(everySpanOf(own), own, other));
  return (
    here ??
    (before.kind === 'validate' && old && fresh
      ? editAtOrAbove(versionOf(old, 'validate'), versionOf(fresh, 'validate'))
      : undefined)
  );
}

/** The best guess comes first. */
export function changedLines(before: Run, after: Run): ChangedLines {
  const lines =
    both(before, after, (own, other) => edited(withoutKeptCalls(causesIn(own, other), other), own, other)) ??
    both(before, after, (own, other) => edited(causesIn(own, other).flatMap(spansOf), own, other)) ??
    // The conditions are the same, and are joined in another way.
    both(before, after, (own, other) => edited(deciding(own).flatMap(spansOf), own, other)) ??
    editAtOrAbove(before, after) ??
    // The lines are the same, and have moved.
    both(before, after, (own, other) => linesOf(onlyIn(own, other).map(({ expr }) => expr.origin)));
  return withCounterparts(lines ?? { before: [], after: [] }, before, after);
}

export function allLines(changes: readonly ChangedLines[]): ChangedLines {
  return {
    before: inOrder(changes.flatMap(({ before }) => before)),
    after: inOrder(changes.flatMap(({ after }) => after)),
  };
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

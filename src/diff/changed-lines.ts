// Finds the lines of source behind a rule that changed.

import type { Source, Span } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { type SharedPlace, type Side, withoutNames } from '../rules/side-by-side';
import type { RuleKind } from '../rules/tree';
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
}

function simplestConditions(expr: Expr): Expr[] {
  const parts = subconditions(expr);
  return parts.length > 0 ? parts.flatMap(simplestConditions) : [expr];
}

function conditionsOf(kind: RuleKind, place: SharedPlace, side: Side): Condition[] {
  const rule = side.node?.[kind];
  return (rule ? simplestConditions(rule.written) : []).flatMap((expr) => {
    // Each required property has a line of its own.
    const [names] = expr.kind === 'call' && expr.origin.implied ? expr.args : [];
    const parts = names?.kind === 'list' ? names.items : [expr];
    return parts.map((part) => ({ text: printExpression(withoutNames(part, place, side)), span: part.origin }));
  });
}

export function changedLines(kind: RuleKind, place: SharedPlace): ChangedLines {
  const sides = [place.first, place.second].map((side) => {
    const conditions = conditionsOf(kind, place, side);
    const spans = [...(side.node?.[kind]?.origins ?? []), ...conditions.map(({ span }) => span)];
    return {
      conditions,
      spans,
      sources: new Set([...spans, ...(side.node ? [side.node.origin] : [])].map(({ source }) => source)),
    };
  });
  const [before = [], after = []] = sides.map(({ conditions, spans }, position) => {
    const other = sides[1 - position];
    const known = new Set(other?.conditions.map(({ text }) => text));
    const isNew = ({ text }: Line): boolean => ![...(other?.sources ?? [])].some((source) => linesIn(source).has(text));
    const differing = conditions.filter(({ text }) => !known.has(text)).map(({ span }) => span);
    // The best guess first: a condition that differs, a constant that it uses, or else any line of the rule that is new.
    const guesses = [linesOf(differing), constantsIn(differing), linesOf(spans)].map((lines) => lines.filter(isNew));
    return (guesses.find((lines) => lines.length > 0) ?? linesOf(differing)).slice(0, MOST_LINES);
  });
  const cause = before.length + after.length > 0 ? JSON.stringify([before, after]) : JSON.stringify([kind, place.keys]);
  return { before, after, cause };
}

const trimmedLines = new WeakMap<Source, Map<string, number>>();

/** The number of each line, by its text. */
function linesIn(source: Source): Map<string, number> {
  const lines =
    trimmedLines.get(source) ??
    new Map(source.text.split(/\r\n?|\n/).map((text, position) => [text.trim(), position + 1]));
  trimmedLines.set(source, lines);
  return lines;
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

// Prints problems as text with excerpts, as JSON, or as annotations for GitHub.

import stringWidth from 'string-width';
import { toDiagnostic } from './diagnostic';
import { passagesOf, sourcesOf } from './edits';
import { describeExample } from './example';
import type { Edit, Problem } from './problem';
import { fileAndLine, type Source, type Span } from './source';
import { type Palette, PLAIN, printable } from './terminal';

const EXCERPT_WIDTH = 120;
/** One cause may have dozens of places. Beyond this, a note is one line. */
const MOST_EXCERPTS = 4;

export function renderText(problems: readonly Problem[], palette: Palette = PLAIN): string {
  return problems.map((problem) => renderProblem(problem, palette)).join('\n');
}

function renderProblem(
  { severity, code, span, message, help, notes = [], example, fix, mayHaveFix }: Problem,
  palette: Palette,
): string {
  const lines = [
    `${palette.strong(`${fileAndLine(span)}:`)} ${palette[severity](`${severity}[${code}]:`)} ${printable(message)}`,
    ...excerpt(span, palette[severity]),
    ...notes.flatMap((note, position) => [
      `  ${palette.note('note:')} ${printable(note.message)} (${fileAndLine(note.span)})`,
      ...(position < MOST_EXCERPTS ? excerpt(note.span, palette.note) : []),
    ]),
    ...(example
      ? [`  ${palette.note('example:')}`, ...describeExample(example).map((line) => `    ${printable(line)}`)]
      : []),
    `  ${palette.note('help:')} ${printable(help)}`,
    ...(fix ? [`  ${palette.note('fix:')}`, ...changedLines(fix.edits, span.source, palette)] : []),
    ...(mayHaveFix ? [`  ${palette.note('fix:')} There may be one. --fix tries to prove it.`] : []),
  ];
  return `${lines.join('\n')}\n`;
}

function excerpt({ source, start, end }: Span, paint: (text: string) => string): string[] {
  const { line, column } = source.position(start);
  const text = source.line(line);
  const from = text.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
  const to = Math.min(text.length, from + EXCERPT_WIDTH);
  const before = (from > 0 ? '...' : '') + printable(text.slice(from, column - 1));
  const marked = printable(text.slice(column - 1, Math.min(to, column - 1 + end - start)));
  const shown = `${before}${printable(text.slice(column - 1, to))}${to < text.length ? '...' : ''}`;
  const gutter = String(line).padStart(4);
  const marker = ' '.repeat(widthOf(before)) + paint('^'.repeat(Math.max(1, widthOf(marked))));
  return [`${gutter} | ${shown}`.trimEnd(), `${' '.repeat(gutter.length)} | ${marker}`];
}

/** A file is named only if it is not the one that the finding stands in. */
function changedLines(edits: readonly Edit[], home: Source, palette: Palette): string[] {
  return sourcesOf(edits).flatMap((source) => [
    ...(source === home ? [] : [`    in ${printable(source.name)}`]),
    ...passagesOf(source, edits, EXCERPT_WIDTH).flatMap(({ line, before, after }) => {
      const marked = (text: string, mark: string): string[] =>
        text.split(/\r\n?|\n/).map((each, at) => `${String(line + at).padStart(4)} ${mark} ${printable(each)}`);
      return [...marked(before, '-').map(palette.error), ...marked(after, '+').map(palette.success)];
    }),
  ]);
}

/** Terminal columns. The library is slow to start, and counts a column for two characters that take none. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text.replace(/[\u200b\ufeff]/g, ''));
}

export function renderJson(problems: readonly Problem[]): string {
  return `${JSON.stringify(problems.map(toDiagnostic), null, 2)}\n`;
}

export const escapeGithubData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
export const escapeGithubProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations on the source. */
export function renderGithub(problems: readonly Problem[]): string {
  return problems
    .map(toDiagnostic)
    .map(({ severity, code, file, line, column, endLine, endColumn, message, help, notes, example }) => {
      const place = `file=${escapeGithubProperty(file)},line=${line},col=${column},endLine=${endLine},endColumn=${endColumn}`;
      const noted = notes.map((note) => `note: ${note.message} (${note.file}:${note.line}:${note.column})`);
      return `::${severity === 'advice' ? 'notice' : severity} ${place},title=${code}::${escapeGithubData([message, ...noted, ...(example ? describeExample(example).map((line) => `example: ${line}`) : []), `help: ${help}`].join('\n'))}\n`;
    })
    .join('');
}

// Lays the table of access out for a terminal.

import stringWidth from 'string-width';
import { printable } from '../../diagnostics/terminal';
import { ACCESSES, type Cell, type Quoted, type Row } from './table';

const WORDS = {
  anyone: 'anyone',
  'signed-in': 'any signed-in user',
  nobody: 'nobody',
  'with-parent': 'only with its parent',
} as const;
const HEADINGS = ['Place', 'Read', 'Create', 'Update', 'Delete'];
const GAP = '  ';
const NARROWEST = 18;

/** Conditions from below stand in the rows below, where their names mean something. */
function describe(cell: Cell, place: string): string {
  if (!('conditions' in cell)) return WORDS[cell.who];
  const isBelow = (quoted: Quoted): boolean => quoted.place.length > place.length;
  const texts = (quotes: readonly Quoted[]): string[] => [...new Set(quotes.map(({ text }) => text))];
  const own = texts(cell.conditions.filter((quoted) => !isBelow(quoted))).join(' || ');
  const grants = [own, cell.conditions.some(isBelow) ? 'as granted below' : ''].filter(Boolean).join(', or ');
  const limits = cell.validation.length > 0 ? `, subject to ${texts(cell.validation).join(' and ')}` : '';
  return `${cell.who === 'undecided' ? 'undecided: ' : ''}${grants}${limits}`;
}

/** Breaks at spaces, and a word that is too long after its punctuation. */
function wrap(text: string, width: number): string[] {
  const words = text.split(/(?<= )/).flatMap((word) => (stringWidth(word) > width ? word.split(/(?<=[./([])/) : word));
  const lines: string[] = [];
  let line = '';
  for (const word of words) {
    if (line !== '' && stringWidth((line + word).trimEnd()) > width) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += word;
  }
  return [...lines, line];
}

export function printTable(rows: readonly Row[], width: number): string {
  const body = rows
    .filter(({ repeatsParent }) => !repeatsParent)
    .map((row) => [row.place, ...ACCESSES.map((access) => describe(row[access], row.place))].map(printable));
  const widest = (table: readonly string[][]): number[] =>
    HEADINGS.map((_, column) => table.reduce((most, cells) => Math.max(most, stringWidth(cells[column] ?? '')), 0));
  const limits = widest([HEADINGS, ...body]);
  const room = width - GAP.length * (HEADINGS.length - 1);
  const total = (cap: number): number => limits.reduce((sum, limit) => sum + Math.min(limit, cap), 0);
  let cap = width;
  while (cap > NARROWEST && total(cap) > room) cap--;
  const lines = [HEADINGS, ...body].flatMap((cells) => {
    const wrapped = cells.map((cell) => wrap(cell, cap));
    const height = Math.max(...wrapped.map(({ length }) => length));
    // The rest of a long place is indented, so that it does not look like a new row.
    return Array.from({ length: height }, (_, line) =>
      wrapped.map((parts, column) => (column === 0 && line > 0 ? ' ' : '') + (parts[line] ?? '')),
    );
  });
  const widths = widest(lines);
  const pad = (text: string, column: number): string => text + ' '.repeat((widths[column] ?? 0) - stringWidth(text));
  return lines.map((cells) => `${cells.map(pad).join(GAP).trimEnd()}\n`).join('');
}

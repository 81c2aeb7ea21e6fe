import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { printTable } from '../../src/access/table/print';
import { accessTable } from '../../src/access/table/table';
import { loadProver } from '../../src/cli/proving';
import { treeOf } from '../support/prover';

const tableOf = async (rules) => accessTable(treeOf(rules), await loadProver(), 1_700_000_000_000);
const texts = (quotes) => quotes.map(({ text }) => text).join(' | ');
const said = (cell) =>
  cell.who === 'condition' ? [texts(cell.conditions), texts(cell.validation)].filter(Boolean).join(' if ') : cell.who;

const USER = 'isUser(uid) { auth.uid == uid }\n';
const RECORD = `path /a is { x: String, y?: String, z: String { validate() { prior(this) == null || this == prior(this) } } }
  { write() { auth != null } }`;

// biome-ignore format: one case to a line
test.each([
  ['path /a { read() { true } write() { true } }', '/a', ['anyone', 'anyone', 'anyone', 'anyone']],
  ['path /a { read() { root.open == true } }', '/a', ['root.open == true', 'nobody', 'nobody', 'nobody']],
  ['path /a { read() { auth != null || root.open == true } }', '/a', ['auth != null | root.open == true', 'nobody', 'nobody', 'nobody']],
  ['path /a { read() { auth != null } /b { read() { false } } }', '/a/b', ['signed-in', 'nobody', 'nobody', 'nobody']],
  ['path /a/{id} { read() { true } create() { true } }', '/a', ['nobody', 'anyone', 'anyone', 'nobody']],
  [`${USER}path /a/{id} { create() { isUser(id) } delete() { isUser("ann") } }`, '/a/$id', ['nobody', 'isUser(id)', 'nobody', 'isUser("ann")']],
  [`${USER}path /a/{id} { write() { prior(this) == null && isUser(id) || this == null && isUser("ann") } }`, '/a/$id', ['nobody', 'prior(this) == null && isUser(id)', 'nobody', 'this == null && isUser("ann")']],
  [`${USER}path /a/{id} { write() { true } validate() { isUser(id) } }`, '/a/$id', ['nobody', 'true if isUser(id)', 'true if isUser(id)', 'anyone']],
  ['path /a { write() { true } validate() { false } }', '/a', ['nobody', 'nobody', 'nobody', 'anyone']],
  [RECORD, '/a/x', ['nobody', 'with-parent', 'signed-in', 'with-parent']],
  [RECORD, '/a/y', ['nobody', 'signed-in', 'signed-in', 'signed-in']],
  [RECORD, '/a/z', ['nobody', 'with-parent', 'nobody', 'with-parent']],
  [{ rules: { $id: { '.write': 'auth.uid == $id && (!data.exists() || !newData.exists())' } } }, '/$id', ['nobody', 'auth.uid == $id && !data.exists()', 'nobody', 'auth.uid == $id && !newData.exists()']],
])('%j at %s', async (rules, place, expected) => {
  const row = (await tableOf(rules)).find((each) => each.place === place);
  expect([row.read, row.create, row.update, row.delete].map(said)).toEqual(expected);
});

test('only the fields that differ from their record are printed', async () => {
  expect(printTable(await tableOf(RECORD), 120).match(/^\/\S*/gm)).toEqual(['/', '/a', '/a/z']);
});

test('columns line up after wide characters', async () => {
  const lines = printTable(await tableOf({ rules: { 日本語の鍵: { '.read': true } } }), 120)
    .trimEnd()
    .split('\n');
  expect(lines.map((line) => stringWidth(line.split(/Read|nobody|anyone/)[0]))).toEqual([13, 13, 13]);
});

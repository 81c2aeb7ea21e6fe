import { expect, test } from 'vitest';
import { compile } from '../../src/index';

const CLEAN = '// Größe\ntype Maß { größe: String }\npath /café is Maß {\n  read() { auth.uid == "€" }\n}\n';
const EXPECTED = compile(CLEAN).rules;
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['one in the middle', Buffer.from(CLEAN.replace('path', '\ufeffpath'))],
  ['UTF-16 from PowerShell', utf16(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 with no mark', utf16(CLEAN)],
  ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['CR line ends', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
  ['tabs', Buffer.from(CLEAN.replaceAll(' ', '\t'))],
  ['no-break spaces', Buffer.from(CLEAN.replaceAll(' ', '\u00a0'))],
])('a file with %s gives the clean output', (_title, bytes) => {
  expect(EXPECTED.rules.café.größe).toBeDefined();
  expect(compile(bytes)).toEqual({ rules: EXPECTED, diagnostics: [] });
});

test('Windows-1252 is read with a warning, even when pasted into UTF-8', () => {
  const [head, tail] = [CLEAN.slice(0, CLEAN.indexOf('path')), CLEAN.slice(CLEAN.indexOf('path'))];
  for (const [bytes, line] of [
    [windows1252(CLEAN), 1],
    [Buffer.concat([Buffer.from(head), windows1252(tail)]), 3],
  ]) {
    expect(compile(bytes)).toMatchObject({
      rules: EXPECTED,
      diagnostics: [{ severity: 'warning', code: 'encoding', line }],
    });
  }
});

test.each([
  ['UTF-16 that is cut short', utf16(`\ufeff${CLEAN}`).subarray(0, -1)],
  ['UTF-8 followed by UTF-16', Buffer.concat([Buffer.from(CLEAN), utf16(CLEAN)])],
  ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x70, 0, 0, 0])],
])('%s is refused', (_title, bytes) => {
  expect(compile(bytes)).toMatchObject({ diagnostics: [{ severity: 'error', code: 'encoding' }] });
});

test('lines are counted alike for every line end', () => {
  const lines = ['\n', '\r\n', '\r'].map((end) => compile(`// one${end}${end}path /a is Nope;`).diagnostics[0].line);
  expect(lines).toEqual([3, 3, 3]);
});

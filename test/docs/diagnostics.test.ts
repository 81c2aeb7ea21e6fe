import { expect, test } from 'vitest';
import { CODES } from '../../src/diagnostics/codes';
import { scratch } from '../support/command';
import { blocksIn, sectionsOf } from './blocks';

const SECTIONS = sectionsOf('docs/diagnostics.md', '###');
const FILES = { 'users.bolt': 'path /users is String[];', 'news.bolt': 'path /news { read() { true } }' };

test('every code has a section', () => {
  expect([...SECTIONS.keys()]).toEqual(CODES);
});

// The examples for `encoding` and `stale-output` are commands, which examples.test.ts runs.
const IN_FILES = CODES.filter((code) => code !== 'encoding' && code !== 'stale-output');

test.each(IN_FILES)('the example for %s gives it, and the fix does not', (code) => {
  const section = SECTIONS.get(code);
  const [wrong, right] = blocksIn(section).map(({ language, code: text }) => {
    const name = `example.${language}`;
    return scratch({ ...FILES, [name]: text }).run(
      code === 'invalid-test' ? ['test', 'news.bolt', name] : ['check', name],
    );
  });
  const severity = /\n\n(Error|Warning|Advice)/.exec(section)[1].toLowerCase();
  expect(wrong.stderr.match(/(?:error|warning|advice)\[.*?\]/g)).toEqual([`${severity}[${code}]`]);
  expect(wrong.stderr).toMatchSnapshot();
  expect(right).toMatchObject({ status: 0, stderr: code.endsWith('-promise') ? '1 of 1 promise proved.\n' : '' });
});

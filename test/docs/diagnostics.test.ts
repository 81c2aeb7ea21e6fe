import { expect, test } from 'vitest';
import { CHECKS } from '../../src/checks/registry';
import { CODES } from '../../src/diagnostics/codes';
import { hasErrors } from '../../src/diagnostics/problem';
import { renderText } from '../../src/diagnostics/render';
import { check } from '../support/check';
import { scratch } from '../support/command';
import { blocksIn, sectionsOf } from './blocks';

const SECTIONS = sectionsOf('docs/diagnostics.md', '###');
const FILES = { 'users.bolt': 'path /users is String[];', 'news.bolt': 'path /news { read() { true } }' };

test('every code has a section', () => {
  expect([...SECTIONS.keys()]).toEqual(CODES);
});

test.each(CHECKS)('the section on $code opens with the summary of its check', ({ code, summary }) => {
  const text = SECTIONS.get(code)
    .replace(/\[(.*?)\]\(.*?\)/g, '$1')
    .replace(/\s+/g, ' ');
  expect(/(?:Error|Warning|Advice)\. (.*)/.exec(text)[1].slice(0, summary.length)).toBe(summary);
});

// The examples for `encoding` and `stale-output` are commands, which examples.test.ts runs.
const IN_FILES = CODES.filter((code) => code !== 'encoding' && code !== 'stale-output');

async function run(code, { language, code: text }) {
  const name = `example.${language}`;
  if (code === 'invalid-test') return scratch({ ...FILES, [name]: text }).run(['test', 'news.bolt', name]);
  // These show what only the command says: a reason from the file system, and the count of promises.
  if (code === 'import-not-found' || code.endsWith('-promise'))
    return scratch({ [name]: text, ...FILES }).run(['check', name]);
  const { problems } = await check(text, name, FILES);
  return { status: hasErrors(problems) ? 1 : 0, stderr: problems.length > 0 ? renderText(problems) : '' };
}

test.each(IN_FILES)('the example for %s gives it, and the fix does not', async (code) => {
  const section = SECTIONS.get(code);
  const blocks = blocksIn(section);
  expect(blocks.slice(2).filter(({ words }) => words.includes('wrong') || words.includes('right'))).toEqual([]);
  const [wrong, right] = [await run(code, blocks[0]), await run(code, blocks[1])];
  const severity = /\n\n(Error|Warning|Advice)/.exec(section)[1].toLowerCase();
  expect(wrong.stderr.match(/(?:error|warning|advice)\[.*?\]/g)).toEqual([`${severity}[${code}]`]);
  // Which of many examples the solver finds depends on what it was asked before. `check` has replayed this one.
  expect(wrong.stderr.replace(/^( {2}example:\n)(?: {4}.*\n)+/gm, '$1    ...\n')).toMatchSnapshot();
  expect(right).toMatchObject({
    status: 0,
    stderr: code.endsWith('-promise')
      ? 'No findings. 1 of 1 promise proved.\n'
      : code === 'import-not-found'
        ? 'No findings.\n'
        : '',
  });
});

// No example goes untested: a new kind of block needs a test, and then a line here.

import { expect, test } from 'vitest';
import { readProjectFile } from '../support/command';
import { blocksIn, PAGES } from './blocks';
import { commandsIn } from './shell';

/** Files that a command reads without being given their names. */
const READ_BY = new Map([
  ['firebase.json', 'rules-compile init'],
  ['package.json', 'npm run'],
]);

function isCovered(block, page, blocks) {
  const { language, words, code, file } = block;
  // diagnostics.test.ts runs the first two blocks of each section.
  if (words.includes('wrong') || words.includes('right')) return page === 'docs/diagnostics.md';
  // test/sdk/command.cjs
  if (words.includes('sdk') || (language === 'text' && code.startsWith('Denied'))) return page === 'docs/serve.md';
  // architecture.test.ts
  if (language === 'text') return page === 'docs/architecture.md' && block === blocks[0];
  // examples.test.ts
  if (language === 'bolt' || (language === 'js' && file)) return true;
  // examples.test.ts and commands.test.ts
  if (commandsIn(block).length > 0 || words.includes('hooks')) return true;
  if (language !== 'json' || !file) return false;
  // recipes.test.ts
  if (page === 'docs/recipes.md') return file.endsWith('.test.json');
  return blocks.flatMap(commandsIn).some((line) => line.includes(READ_BY.get(file) ?? file));
}

function uncovered(page, text) {
  const blocks = blocksIn(text);
  const unread = blocks.reduce((rest, { whole }) => rest.replace(whole, ''), text).match(/^\s*(```|~~~).*/gm) ?? [];
  return [...unread, ...blocks.filter((block) => !isCovered(block, page, blocks)).map(({ whole }) => whole)];
}

test.each(PAGES)('a test covers each block of %s', (page) => {
  expect(uncovered(page, readProjectFile(page))).toEqual([]);
});

test.each(['```ts\nlet a;\n```', '```\nls\n```', '```json unused.json\n{}\n```', '- A\n  ```sh\n  ls\n  ```'])(
  'nothing covers %j',
  (text) => expect(uncovered('README.md', text)).not.toEqual([]),
);

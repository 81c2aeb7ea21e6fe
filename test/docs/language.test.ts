import { expect, test } from 'vitest';
import { readProjectFile } from '../support/command';
import { blocksIn } from './blocks';

test('the manual shows the built-in definitions as they are', () => {
  const shown = blocksIn(readProjectFile('docs/language.md')).find(({ file }) => file === 'standard.bolt');
  expect(shown?.code).toBe(readProjectFile('src/resolve/standard.bolt'));
});

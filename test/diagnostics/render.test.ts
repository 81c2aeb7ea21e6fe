import { expect, test } from 'vitest';
import { renderText } from '../../src/diagnostics/render';
import { Source } from '../../src/diagnostics/source';

test.each([
  ['abc', 3],
  ['日本', 4],
  ['e\u0301', 1],
  ['a\u200bb', 2],
  ['😀', 2],
  ['✅', 2],
  ['👩‍👩‍👧', 2],
  ['𝒳', 1],
])('the marker stands under its text after %s', (before, columns) => {
  const span = new Source('a.bolt', `${before}x`).span(before.length, before.length + 1);
  const text = renderText([{ severity: 'error', code: 'syntax', span, message: 'm', help: 'h' }]);
  expect(text.split('\n')[2]).toBe(`     | ${' '.repeat(columns)}^`);
});

import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';

test('a run suggests names for its first mistakes, and stops searching after many', () => {
  const reporter = new Reporter();
  const helps = Array.from({ length: 1000 }, () => reporter.suggest('Psot', ['User', 'Post'], 'Define it.').help);
  expect([helps[0], helps.at(-1)]).toEqual(['Did you mean `Post`?', 'Define it.']);
});

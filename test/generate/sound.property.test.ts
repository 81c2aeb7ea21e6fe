import targaryen from 'targaryen';
import { expect, test } from 'vitest';
import { compile, database } from '../../src/index';
import { readProjectFile, sampleFiles } from '../support/command';
import { legacyProgram } from '../support/programs';
import { forAll } from '../support/random';

const TOKEN = /\/\/.*|"[^"\n]*"|'[^'\n]*'|[\w$]+|[=!<>]=+|&&|\|\||\s+|./g;
const STRANGERS = [
  ...'{}()[]<>,;:?.|!-/"\'=',
  'this',
  'null',
  'key()',
  'newData',
  '$x0',
  '/*',
  'in',
  'OneOf',
  '=>',
  '\\',
  '1',
  'type',
  'path',
  '\n',
];

function mutate(random, source) {
  const tokens = source.match(TOKEN);
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(tokens.length);
    random.either(
      () => tokens.splice(at, 1),
      () => tokens.splice(at, 0, random.pick(STRANGERS)),
      () => tokens.splice(at, 1, random.pick(tokens)),
      () => tokens.splice(at, 1, random.pick(tokens.filter((token) => /^\w/.test(token)))),
      () => (random.chance(0.1) ? tokens.splice(at + 1) : []),
    );
  }
  return tokens.join('');
}

function expectRefusedOrLoadable(source, seen) {
  const { rules, diagnostics } = compile(source, {
    readFile: (path) => readProjectFile(`samples/chat/${path}`),
    filename: 'rules.bolt',
  });
  const lines = source.split('\n');
  for (const { line, column, message, help } of diagnostics.filter(({ file }) => file === 'rules.bolt')) {
    expect(column - 1, source).toBeLessThanOrEqual(lines[line - 1].length);
    expect(`${message} ${help}`, source).not.toMatch(/undefined|\[object|<invalid>/);
  }
  expect(
    diagnostics.some(({ severity }) => severity === 'error'),
    source,
  ).toBe(!rules);
  seen[rules ? 'compiled' : 'refused']++;
  if (!rules) return;
  expect(() => database(rules), source).not.toThrow();
  // targaryen refuses some rules that Firebase deploys, such as `1 < 'a'` and `/[z-a]/`. We warn of those.
  if (!diagnostics.some(({ code }) => code === 'always-fails' || code === 'surprising-pattern'))
    expect(() => targaryen.ruleset(rules), source).not.toThrow();
}

test('a generated program, valid or not, gives located errors or rules that load', () => {
  const seen = { compiled: 0, refused: 0 };
  forAll(200, (random) => {
    const source = legacyProgram(random);
    expectRefusedOrLoadable(random.chance(0.7) ? mutate(random, source) : source, seen);
  });
  expect(Math.min(seen.compiled, seen.refused)).toBeGreaterThan(40);
});

test('so does a mutated sample', () => {
  const samples = sampleFiles().map(readProjectFile);
  const seen = { compiled: 0, refused: 0 };
  forAll(400, (random) => expectRefusedOrLoadable(mutate(random, random.pick(samples)), seen));
  expect(Math.min(seen.compiled, seen.refused)).toBeGreaterThan(20);
});

import { readdirSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compileProgram } from '../../src/generate/compile-program';
import { Ruleset } from '../../src/simulate/ruleset';
import { runTests } from '../../src/simulate/run-tests';
import { readTestFile } from '../../src/simulate/test-file';
import { blocksIn, PAGES } from '../docs/blocks';
import { PROJECT, readProjectFile } from '../support/command';

const read = (file, reporter = new Reporter()) => readTestFile(new Source('t.json', JSON.stringify(file)), reporter);
const fitsSchema = new Ajv().compile(JSON.parse(readProjectFile('test-file.schema.json')));
const step = (fields) => ({ scenarios: { s: [fields] } });
const at = (lists) => ({ tests: { a: lists } });

const RULES = `path /posts/{id} is Post { write() { auth != null && this.author == auth.uid } }
type Post { author: String, title: String, validate() { this.title.length <= 10 } }`;
const ruleset = new Ruleset(compileProgram([{ name: 'blog.bolt', content: RULES }], { read: () => undefined }).rules);
const long = { author: 'ann', title: 'A long title' };

test.each([
  ['title.length <= 10', long, 'passed'],
  ['`this.title.length` is 12', long, 'passed'],
  ['blog.bolt:2', long, 'passed'],
  ['rule at /posts/p1 rejects', long, 'passed'],
  ['title', { author: 'ann', title: 5 }, 'passed'],
  ['`title` is missing', { author: 'ann' }, 'passed'],
  ['title.length <= 10', { author: 'ann', title: 'Hi', titel: 'A long title' }, 'failed'],
  ['title', { author: 'ann', title: 'Hi', titles: 'A long title' }, 'failed'],
  ['auth != null', long, 'failed'],
  ['/posts/p1', long, 'failed'],
  ['Denied', long, 'failed'],
  ['blog', long, 'failed'],
  ['bob', { author: 'bob', title: 'Hi' }, 'failed'],
  ['length <= 10', { author: 'length <= 10', title: 'Hi' }, 'failed'],
])('because %j, for %j, has %s', (because, data, status) => {
  const file = read(step({ auth: { uid: 'ann' }, cannotWrite: 'posts/p1', data, because }));
  for (const verbose of [false, true]) expect(runTests(file, ruleset, verbose, new Reporter())[0].status).toBe(status);
});

test('paths, users and claims may be called `name`, `because` or `$schema`', () => {
  const reporter = new Reporter();
  const users = { name: null, because: null, $schema: null };
  const file = read({ users, tests: { name: { canRead: ['$schema', { name: 'Ann' }, { because: 'x' }] } } }, reporter);
  expect(file.tests.map(({ auth }) => auth)).toEqual([null, { name: 'Ann' }, { because: 'x' }]);
  expect(reporter.problems().map(({ severity }) => severity)).toEqual(['warning']);
});

test('the test files of the samples and the docs fit the schema', () => {
  const samples = readdirSync(`${PROJECT}/samples`, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.json'))
    .map((name) => readProjectFile(`samples/${name}`));
  const examples = PAGES.flatMap((page) => blocksIn(readProjectFile(page))).filter(({ file }) =>
    file?.endsWith('.test.json'),
  );
  expect(Math.min(samples.length, examples.length)).toBeGreaterThan(1);
  for (const text of [...samples, ...examples.map(({ code }) => code)])
    expect(fitsSchema(JSON.parse(text)), text).toBe(true);
});

test('the schema and the reader agree on each key and value of a test or step', () => {
  const verbs = ['Read', 'Write', 'Update'].flatMap((operation) => [`can${operation}`, `cannot${operation}`]);
  const files = verbs.flatMap((verb) =>
    ['auth', 'now', 'name', 'because', 'data', 'priority', 'query', 'other', 'canRead'].flatMap((key) =>
      ['ann', ' ', 1, null, [], {}].flatMap((value) => [
        at({ [verb]: [{ auth: null, [key]: value }] }),
        step({ [verb]: 'a', [key]: value }),
      ]),
    ),
  );
  for (const file of files) {
    const whole = { users: { ann: null, ' ': null }, ...file };
    expect(fitsSchema(whole), JSON.stringify(file)).toBe(read(whole) !== undefined);
  }
});

test.each([
  [{}],
  [{ ...at({ canRead: [null] }), test: {} }],
  [{ ...at({ canRead: [null] }), $schema: 1 }],
  [{ ...at({ canRead: [null] }), users: { ann: 'ann' } }],
  [at({ canReed: [null] })],
  [at({ canRead: null })],
  [at({ canWrite: [null] })],
  [step({ auth: null })],
  [step({ canRead: 'a', because: 'x' })],
])('the schema and the reader both refuse %j', (file) => {
  expect([fitsSchema(file), read(file)]).toEqual([false, undefined]);
});

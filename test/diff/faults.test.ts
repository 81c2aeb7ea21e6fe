// Changes that `diff` could easily get wrong, or leave undecided.
import { expect, test } from 'vitest';
import { USUAL_TIME } from '../../src/diagnostics/example';
import { PLAIN } from '../../src/diagnostics/terminal';
import { printText } from '../../src/diff/print';
import { diff } from '../support/prover';

const validating = (condition) => ({ rules: { a: { '.write': true, '.validate': condition } } });
const granting = (condition) => ({ rules: { $key: { '.write': condition } } });

async function outcome(before, after) {
  const { changes, undecided } = await diff(before, after);
  return [...changes.map(({ change }) => change), ...undecided.map(({ change }) => `undecided ${change}`)];
}

test.each([
  'newData.val().length / 2 > 1.2 && newData.val().length / 2 < 1.7',
  'newData.val().length > data.val().length && data.val().length > 3 && newData.val().length < 6',
])('a length that the solver takes for a fraction proves nothing: %s', async (condition) => {
  const after = validating(`${condition} && newData.val().matches(/^[0-9]+$/)`);
  expect(await outcome(validating(false), after)).toEqual(['gained']);
});

test.each([
  ['$key == newData.val()', '$key == newData.val().toLowerCase()', ['gained', 'lost']],
  [
    "$key == auth.token.email.replace('.', ',')",
    "$key == auth.token.email.toLowerCase().replace('.', ',')",
    ['gained', 'lost'],
  ],
  ["auth.token.email.endsWith('@x.com')", "auth.token.email.toLowerCase().endsWith('@x.com')", ['gained']],
  ['$key == auth.uid.toLowerCase()', '$key.toLowerCase() == auth.uid.toLowerCase()', ['gained']],
  ['$key.beginsWith(auth.uid)', "$key.beginsWith(auth.uid + '_')", ['lost']],
  ['$key.contains(auth.uid)', "$key.beginsWith(auth.uid + '_') || $key.endsWith('_' + auth.uid)", ['lost']],
])('decides %s against %s', async (before, after, expected) => {
  expect(await outcome(granting(before), granting(after))).toEqual(expected);
});

test('a counter is shown with numbers', async () => {
  const { changes } = await diff(...[1, 2].map((step) => validating(`newData.val() == data.val() + ${step}`)));
  expect(changes.map(({ example }) => example.steps[0].value - example.data.a)).toEqual([2, 1]);
});

test('an alternative that is wider, but can fail, takes access from those after it', async () => {
  const [before, after] = ['newData.val() == 2', 'newData.val() > 1'].map((first) =>
    granting(`${first} || auth != null`),
  );
  expect(await outcome(before, after)).toEqual(['gained', 'lost']);
});

const NUMBERS = (condition) => `path /a is { n: Number, m: Number } { write() { true } validate() { ${condition} } }`;

test.each([
  ['this.n <= prior(this).n + 10', 'this.n <= prior(this).n + 5', ['lost']],
  ['this.n + this.m + 1 <= 100', 'this.n + this.m + 2 <= 100', ['lost']],
  ['this.n % 1 == 0', 'this.n % 5 == 0', ['lost']],
  ['this.n % 5 == 0', 'this.n % 10 == 0', ['lost']],
  ['now / 1000 < this.n + 30', 'now / 1000 < this.n + 60', ['gained']],
  ['this.n + 1 > this.n', 'this.n + 1 >= this.n', ['gained']],
])('decides %s against %s', async (before, after, expected) => {
  expect(await outcome(NUMBERS(before), NUMBERS(after))).toEqual(expected);
});

test('an entry says where it takes a fraction, and only there', async () => {
  const reading = (condition) => `path /a is Number { read() { ${condition} } }`;
  const respelt = await diff(reading('this > now - 5000'), reading('now < this + 5000'));
  expect(respelt).toMatchObject({ changes: [{ change: 'lost', needsOddNumber: true }], undecided: [] });
  expect(printText(respelt, PLAIN)).toContain('only with a fraction');
  const shortened = await diff(reading('this > now - 5000'), reading('now < this + 4000'));
  expect(shortened).toMatchObject({ changes: [{ change: 'lost', needsOddNumber: false }], undecided: [] });
  expect(shortened.changes[0].example.data.a).toBeGreaterThanOrEqual(USUAL_TIME - 5000);
});

test('a sum that would be too large, but never runs, does not call for a fraction', async () => {
  const { changes } = await diff(granting(false), granting('data.val() == 9007199254740991 || data.val() * 2 == 1'));
  expect(changes.map(({ needsOddNumber }) => needsOddNumber)).toEqual([false]);
});

test('a change that takes a fraction at one place does not hide the next place', async () => {
  const rules = (test) => `ok(n) { ${test} } path /a { read() { ok(this) } } path /b { read() { ok(this / 2) } }`;
  const { changes } = await diff(rules('n >= 1'), rules('n > 0'));
  expect(Object.fromEntries(changes.map(({ place, needsOddNumber }) => [place, needsOddNumber]))).toEqual({
    '/a': true,
    '/b': false,
  });
});

test.each([
  ['this * this > 4', 'this * this * this * this > 16', /`this \* this` multiplies/],
  [
    '!(query.orderByChild == "n")',
    'query.orderByChild != "n"',
    /new.bolt:1:20: `query.orderByChild != "n"` may be true/,
  ],
])('%s against %s is undecided, and names the construct', async (before, after, blame) => {
  const result = await diff(...[before, after].map((condition) => `path /a { read() { ${condition} } }`));
  expect(result.verdict).toBe('undecided');
  expect(printText(result, PLAIN)).toMatch(blame);
});

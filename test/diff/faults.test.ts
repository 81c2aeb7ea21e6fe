// Changes that `diff` could easily get wrong, or leave undecided.
import { expect, test } from 'vitest';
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

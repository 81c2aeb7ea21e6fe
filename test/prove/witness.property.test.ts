// What the prover learns about strings, numbers and paths must hold of every request. So a rule that is built to let one
// request through must never be proved to let none through.
import { expect, test } from 'vitest';
import { replay } from '../../src/prove/examples/replay';
import { diff, treeOf } from '../support/prover';
import { forAll } from '../support/random';

const TEXTS = [
  'a',
  'b',
  'ab',
  'aB',
  'a.b',
  'a/b',
  'a_b',
  '/',
  'a/',
  '',
  '1',
  '12',
  '1.5',
  'aaaa',
  'ΑΣ',
  'İ',
  '.priority',
];
const NUMBERS = [0, 1, 2, 3, -1, 0.1, 0.5, 1.2, 1.7, 2.5, 12, 2 ** 53, 1e308, -1e308, 5e-324];
const PATTERNS = ['/^a+$/', '/^[a-z]*$/i', '/b/', '/^[0-9]+$/', '/^(..)+$/', '/\\./'];
const ORDERS = ['<', '<=', '>', '>=', '==', '!='];

function conditionsFrom(random) {
  const one = (...makers) => random.pick(makers)();
  const input = () => random.pick(['$key', 'auth.uid', 'auth.token.text', "newData.child('text').val()"]);
  const fixed = () => `'${random.pick(TEXTS)}'`;
  const text = (depth) =>
    depth === 0
      ? one(input, input, fixed)
      : one(
          input,
          input,
          () => `(${text(depth - 1)} + ${one(fixed, input, () => number(0))})`,
          () => `${text(depth - 1)}.${random.pick(['toLowerCase', 'toUpperCase'])}()`,
          () => `${text(depth - 1)}.replace(${fixed()}, ${fixed()})`,
        );
  const number = (depth) =>
    one(
      () => random.pick(["newData.child('number').val()", 'auth.token.number']),
      () => `(${random.pick(NUMBERS)})`,
      () => `${text(0)}.length`,
      ...(depth > 0 ? [1, 2, 3] : []).map(
        () => () => `(${number(depth - 1)} ${random.pick([...'+-*/%'])} ${number(depth - 1)})`,
      ),
    );
  const place = () =>
    `${random.pick(['root', 'data', 'newData', 'newData.parent()'])}.child(${text(1)})${random.pick(['', '', '.parent()', ".child('b')"])}`;
  return random.times(3, 6, () =>
    one(
      () => `${number(2)} ${random.pick(ORDERS)} ${number(1)}`,
      () => `${number(1)} ${random.pick(ORDERS)} ${number(0)}`,
      () => `${text(2)} ${random.pick(ORDERS)} ${one(fixed, () => text(1))}`,
      () => `${text(2)}.${random.pick(['contains', 'beginsWith', 'endsWith'])}(${one(fixed, () => text(1))})`,
      () => `${text(1)}.matches(${random.pick(PATTERNS)})`,
      () => `${place()}.${random.pick(['exists()', 'hasChildren()', 'isNumber()', 'getPriority() == 1'])}`,
    ),
  );
}

function requestFrom(random) {
  const value = () => ({ text: random.pick(TEXTS), number: random.pick(NUMBERS) });
  const tree = (depth) =>
    depth === 0 || random.pick([true, false, false])
      ? random.pick([null, 1, 'a', { '.value': 1, '.priority': 1 }])
      : { a: tree(depth - 1), b: tree(depth - 1) };
  const step = {
    auth: { uid: random.pick(TEXTS) || 'a', token: value() },
    operation: 'write',
    path: `/${random.pick(['a', 'b', 'aB', 'a_b', '12', 'aaaa'])}`,
    value: { ...value(), a: tree(1) },
  };
  return { data: tree(3), now: 1, steps: [step] };
}

const granting = (condition) => ({ rules: { $key: { '.write': condition } } });

test('a rule that lets some request through is never proved to let none through', async () => {
  const conditions = [];
  forAll(7, (random) => {
    const request = requestFrom(random);
    const passes = (condition) => {
      const rules = treeOf(granting(condition));
      return rules && replay(rules, request)[0].allowed;
    };
    const met = conditionsFrom(random).flatMap((condition) => [`(${condition})`, `!(${condition})`].filter(passes));
    if (met.length > 0) conditions.push(met.join(' && '));
  });
  expect(conditions.length).toBeGreaterThan(4);
  for (const condition of conditions)
    expect((await diff(granting(false), granting(condition))).verdict, condition).not.toBe('same');
});

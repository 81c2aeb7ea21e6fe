// A narrowing never widens, whatever methods the new type of the property has.
import { expect, test } from 'vitest';
import { app, expectType } from '../support/rules';

const TYPES = `type Upto<N> extends String { fits() { this.length <= N } validate() { this.fits() } }
type Limit<N> extends String { most() { N } }
type Short extends String { fits() { this.length <= 3 } validate() { this.fits() } }
type Long extends Short { fits() { this.length <= 9 } }`;

test.each([
  ['one generic', 'type P { x: Upto<3> } type Q extends P { x: Upto<9> }'],
  ['one generic, the other way', 'type P { x: Upto<9> } type Q extends P { x: Upto<3> }'],
  ['a derived type', 'type P { x: Short } type Q extends P { x: Long }'],
  ['its base', 'type P { x: Long } type Q extends P { x: Short }'],
  ['a looser method alone', 'type P { x: Short } type Q extends P { x: String { fits() { true } } }'],
  ['a tighter method alone', 'type P { x: Upto<9> } type Q extends P { x: String { fits() { this.length < 4 } } }'],
  ['two bases', 'type P { x: Short } type O { x: Long } type Q extends P, O;'],
  ['the middle one of three', 'type O { x: Upto<7> } type P extends O { x: Upto<3> } type Q extends P { x: Upto<9> }'],
  [
    "a call in the object's rule",
    'type P { x: Limit<3>, validate() { this.x.length <= this.x.most() } } type Q extends P { x: Limit<9> }',
  ],
])('%s', (_title, definitions) => {
  expectType('Q', `${TYPES}\n${definitions}`, { good: [{ x: '123' }], bad: [{ x: '123456' }] });
});

test("a call in a sibling's rule, and the entries of a map", () => {
  const definitions = `${TYPES}
    type P { x: Limit<3>, y?: Number { validate() { this <= this.parent().x.most() } }, z: Upto<3>[] }
    type Q extends P { x: Limit<9>, z: Upto<9>[] }`;
  expectType('Q', definitions, {
    good: [{ x: '', y: 3, z: { a: '123' } }],
    bad: [
      { x: '', y: 6 },
      { x: '', z: { a: '123456' } },
    ],
  });
});

test('two properties that are narrowed together are read together', () => {
  const definitions = `${TYPES}
    type P { x: Limit<1>, y: Limit<1>, validate() { this.x.most() == this.y.most() } }
    type Q extends P { x: Limit<2>, y: Limit<2> }`;
  expectType('Q', definitions, { good: [{ x: '', y: '' }], bad: [{ x: '' }] });
});

test('`override`, a derived type and a rule that is not inherited use the new method alone', () => {
  const long = { good: [{ x: '123456' }], bad: [{ x: '1234567890' }] };
  expectType('Q', `${TYPES} type P { x: Short } type Q extends P { override x: Long }`, long);
  expectType('{ x: Long }', TYPES, long);
  const own = 'type P { x: Limit<3> } type Q extends P { x: Limit<9>, validate() { this.x.length <= this.x.most() } }';
  expectType('Q', `${TYPES} ${own}`, long);
});

test('an inherited grant does not widen either', () => {
  const { read } = app(`type Owner extends String { admits() { this == auth.uid } }
    type Anyone extends Owner { admits() { true } }
    type P { by: Owner, read() { this.by.admits() } }
    type Q extends P { by: Anyone }
    path /a is Q;`);
  expect(['ann', 'bob'].map((by) => read('/a', { data: { a: { by } } }))).toEqual([true, false]);
});

import { describe, expect, test } from 'vitest';
import { app, expectType, NOW, reports } from '../support/rules';

describe('narrowing', () => {
  const small = 'type Small extends Number { validate() { this < 10 } }';
  const narrowed = (base, again) => `${small} type A { p: ${base} } type B extends A { p: ${again} }`;
  const values = (...all) => all.map((p) => ({ p }));

  test.each([
    ['Small[]', '{ a: Number }'],
    ['{ a: Number }', 'Small[]'],
    ['{ {k}: Small }', '{ a: Number }'],
    ['Map<"a", Small>', '{ a?: Number, b?: Number }'],
    ['{ {k}: Small { validate() { k == "a" } } }', '{ a?: Number, b?: Number }'],
  ])('%s to %s keeps both for every key', (base, again) => {
    expectType('B', narrowed(base, again), { good: values({ a: 1 }), bad: values({ a: 10 }, { a: 1, b: 1 }) });
  });

  test('an open type does not bring in a key that the closed one denies', () => {
    const definitions = narrowed('{ a: Number }', '{ b?: Number, {k}: Any }');
    expectType('B', definitions, { good: values({ a: 1 }), bad: values({ a: 1, b: 1 }) });
    expect(reports(`${narrowed('{ a: Number }', '{ b: Number, {k}: Any }')} path /v is B;`)).toEqual([
      '1 warning conflicting-types',
    ]);
  });

  test('two closed types allow the fields of both, with a warning', () => {
    const definitions = narrowed('{ a: Number, b?: Number }', '{ a: Small }');
    expectType('B', definitions, { good: values({ a: 1, b: 1 }), bad: values({ a: 10 }) });
    expect(reports(`${definitions} path /v is B;`)).toEqual(['1 warning loose-narrowing']);
  });

  test.each([
    ['P', 'P { b: Number }'],
    ['P', '{ a: Small }'],
    ['X | Y', 'X'],
  ])('%s to %s loses nothing, and gets no warning', (base, again) => {
    const types = 'type P { a: Number } type X { k: 1, x: Number } type Y { k: 2, y: Number }';
    expect(reports(`${types} ${narrowed(base, again)} path /v is B;`)).toEqual([]);
  });
});

describe('access in exact unions', () => {
  const at = (d) => ({ data: { d } });

  test('rules that read alike but mean different things stay with their members', () => {
    const member = (k, ok) => `{ k: ${k}, n: Number { ok() { ${ok} } }, read() { this.n.ok() } }`;
    const { read } = app(`path /d is ${member(1, true)} | ${member(2, 'this > 5')};`);
    expect([read('/d', at({ k: 1, n: 0 })), read('/d', at({ k: 2, n: 0 }))]).toEqual([true, false]);
  });

  test('a type that is spelt twice is one type, so a change of tag does not check it again', () => {
    const { write } = app(`isNow(t) { t == now }
      type E = { k: 1, at: Number { validate() { this == now } } } | { k: 2, at: Number { validate() { isNow(this) } } };
      path /d is E { write() { true } }`);
    expect([write('/d/k', 2, at({ k: 1, at: 1 })), write('/d/at', 2, at({ k: 2, at: NOW }))]).toEqual([true, false]);
  });

  const members = `type Open { t: String { write() { true } }, read() { true } write() { true } }
    type Shut extends String { write() { false } } type Free extends Number { write() { true } }
    type A { k: 1, read() { true } write() { true } } type B { k: 2, read() { true } write() { true } }`;

  test('a plain member keeps its own rules, even against a write to a child', () => {
    const { read, write } = app(`${members} path /d is OneOf<Open, Shut, Free>;`);
    expect([read('/d', at({ t: 't' })), read('/d', at('s'))]).toEqual([true, false]);
    expect([write('/d', 'x'), write('/d', { t: 't' }, at('s')), write('/d/t', 't', at('s'))]).toEqual([
      false,
      false,
      false,
    ]);
    expect([write('/d', { t: 't' }, at(1)), write('/d/t', 't', at(1)), write('/d/t', 't')]).toEqual([true, true, true]);
  });

  test.each(['(A | B) | Shut | Free', 'OneOf<OneOf<A, Free>, OneOf<B, Shut>>'])(
    '%s decides as if it were flat',
    (type) => {
      const { read, write } = app(`${members} path /d is ${type};`);
      expect([read('/d', at({ k: 2 })), read('/d', at('s'))]).toEqual([true, false]);
      expect([write('/d', { k: 2 }, at(1)), write('/d', { k: 1 }, at('s'))]).toEqual([true, false]);
    },
  );

  test('a record that lacks a required field can still be read and removed', () => {
    const { read, write } = app(
      `type A { k: 1, n: Number, read() { true } write() { true } } path /d is (A | { k: 2 }) | String;`,
    );
    expect([read('/d', at({ k: 1 })), write('/d', null, at({ k: 1 })), read('/d', at({ k: 2 }))]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('plain members that overlap must agree', () => {
    expect(reports('path /d is OneOf<String { read() { true } }, "secret">;')).toEqual(['1 error ambiguous-union']);
  });

  test('a member that holds a tagged union can have a read rule', () => {
    const inner = '{ k: 1, n: String } | { k: 2, n: Number { validate() { this < 5 } } | Boolean }';
    const { read } = app(`path /d is OneOf<{ v: ${inner}, read() { true } }, { v: { c: Any }, on: Boolean }>;`);
    expect([read('/d', at({ v: { k: 1, n: 'x' } })), read('/d', at({ v: { c: 1 }, on: true }))]).toEqual([true, false]);
  });
});

test('a union with Null takes `x || true` for true', () => {
  const definitions = 'type T { validate() { this.length > 1 || true } }';
  expectType('T | Null', definitions, { good: [1], bad: [] });
  expectType('T', definitions, { good: ['a'], bad: [1] });
});

test('faults in a union that no path uses are warnings', () => {
  const source = 'type U = { a: 1 } | { b: 2 };\ntype M = String[] | Number[];\npath /a is String;';
  expect(reports(source)).toEqual(['1 warning loose-union', '2 warning ambiguous-union']);
});

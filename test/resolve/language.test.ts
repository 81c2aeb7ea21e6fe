import { describe, expect, test } from 'vitest';
import { app, compileWith, expectType, NOW, reports, rulesOf } from '../support/rules';

describe('imports', () => {
  const files = {
    'lib/a.bolt': 'import "./b"; import "../rules.bolt"; type A { b: B }',
    'lib/b.bolt': 'import "./a.bolt"; type B = Number; path /b { read() { isOpen() } }',
  };

  test('are relative, load once, may form cycles, and share one namespace', () => {
    const { read, write } = app(
      'import "lib/a.bolt"; import "./lib/../lib/b.bolt"; isOpen() { true } path /a is A { write() { true } }',
      files,
    );
    expect([read('/b'), write('/a', { b: 1 }), write('/a', { b: 'x' })]).toEqual([true, true, false]);
  });

  test('a duplicate shows both places', () => {
    const [only] = compileWith('import "t.bolt";\ntype T = String; path /a is T;', {
      't.bolt': 'type T = Number;',
    }).diagnostics;
    expect([only.code, only.file, only.line, only.notes[0].file]).toEqual([
      'duplicate-name',
      'rules.bolt',
      2,
      't.bolt',
    ]);
  });

  test('a missing one causes no further errors', () => {
    expect(reports('import "gone.bolt";\npath /a is FromThere;')).toEqual(['1 error import-not-found']);
  });
});

describe('exact unions', () => {
  const shapes =
    'type Circle { kind: "circle", size: Number } type Square { kind: "square", size: String, round?: Boolean } type Shape = Circle | Square;';

  test('can be extended, overridden and nested', () => {
    const definitions = `${shapes} type At<T> extends T { at: Number } type Flat extends Shape { override size: true }`;
    expectType('At<Shape> | { kind: "dot" }', definitions, {
      good: [{ kind: 'circle', size: 1, at: 1 }, { kind: 'dot' }],
      bad: [
        { kind: 'circle', size: 1 },
        { kind: 'dot', at: 1 },
        { kind: 'circle', size: 1, at: 1, round: true },
      ],
    });
    expectType('Flat', definitions, {
      good: [{ kind: 'square', size: true }],
      bad: [
        { kind: 'circle', size: 1 },
        { kind: 'circle', size: true, round: true },
      ],
    });
  });

  test('a union inside a union keeps its rules to itself', () => {
    const { read, write } =
      app(`type Open = { k: "a", read() { true } } | { k: "b", n: Number { validate() { this > 1 } }, read() { true } };
      path /p is Open | { k: "secret", n: String } { write() { true } }`);
    expect([read('/p', { data: { p: { k: 'a' } } }), read('/p', { data: { p: { k: 'secret', n: 'x' } } })]).toEqual([
      true,
      false,
    ]);
    expect([write('/p', { k: 'secret', n: 'x' }), write('/p', { k: 'b', n: 0 })]).toEqual([true, false]);
  });

  test('members that read alike but call different methods are different', () => {
    const definitions = `type N extends Number { ok() { this > 1 } } type M extends Number { ok() { this > 5 } }
      type V<T> { n: T, validate() { this.n.ok() } }`;
    expectType('{ k: "a", v: V<N> } | { k: "b", v: V<M> }', definitions, {
      good: [{ k: 'a', v: { n: 2 } }],
      bad: [{ k: 'b', v: { n: 2 } }],
    });
  });

  test('keep a scalar that is united with one member', () => {
    expectType('(String | Circle) | Square', shapes, {
      good: ['x', { kind: 'circle', size: 1 }],
      bad: [1, { kind: 'circle', size: 'x' }],
    });
  });

  test('a condition of one member never runs on the value of another', () => {
    const inner = (type) => `{ v: { kind: "a", n: ${type} } | { kind: "b" } }`;
    expectType(`OneOf<${inner('String { validate() { this.length < 3 } }')}, ${inner('Number')}>`, '', {
      good: [{ v: { kind: 'a', n: 7 } }, { v: { kind: 'a', n: 'ab' } }],
      bad: [{ v: { kind: 'a', n: 'abc' } }],
    });
  });

  test("a field's condition runs when the field is written or the tag changes, and not for its siblings", () => {
    const { write } =
      app(`type E = { kind: "fresh", note: String, at: Number { validate() { this == now } } } | { kind: "old", note: String, at: Number };
      path /e is E { write() { true } }`);
    const stored = (kind) => ({ data: { e: { kind, note: 'n', at: 1 } } });
    expect(write('/e/note', 'x', stored('fresh'))).toBe(true);
    expect([write('/e/at', 2, stored('fresh')), write('/e/at', NOW, stored('fresh'))]).toEqual([false, true]);
    expect([write('/e/kind', 'fresh', stored('old')), write('/e/kind', 'old', stored('fresh'))]).toEqual([false, true]);
  });

  test("a member's access rules apply to that member, and a change of member needs both", () => {
    const { read, write } = app(
      `path /e is ({ kind: "open", read() { true } write() { true } } | { kind: "staff", write() { auth.token.staff } });`,
    );
    const [open, staff] = [{ kind: 'open' }, { kind: 'staff' }];
    expect([read('/e', { data: { e: open } }), read('/e', { data: { e: staff } })]).toEqual([true, false]);
    expect([write('/e', open), write('/e', null, { data: { e: open } })]).toEqual([true, true]);
    expect([
      write('/e', staff),
      write('/e', open, { data: { e: staff } }),
      write('/e', null, { data: { e: staff } }),
    ]).toEqual([false, false, false]);
    expect(write('/e', staff, { data: { e: open }, as: { uid: 's', token: { staff: true } } })).toBe(true);
  });

  test.each([
    'OneOf<{ m: String[] }, { m: Number[] }>',
    'OneOf<{ on: Boolean, validate() { this.on } read() { true } }, { on: Boolean, validate() { !this.on } }>',
    '{ k: 1, {x}: Any { validate() { x == "p" } } } | { k: 2, {y}: Any { validate() { x == "p" } } }',
    '{ k: 1, m: { n: Number }[] } | { k: 2, m: { n: Number, index() { "n" } }[] }',
    '{ k: 1, m: Object } | { k: 2, m: { x: Number } }',
    'OneOf<{ a: String }, { b: String, {rest}: Any }>',
  ])('%s is beyond rules', (type) => {
    expect(reports(`path /{x} is ${type};`)).toEqual(['1 error ambiguous-union']);
  });
});

test.each([
  'String | { a: Number }',
  '{ a: String } | { a: Number }',
  '{ a: String } | { a: String, b?: Number, c?: Number }',
  '{ a: String } | Null',
])('the loose union %s admits no mixture, so it gets no warning', (type) => {
  expect(reports(`path /v is ${type};`)).toEqual([]);
});

test('extending an open type or a map stays open, and a wildcard opens a closed base', () => {
  const definitions = 'type Open { a: String, $rest: Number } type Closed { a: String }';
  const values = {
    good: [{ a: 'x', b: true, z: 1 }],
    bad: [
      { a: 'x', b: true, z: 'x' },
      { a: 'x', z: 1 },
    ],
  };
  expectType('(Open { b: Boolean })', definitions, values);
  expectType('(Closed { b: Boolean, {rest}: Number })', definitions, values);
  expectType('(Number[] { a: String, b: Boolean })', definitions, values);
});

test('override can make a property optional', () => {
  expectType('B', 'type A { a: String, b: String } type B extends A { override a?: Number }', {
    good: [{ b: 'x' }, { a: 1, b: 'x' }],
    bad: [{ a: 'x', b: 'x' }],
  });
});

describe('methods', () => {
  test("a derived type's method replaces its base's, in each member of a union", () => {
    const definitions = `type Limited extends Number { validate() { this <= this.most() } most() { 1 } }
      type Wide extends Limited { most() { 10 } }
      type Odd extends Limited { most() { 21 } validate() { this % 2 == 1 } }`;
    expectType('Wide | Odd', definitions, { good: [10, 21], bad: [12, 23] });
  });

  test('captures and key() belong to the receiver, not to the caller', () => {
    const read = (condition) =>
      rulesOf(`type Member { isMe() { id == auth.uid } isKey() { key() == auth.uid } }
        path /users/{id} is Member;
        path /posts/{id} { read() { ${condition} } }`).posts.$id['.read'];
    expect(read('root.users[this.by].isMe()')).toBe("data.child('by').val() == auth.uid");
    expect(read('(now > 1 ? root.users.a : root.users.b).isKey()')).toBe("now > 1 ? 'a' == auth.uid : 'b' == auth.uid");
  });

  test('two bases keep their own methods of one name', () => {
    const definitions =
      'type A { validate() { this > this.n() } n() { 1 } } type B { validate() { this < this.n() } n() { 5 } } type C extends A, B;';
    expectType('C', definitions, { good: [3], bad: [1, 5] });
  });

  test('work through root, under prior, and with their own key', () => {
    const { write } = app(`type User { role: String, isBoss() { this.role == "boss" && key() != "ex" } }
      path /users is User[] { write() { prior(root.users[auth.uid].isBoss()) } }`);
    const data = { users: { ann: { role: 'boss' }, ex: { role: 'boss' } } };
    expect(write('/users/ann/role', 'none', { data })).toBe(true);
    expect(write('/users/bob', { role: 'boss' }, { data, as: { uid: 'bob' } })).toBe(false);
    expect(write('/users/ann', null, { data, as: { uid: 'ex' } })).toBe(false);
  });
});

test('key().parent() climbs through wildcards and fixed keys, in functions too', () => {
  const source =
    'above(k) { k.parent() } path /a/{b}/c { read() { auth.uid == above(key()) + key().parent().parent() } }';
  expect(rulesOf(source).a.$b.c['.read']).toBe("auth.uid == $b + 'a'");
});

test('loops nest, take a function by name, and are well defined on an empty list', () => {
  const read = (condition) =>
    rulesOf(`const N = [1, 2]; big(n) { now > n } path / { read() { ${condition} } }`)['.read'];
  expect(read('N.every(a => N.some(b => this["k" + a] == b))')).toBe(
    "(data.child('k1').val() == 1 || data.child('k1').val() == 2) && (data.child('k2').val() == 1 || data.child('k2').val() == 2)",
  );
  expect([read('N.some(big)'), read('[].every(big)'), read('[].some(big)'), read('now in []')]).toEqual([
    'now > 1 || now > 2',
    'true',
    'false',
    'false',
  ]);
});

test('an index on a map type goes to the map, and one on its entries joins it', () => {
  const source =
    'type Entry { n: Number, index() { "n" } } type Board extends Entry[] { index() { ".value" } } path /boards is Board[];';
  const { boards } = rulesOf(source);
  expect([boards['.indexOn'], boards.$key1['.indexOn']]).toEqual([undefined, ['.value', 'n']]);
});

test("the user's own definitions win over the new built-ins", () => {
  const source =
    'type OneOf<T> { only: T } in(x) = x == 1\nconst(x) { in(x) } import(x) { const(x) } path /v is OneOf<Number> { write() { import(this.only) } }';
  expect([app(source).write('/v', { only: 1 }), app(source).write('/v', 1)]).toEqual([true, false]);
});

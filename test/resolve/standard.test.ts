import { describe, expect, test } from 'vitest';
import { database } from '../../src/index';
import { app, compileWith, expectType, NOW, reports } from '../support/rules';

const open = (type, more = '') => app(`path /a is ${type} { write() { true } }\n${more}`);
const has = (a) => ({ data: { a } });

describe('readonly', () => {
  test('a property is set with its object, and then cannot change, appear or go', () => {
    const { write, update } = open('{ readonly by?: String, text: String }');
    expect(write('/a', { by: 'x', text: 't' })).toBe(true);
    expect(write('/a/text', 'u', has({ by: 'x', text: 't' }))).toBe(true);
    expect(write('/a', null, has({ by: 'x', text: 't' }))).toBe(true);
    expect(write('/a/by', 'y', has({ by: 'x', text: 't' }))).toBe(false);
    expect(update('/', { 'a/by': null }, has({ by: 'x', text: 't' }))).toBe(false);
    expect(write('/a/by', 'x', has({ text: 't' }))).toBe(false);
  });

  test('an object is kept at every depth, with the keys that another statement adds', () => {
    const { write } = open('{ readonly at: { in: { x?: Number } }, n?: Number }', 'path /a/at/z is Number;');
    const stored = has({ at: { in: { x: 1 } } });
    expect([write('/a/n', 1, stored), write('/a/at/in/x', 2, stored), write('/a/at/z', 1, stored)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('a value that may be plain or an object cannot turn into the other', () => {
    const { write } = open('{ readonly v: String | { x?: Number } }');
    expect([write('/a/v', { x: 1 }, has({ v: { x: 1 } })), write('/a/v', 's', has({ v: 's' }))]).toEqual([true, true]);
    expect([write('/a/v', { x: 1 }, has({ v: 's' })), write('/a/v', 's', has({ v: { x: 1 } }))]).toEqual([
      false,
      false,
    ]);
  });

  test('an object that replaces a plain value is new', () => {
    const { write } = open('String | { readonly by: String }');
    expect([write('/a', { by: 'x' }, has('s')), write('/a', 's', has({ by: 'x' }))]).toEqual([true, true]);
    expect(write('/a/by', 'y', has({ by: 'x' }))).toBe(false);
  });

  test('changing to another member of a union does not get round it', () => {
    const { write } = open('{ kind: "a", readonly by: String } | { kind: "b", by: String }');
    expect(write('/a', { kind: 'b', by: 'y' }, has({ kind: 'a', by: 'x' }))).toBe(false);
    expect(write('/a', { kind: 'a', by: 'y' }, has({ kind: 'b', by: 'x' }))).toBe(false);
    expect(write('/a', { kind: 'b', by: 'y' }, has({ kind: 'b', by: 'x' }))).toBe(true);
    expect(open('{ readonly by: String } | Object').write('/a/by', 'y', has({ by: 'x' }))).toBe(false);
  });

  test('a subtype keeps it, unless it overrides the property', () => {
    const types =
      'type A { readonly by: String }\ntype B extends A { by: Text<1, 9> }\ntype C extends A { override by: String }';
    expect(['B', 'C'].map((type) => open(type, types).write('/a/by', 'y', has({ by: 'x' })))).toEqual([false, true]);
  });

  test.each(['readonly m: String[]', 'readonly m: Any', 'readonly m: { in: Object }', 'readonly {k}: String'])(
    '`%s` cannot be guarded',
    (property) => expect(reports(`path /a is {\n${property}\n};`)).toEqual(['2 error invalid-readonly']),
  );

  test('it is still a name', () => {
    expectType('{ readonly: Boolean, readonly override?: Number }', '', {
      good: [{ readonly: true }],
      bad: [{ readonly: 1 }],
    });
  });
});

describe('built-in definitions', () => {
  test.each([
    ['Integer', [0, -3, 2 ** 40], [1.5, '1']],
    ['CurrentTimestamp', [NOW, { '.sv': 'timestamp' }], [NOW - 1]],
    ['Text<1, 2>', ['a', 'ab'], ['', 'abc', 1]],
    ['Between<-1, 1.5>', [-1, 1.5], [-2, 2, '1']],
    ['Map<Text<1, 2>, Integer>', [{ ab: 1 }], [{ abc: 1 }, { a: 0.5 }]],
  ])('%s', (type, good, bad) => expectType(type, '', { good, bad }));

  test('InitialTimestamp is now at first, and then stays', () => {
    const { write } = open('InitialTimestamp');
    expect([write('/a', NOW), write('/a', 5), write('/a', 5, has(5)), write('/a', NOW, has(5))]).toEqual([
      true,
      false,
      true,
      false,
    ]);
  });

  test('isCurrentUser is false for a signed-out caller, even where nothing is stored', () => {
    const { read } = app('path /a { read() { isCurrentUser(this.by) } }');
    expect([read('/a', has({ by: 'ann' })), read('/a', has({ by: 'bob' })), read('/a', { as: null })]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("a program's own names win quietly, and change no other definition", () => {
    const own = 'const now = 5;\nconst Most = 99;\ntype Integer = "one";\nisSignedIn() { true }';
    const source = `path /{auth} is { i?: Integer, t?: CurrentTimestamp, s?: Text<0, 1> } { write() { isSignedIn() && isCurrentUser("ann") } }\n${own}`;
    const { write } = app(source);
    expect(reports(source)).toEqual([]);
    expect(write('/a', { i: 'one', t: NOW, s: 'a' })).toBe(true);
    expect([write('/a', { t: 5 }), write('/a', { s: 'ab' }), write('/a', { i: 'one' }, { as: null })]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test('in a type that no path uses, their names may be captures', () => {
    expect(reports('type T extends String { validate() { this == isSignedIn } }\npath /a is String;')).toEqual([]);
  });

  test('an explanation points at each use', () => {
    const source = 'path /a is {\n  x: Text<1, 2>,\n  y: Text<1, 2>,\n} {\n  write() { isSignedIn() }\n}';
    const rules = compileWith(source);
    const { info } = database(rules).as({ uid: 'ann' }).write('/a', { x: 'a', y: 'abc' });
    expect(info).toMatch(/:3:6: `Text<1, 2>` is false\n +`this.length` is 3$/);
    expect(database(rules).write('/a', null).info).toMatch(/:5:13: `isSignedIn\(\)` is false/);
  });
});

describe('values as type arguments', () => {
  const UPTO =
    'const LONG = 3;\ntype Upto<Most> extends String { validate() { this.fits() } fits() { this.length <= Most } }';

  test('each use has its own value, also when it is passed on', () => {
    expectType('{ a?: Upto<1>, b?: Pair<LONG> }', `${UPTO}\ntype Pair<N> { x: Upto<N> }`, {
      good: [{ a: 'a', b: { x: 'abc' } }],
      bad: [{ a: 'ab' }, { b: { x: 'abcd' } }],
    });
  });

  test('a constant may be a pattern or a list', () => {
    const types =
      'const HEX = /^[0-9a-f]+$/;\nconst OK = ["a", "z"];\ntype M<P, L> extends String { validate() { this.test(P) && this in L } }';
    expectType('M<HEX, OK>', types, { good: ['a'], bad: ['b', 'z'] });
  });

  test('a type where a value is needed is an error at the argument', () => {
    expect(reports(`${UPTO}\npath /a is Upto<String>;`)).toEqual(['3 error type-arguments']);
  });

  test('null is a value too', () => {
    const types = 'type T<V> { a?: Number, b: Number, validate() { this.a == V } }';
    expectType('T<null>', types, { good: [{ b: 1 }], bad: [{ a: 1, b: 1 }] });
  });

  test('a function with the name of the parameter can still be passed', () => {
    const types = 'f(x) { x == "a" }\nuse(g, x) { g(x) }\ntype T<f> { v: f, validate() { use(f, this.v) } }';
    expectType('T<String>', types, { good: [{ v: 'a' }], bad: [{ v: 'b' }] });
  });

  test.each(['path /{k} is T<"a">;', 'type Unused { t: T<String> }\npath /a is String;'])(
    'a parameter that is used as a type may share its name with a capture: %s',
    (use) => expect(reports(`type T<k> { v: k, validate() { k == "x" } }\n${use}`)).toEqual([]),
  );

  test('a constant with the name of the parameter keeps its meaning, with a warning', () => {
    const types = 'const N = 1;\ntype T<N> extends Number { validate() { this == N } }';
    expectType('T<2>', types, { good: [1], bad: [2] });
    expect(reports(`${types}\npath /a is T<2>;`)).toEqual(['2 warning duplicate-name']);
  });
});

describe('`in` with a type', () => {
  const admits = (types, role) =>
    app(`${types}\npath /a { read() { auth.token.role in R } }`).read('/a', { as: { uid: 'u', token: { role } } });

  test('it holds for the values of the type, and no others', () => {
    expect(['a', 'b', 1, 'c'].map((role) => admits('type S = "a" | "b";\ntype R = S | 1;', role))).toEqual([
      true,
      true,
      true,
      false,
    ]);
    expect(['a', 1].map((role) => admits('type S = "a" | 1;\ntype R extends S, String;', role))).toEqual([true, false]);
  });

  test('a constant of that name wins', () => {
    expect(['a', 'b'].map((role) => admits('type R = "a";\nconst R = ["b"];', role))).toEqual([false, true]);
  });

  test.each(['type R = "a" | Number;', 'type R extends "a" | "b" { validate() { this != "a" } }'])(
    '%s is refused',
    (type) => expect(reports(`${type}\npath /a { read() { auth.uid in R } }`)).toEqual(['2 error not-constant']),
  );
});

describe('`??`', () => {
  test('it replaces null alone', () => {
    const { read } = app('path /a { read() { (this.x ?? this.y ?? 7) == 7 } }');
    expect([null, { y: 7 }, { x: 0, y: 7 }, { x: false }, { x: '' }].map((a) => read('/a', has(a)))).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
  });

  test('a choice between a stored value and a claim has children', () => {
    const { read } = app('path /a { read() { (this.own ?? auth.token.prefs).open } }');
    const as = { uid: 'u', token: { prefs: { open: true } } };
    const stored = [null, { own: { open: true } }, { own: { open: false } }];
    expect(stored.map((a) => read('/a', { ...has(a), as }))).toEqual([true, true, false]);
    expect(
      app('path /a { read() { (this.s ?? auth.uid).startsWith("an") && (this.s ?? auth.uid).length == 3 } }').read(
        '/a',
      ),
    ).toBe(true);
  });

  test('a choice between stored values has children', () => {
    const { read } = app('path /a { read() { (this.own ?? this.shared).open } }');
    expect(read('/a', has({ shared: { open: true } }))).toBe(true);
    expect(read('/a', has({ own: { open: false }, shared: { open: true } }))).toBe(false);
  });

  test.each(['this ?? 0 < 5', 'this == this.a ?? 1', 'this.a ?? this.b || true', 'true && this.a ?? true'])(
    '`%s` needs parentheses',
    (condition) =>
      expect(compileWith(`path /a { read() { ${condition} } }`).diagnostics[0].message).toContain('parentheses'),
  );
});

test.each([
  ['path /a is Text<5, 1>;', ['1 warning empty-type']],
  ['const MOST = 2 - 3;\npath /a is Between<0, MOST>;', ['2 warning empty-type']],
  ['type From<N> = Text<N, 4>;\npath /a is From<5>;', ['1 warning empty-type']],
  ['path /a is Map<Text<5, 1>, Number>;', ['1 warning empty-type']],
  ['path /a is Text<5, 5>;', []],
])('bounds in the wrong order: %s', (source, expected) => {
  expect(reports(source)).toEqual(expected);
});

test.each([
  ['Gate<"admin" | "editor">', '', ['2 warning duplicate-name']],
  ['Gate<"admin" | "editor">', 'role: Roles,', ['2 warning duplicate-name']],
  ['Gate<"guest" | "visitor">', 'role: Roles,', []],
  ['Gate<String>', 'role: Roles,', []],
  ['Gate<Roles>', '', []],
])('a constant that hides a parameter after `in`: %s with `%s`', (type, field, expected) => {
  const source = `const Roles = ["guest", "visitor"];
    type Gate<Roles> { ${field} read() { auth.token.role in Roles } }
    path /a is ${type};`;
  expect(reports(source)).toEqual(expected);
  expect(app(source).read('/a', { as: { uid: 'ann', token: { role: 'guest' } } })).toBe(true);
});

test('a readonly property of a union member can change by way of another member', () => {
  const { write } = open('{ k: "a", readonly by: String } | { k: "b", by: String }');
  const [first, other, edited, last] = ['a ann', 'b ann', 'b eve', 'a eve'].map((text) => ({
    k: text[0],
    by: text.slice(2),
  }));
  expect([write('/a', last, has(first)), write('/a', edited, has(first))]).toEqual([false, false]);
  expect([write('/a', other, has(first)), write('/a', edited, has(other)), write('/a', last, has(edited))]).toEqual([
    true,
    true,
    true,
  ]);
});

import { describe, expect, test } from 'vitest';
import { database } from '../../src/index';
import { deployedByFirebaseBolt } from '../support/firebase-bolt';
import { app, compileWith, reports, rulesOf } from '../support/rules';

describe('what firebase-bolt miscompiles', () => {
  test('hasChildren tests its own receiver', () => {
    const { write } = app('path /a { write() { true } validate() { this.b.hasChildren() } }');
    expect([write('/a', { b: { c: 1 } }), write('/a', { b: 1 })]).toEqual([true, false]);
  });

  test('a conditional keeps its grouping as a condition', () => {
    const { write } = app('path /a { write() { (this.p ? this.q : this.r) ? this.s : this.t } }');
    expect([write('/a', { p: true, q: true, s: true }), write('/a', { p: true, q: true, t: true })]).toEqual([
      true,
      false,
    ]);
  });

  test('a declared field wins over a built-in, but only in the type that declares it', () => {
    const { write } = app(`type Box { length: Number, validate() { this.length > 5 } }
      type Short extends String { validate() { this.length < 3 } }
      path /a is Box | Short { write() { true } }`);
    expect([{ length: 6 }, { length: 5 }, 'ab', 'abc'].map((value) => write('/a', value))).toEqual([
      true,
      false,
      true,
      false,
    ]);
  });

  test('brackets always mean the child', () => {
    expect(rulesOf('path /a { read() { this["length"] == 1 } }').a['.read']).toBe("data.child('length').val() == 1");
  });

  test('names that JavaScript objects inherit are ordinary', () => {
    const { write } = app(
      'toString(x) { x == 1 } type constructor { __proto__: Number } path /valueOf is constructor { write() { toString(this.__proto__) } }',
    );
    expect([write('/valueOf/__proto__', 1), write('/valueOf/__proto__', 2), write('/valueOf/constructor', 1)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('indexes add up', () => {
    expect(rulesOf('path /a { index() { "x" } } path /a { index() { ["y", "x"] } }').a).toEqual({
      '.indexOn': ['x', 'y'],
    });
  });
});

describe("firebase-bolt's oddities keep their decisions", () => {
  test.each([
    ['extending Any adds nothing to a union', 'type A extends Any; path /v is A | Null;', 1, false],
    [
      'Any in a union hides a member that would fail',
      'type P { validate() { this > 0 } } path /v is P | Any;',
      'text',
      true,
    ],
    [
      '`|| true` in a union hides a failure',
      'type P { validate() { this > 0 || true } } path /v is P | Null;',
      'text',
      true,
    ],
    [
      '`&& false` in a union hides a failure',
      'type P { validate() { this > 0 && false } } path /v is P | String;',
      'text',
      true,
    ],
    [
      'extending a parameter does not make a field optional',
      'type W<T> extends T; type R { a: W<String | Null>, b: Number } path /v is R;',
      { b: 1 },
      false,
    ],
    ['a map of an empty type takes no part in a union', 'type E {} path /v is E[] | Number[];', { k: 'text' }, false],
    [
      'a deep no-op rule does not hide a wildcard',
      'path /v/{k} is Number; path /v/a/b { read() { false } }',
      { a: 'text' },
      false,
    ],
    [
      'prior() cannot be replaced',
      'prior(x) { x } path /a is String; path /v { validate() { prior(this) == null } }',
      1,
      true,
    ],
    [
      "a key type's function sees the entry as `this`",
      'type K extends String { validate() { f() } } f() { this > 1 } path /v is Map<K, Any>;',
      { k: 2 },
      true,
    ],
    ['$other does not open a type', 'type R { a: String | Null, $other: Any } path /v is R;', { z: 1 }, false],
  ])('%s', (_title, definitions, value, allowed) => {
    const source = `${definitions} path / { write() { true } }`;
    expect(database(deployedByFirebaseBolt(source)).write('/v', value).allowed).toBe(allowed);
    expect(app(source).write('/v', value)).toBe(allowed);
  });
});

describe('wildcards', () => {
  test('captures, map keys and open properties at one level merge, each under its own name', () => {
    const { write } = app(`path /m is { {entry}: String { validate() { this != entry } } };
      path /m/{first} { write() { first != "locked" } }
      path /m/{second} { validate() { second.length < 7 } }`);
    expect([write('/m/a', 'b'), write('/m/a', 'a'), write('/m/locked', 'b'), write('/m/toolong', 'b')]).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('names are unique along a path, and safe for Firebase', () => {
    const rules = rulesOf('path /{other}/{a$b} is { n: String[] };\npath /{x}/{y}/n/{other} { read() { x == other } }');
    expect(Object.keys(rules.$other.$a_b)).toEqual(['.validate', 'n', '$other_2']);
    expect(rules.$other.$a_b.n.$other_2['.read']).toBe('$other == $other_2');
  });

  test("one statement does not see another's name for a capture", () => {
    expect(reports('path /a/{first};\npath /a/{second} { read() { first == "x" } }')).toEqual(['2 error unknown-name']);
  });
});

describe('reports', () => {
  test('a fault in a shared type or function comes once, with where it was used', () => {
    const source = 'twice(x) { x * 2 > 0 }\ntype T { validate() { twice("a") } }\npath /a is T;\npath /b is T[];';
    const [only, ...others] = compileWith(source).diagnostics;
    expect(others).toEqual([]);
    expect([only.code, only.line, only.notes.map(({ line }) => line)]).toEqual(['wrong-type', 1, [2, 3]]);
  });

  test('a fault inside a generic shows where it was used', () => {
    const [only] = compileWith('type By<K> { all: Map<K, String> }\npath /a is By<Number>;').diagnostics;
    expect([only.code, only.notes.map(({ message }) => message)]).toEqual(['invalid-map-key', ['in `By`, used here']]);
  });

  test.each([
    ['f() { g() }', 'unknown-function'],
    ['f(x) { f(x) }', 'recursion'],
    ['const C = now;', 'not-constant'],
    ['type T { a: Strng }', 'unknown-type'],
    ['type T { next: T }', 'recursion'],
    ['type T { validate() { 1 + 1 } }', 'not-a-condition'],
    ['type T { vallidate() { true } }', 'misspelt-rule'],
    ['ignore(x) { true } path /b { read() { ignore(missing) } }', 'unknown-name'],
    ['path /b { read() { false && missing } }', 'unknown-name'],
  ])('a fault in unused code is a warning: %s', (unused, code) => {
    expect(reports(`path /a is String; ${unused}`)).toEqual([`1 warning ${code}`]);
  });

  test("a key type's other rules are reported as ignored", () => {
    expect(reports('type K extends String { write() { false } }\npath /a is Map<K, String>;')).toEqual([
      '2 warning ignored-method',
    ]);
  });

  test('an unused type may use any capture', () => {
    expect(
      reports('path /a is String; type T { validate() { this.id == key && this.by == owner && this.x.anything() } }'),
    ).toEqual([]);
  });

  test.each(['!auth', 'auth.uid', 'auth && true'])(
    '%s is refused, since `== true` would turn it into a hole',
    (condition) => {
      expect(reports(`path /a { read() { ${condition} } }`)).toEqual(['1 error not-a-condition']);
    },
  );

  test('a hyphenated field is caught even where its second word means something', () => {
    expect(reports('type T { user-data: Number, validate() { this.user-data > 0 } } path /a is T;')).toEqual([
      '1 error hyphenated-name',
    ]);
  });

  test('an ignore comment silences a warning on the next line only, and never an error', () => {
    const source = `path /a {
      // rules-compile-ignore ignored-method: kept for later
      helper() { true }
      other() { true }
      // rules-compile-ignore unknown-name: no
      read() { missing } }`;
    expect(reports(source)).toEqual(['4 warning ignored-method', '6 error unknown-name']);
  });
});

import { describe, expect, test } from 'vitest';
import { compile, database } from '../../src/index';
import { PersistentMap } from '../../src/simulate/persistent-map';
import { forAll } from '../support/random';
import { ANN, NOW } from '../support/rules';

const open = (data = null) => database({ rules: { '.read': true, '.write': true } }, data, NOW);

function outcome(condition, { data = null, auth = null, query = undefined } = {}) {
  const allows = (text) =>
    database({ rules: { '.read': text } }, data, NOW)
      .as(auth)
      .read('/', { query }).allowed;
  return allows(condition) ? true : allows(`!(${condition})`) ? false : 'fails';
}

describe('expressions', () => {
  test.each([
    ["'abc'.endsWith('.png')", false],
    ["'a.a'.replace('.', '$&') == 'a$&a'", true],
    ['auth.token.a.b == null', true],
    ['auth.uid.length > 0 || true', 'fails'],
    ['true || auth.uid.length > 0', true],
    ["1 < 'a'", 'fails'],
    ['1 / 0 > 0 || 1 / 0 <= 0', false],
    ["'' + 2 + 0.5 + 1.5e-7 == '20.51.5E-7'", true],
    ["010 == 8 && '\\101\\x41\\u0041' == 'AAA' /* a comment */", true],
    ['data.val() == data.val()', false],
    ['data.val() != null', true],
    ["data.child('a/b').val() == 1 && data.child('').hasChild('a')", true],
    ['root.parent().exists()', 'fails'],
  ])('%s: %s', (condition, expected) => {
    expect(outcome(condition, { data: { a: { b: 1 } } })).toBe(expected);
  });

  test.each([
    ['/cat|dog/', ['tomcat', 'dogma'], ['cats', 'underdog']],
    ['/^(ab){2,3}c?$/i', ['abAB', 'abababC'], ['ab', 'abababab']],
    ['/^a.\\d[^x-z]$/', ['a\n1w'], ['a\n1y', 'ab1w\n']],
    ['/^\\n(?=a)$/', ['n?=a'], ['\n', 'n']],
    ['/^(a*)*b$/', ['aab'], ['a'.repeat(500)]],
    ['/^[\\w-]+[$]/', ['a-b$ and more'], ['a b$']],
  ])("%s is read in Firebase's dialect", (pattern, good, bad) => {
    const matches = (data) => outcome(`data.val().matches(${pattern})`, { data });
    expect([good.map(matches), bad.map(matches)]).toEqual([good.map(() => true), bad.map(() => false)]);
  });

  test('queries', () => {
    expect(outcome('query.orderByKey || query.limitToFirst != null')).toBe(false);
    expect(outcome('query.orderByKey && query.limitToFirst == 5', { query: { limitToFirst: 5 } })).toBe(true);
    expect(
      outcome("query.orderByChild == 'by' && query.equalTo == auth.uid", {
        auth: ANN,
        query: { orderByChild: 'by', equalTo: 'ann' },
      }),
    ).toBe(true);
  });

  test('claims are only its own members', () => {
    expect(
      outcome('auth.constructor == null && auth.token.roles[1] == 2', { auth: { token: { roles: [1, 2] } } }),
    ).toBe(true);
  });
});

describe('writes', () => {
  const rules = {
    rules: {
      a: { '.write': true, '.validate': "newData.hasChild('x')", $k: { '.validate': 'newData.isNumber()' }, free: {} },
    },
  };

  test('validate the ancestors and the written value, never the siblings or what is removed', () => {
    const stored = database(rules, { a: { x: 1, bad: 'text' } });
    const allowed = [
      ['/a/y', 1],
      ['/a/free', 'text'],
      ['/a', null],
      ['/a/y', 'text'],
      ['/a/x', null],
      ['/a', { x: 1, bad: 'text' }],
    ].map(([path, value]) => stored.write(path, value).allowed);
    expect(allowed).toEqual([true, true, true, false, false, false]);
  });

  test('the entries of an update see each other, and each needs a grant', () => {
    const empty = database(rules);
    expect([
      empty.update('/a', { y: 1, x: 1 }).allowed,
      empty.update('/a', { y: 1 }).allowed,
      empty.update('/', { 'a/x': 1, b: 1 }).allowed,
    ]).toEqual([true, false, false]);
  });

  test('values are stored as the SDKs store them', () => {
    const value = {
      list: ['a', null, 'c'],
      empty: {},
      date: new Date(0),
      at: { '.sv': 'timestamp' },
      n: { '.sv': { increment: 2 } },
      p: { '.value': 1, '.priority': 'x' },
    };
    const { newDatabase, newValue } = open({ n: 5 }).write('/', value);
    expect(newValue).toBe(value);
    expect(newDatabase.snapshot().val()).toEqual({
      list: ['a', null, 'c'],
      date: '1970-01-01T00:00:00.000Z',
      at: NOW,
      n: 7,
      p: 1,
    });
    expect(newDatabase.snapshot('/p').getPriority()).toBe('x');
  });

  test('a priority can be written with a value or by its own path, and outlives a write to a child', () => {
    const first = open().write('/a', { b: 1 }, { priority: 1 }).newDatabase;
    const second = first.update('/a', { '.priority': 2, b: null, c: 1 }).newDatabase;
    expect([first.write('/a/b', 2).newDatabase, second].map((each) => each.snapshot('/a').getPriority())).toEqual([
      1, 2,
    ]);
  });

  test('a database never changes', () => {
    const before = open({ a: { b: 1 } }).as(ANN);
    before.write('/a/b', null);
    before.with({ data: 5 });
    expect(before.snapshot().val()).toEqual({ a: { b: 1 } });
    expect(before.write('/a/b', null).newDatabase.snapshot('/a').exists()).toBe(false);
    expect(before.as(null).read('/').info).toContain('signed out');
  });

  test.each([
    [() => open().read('/a.b'), 'the key "a.b" contains `.`'],
    [() => open().write('/a', { b: { 'c/d': 1 } }), 'at /a/b has the key "c/d"'],
    [() => open().write('/a', { b: undefined }), 'at /a/b is undefined'],
    [() => open().write('/a', Number.NaN), 'is NaN'],
    [() => open().write('/a', { '.value': 1, b: 1 }), 'children beside ".value"'],
    [() => open().write('/a'.repeat(32), { b: 1 }), 'more than 32 keys deep'],
    [() => open().update('/', { a: 1, 'a-b': 1, 'a/b': 1 }), 'both /a and /a/b'],
    [() => open().update('/', [1]), 'must be an object'],
    [() => open().read('/', { query: { orderBy: 'a' } }), 'A query has no `orderBy`'],
    [() => open().read('/', { limitToFirst: 1 }), 'no option `limitToFirst`'],
    [() => open().read('/', { query: { equalTo: 1, endAt: 2 } }), 'both `equalTo` and `endAt`'],
    [() => open({ $a: 1 }), 'has the key "$a"'],
  ])('a request that no client could send is an error: %#', (send, message) => {
    expect(send).toThrow(message);
  });
});

describe('loading', () => {
  test('rules are read as Firebase reads the file', () => {
    const text =
      '// Rules\n{ "rules": { /* all */ ".read": "auth != null &&\r\n\tauth.uid == \'ann\'", ".indexOn": ["a",], }, }';
    expect([ANN, null].map((auth) => database(text).as(auth).read('/').allowed)).toEqual([true, false]);
  });

  test('what Firebase would refuse does not load', () => {
    expect(() => database({ rules: { '.read': 'newData.exists()' } })).toThrow('new-data-in-read');
    expect(() => database(compile('path /a is Nope;'))).toThrow('unknown-type');
    expect(() => database({})).toThrow('only key is `rules`');
  });
});

test('a persistent map agrees with a copied one, in every version', () => {
  forAll(30, (random) => {
    const versions = [[new PersistentMap(new Map([['k0', 0]])), new Map([['k0', 0]])]];
    for (let step = 0; step < 300; step++) {
      const [persistent, plain] = versions.at(-1 - random.below(Math.min(3, versions.length)));
      // The last two have the same hash.
      const key = random.pick([`k${random.below(80)}`, `k${random.below(80)}`, 'costarring', 'liquid']);
      const value = random.chance(0.3) ? undefined : step;
      versions.push([
        persistent.with(key, value),
        new Map([...plain, [key, value]].filter(([name]) => value !== undefined || name !== key)),
      ]);
    }
    for (const [persistent, plain] of random.some(versions, 0.1)) {
      expect(new Map(Array.from(persistent.keys(), (key) => [key, persistent.get(key)]))).toEqual(plain);
      expect(persistent.size).toBe(plain.size);
    }
  });
});

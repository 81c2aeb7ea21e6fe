// Corners in which Firebase differs from what its documentation suggests.

import { describe, expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compile, database } from '../../src/index';
import { readRules } from '../../src/rules/read-rules';
import { Ruleset } from '../../src/simulate/ruleset';
import { runTests } from '../../src/simulate/run-tests';
import { readTestFile } from '../../src/simulate/test-file';

const ANN = { uid: 'ann', token: { n: 3, roles: ['a'], box: { length: 'long' } } };
const reading = (rule) => database({ rules: { '.read': rule } }, { a: 1 }, 1_700_000_000_000);

function outcome(rule, auth, query) {
  const holds = (text) => reading(text).as(auth).read('/', { query }).allowed;
  return holds(rule) ? true : holds(`!(${rule})`) ? false : 'fails';
}

test.each([
  ['auth.uid.length == null', null, true],
  ['auth.uid.length == 3', ANN, true],
  ["auth.uid['len' + 'gth'] == 3", ANN, true],
  ['auth.token.roles.length == null', ANN, true],
  ["auth.token.box.length == 'long'", ANN, true],
  ['auth.uid.foo == null', ANN, 'fails'],
  ['auth.uid[0] == null', ANN, 'fails'],
  ['auth.token.n.length == null', ANN, 'fails'],
  ["data.child('b').val().length == null", ANN, 'fails'],
  ["(now > 0 ? data.child('b').val() : auth).length == null", ANN, 'fails'],
  ['(now > 0 ? auth.x : data.val()).length == null', ANN, true],
  ["data.hasChildren(['b', auth.x])", ANN, false],
  ["data.hasChildren(['a', auth.x])", ANN, 'fails'],
  [String.raw`'\\'.matches(/^[\\a]$/)`, null, false],
  [String.raw`'d'.matches(/^[\\d]$/)`, null, true],
  [String.raw`'a$'.matches(/a\$$/)`, null, true],
])('%s as %j gives %s', (rule, auth, expected) => expect(outcome(rule, auth)).toBe(expected));

describe('queries', () => {
  test.each([
    [undefined, 'query.orderByPriority && !query.orderByKey'],
    [{ limitToFirst: 1 }, 'query.orderByKey && !query.orderByPriority'],
    [{ limitToFirst: 1, startAt: 1 }, 'query.orderByPriority && query.equalTo == null'],
    [{ orderByValue: true, equalTo: false }, 'query.startAt == false && query.endAt == false'],
    [{ startAfter: 1, endAt: 1 }, 'query.startAt == 1 && query.equalTo == 1'],
    [{ startAt: 1, endBefore: 1 }, 'query.endAt == null && query.equalTo == null'],
    [{ endBefore: 'b' }, "query.endBefore == 'b'"],
    [{ orderByChild: 'h' }, "query.isOrderByChild('h') && !query.isOrderByChild('i')"],
    [{ orderByValue: true }, 'query.orderBy == OrderByValue && OrderByKey != query.orderBy'],
    [{ orderByChild: '/a//b' }, "query.orderByChild == 'a/b' && query.orderByChild == '/a/b'"],
  ])('%j is seen as %s', (query, rule) => expect(outcome(rule, null, query)).toBe(true));

  test.each([
    [{ orderByKey: true, startAt: 1 }, 'must be a string'],
    [{ equalTo: true }, 'orders by priority'],
    [{ orderByChild: '/' }, 'not a valid path'],
    [{ startAt: 1, startAfter: 1 }, 'cannot have both'],
  ])('%j cannot be sent', (query, message) => expect(() => reading('true').read('/', { query })).toThrow(message));
});

test.each([
  ['{"rules": {"a": {}, "\\u0061": {}}}', 'given twice'],
  ['{"rules": {}, "rules": {}}', 'given twice'],
  ['{"rules": {".indexOn": []}}', 'is empty'],
  ...[
    'query.orderByChild.length > 1',
    "query.orderByChild.contains('a')",
    "query.orderByChild < 'a'",
    'data.hasChild(query.orderByChild)',
    'data.hasChildren([query.orderByChild])',
    'auth[query.orderByChild] == 1',
  ].map((rule) => [{ rules: { '.read': rule } }, 'is not a string']),
  [{ rules: { '.read': String.raw`'a'.matches(/a\$/)` } }, '[$]'],
  [{ rules: { '.read': String.raw`'a'.matches(/[\\]/)` } }, 'not closed'],
])('%j is refused', (rules, message) => expect(() => database(rules)).toThrow(message));

test('a Bolt pattern may end in a dollar sign', () => {
  const db = database(compile(String.raw`path /a { write() { this.test(/^\d\$/) } }`));
  expect(['5$ each', '5'].map((value) => db.write('/a', value).allowed)).toEqual([true, false]);
});

test('a claim that can fail is not simplified away', () => {
  const db = database(compile('path / { read() { auth.uid.foo == 1 || true } }'));
  expect([ANN, null].map((auth) => db.as(auth).read('/').allowed)).toEqual([false, true]);
});

test('the byte limit is for the whole path, and an update may name its own place', () => {
  const db = database({ rules: { '.write': true } });
  expect(db.write('/a', { ['k'.repeat(765)]: 1, b: 1 }).allowed).toBe(true);
  expect(() => db.write('/a', { ['é'.repeat(383)]: 1 })).toThrow('768 bytes');
  expect(db.update('/a', { '/': 1 }).newDatabase.snapshot().val()).toEqual({ a: 1 });
  expect(() => db.update('/', { '/': 1, a: 2 })).toThrow('one contains the other');
});

test('an explanation shows times as dates, and a missing index', () => {
  expect(reading('now < 5').read('/').info).toContain('1700000000000 (2023-11-14T22:13:20Z)');
  const db = database({ rules: { '.read': true, $list: { '.indexOn': 'a' } } });
  expect(db.read('/x', { query: { orderByChild: 'b' } }).info).toContain('/x has no index on `b`');
  expect(db.read('/x', { query: { orderByChild: 'a' } }).info).not.toContain('no index');
});

test('a test file gives a bare uid its claims, and warns once of a missing index', () => {
  const reporter = new Reporter();
  const source = (json) => new Source('file.json', JSON.stringify(json));
  const rule = 'auth.token.sub == auth.uid && auth.token.iat * 1000 == now';
  const { root } = readRules(source({ rules: { '.read': rule } }), reporter);
  const sorted = { auth: { uid: 'ann' }, query: { orderByValue: true } };
  const file = readTestFile(source({ now: 5000, tests: { a: { canRead: [sorted, sorted, ANN] } } }), reporter);
  const outcomes = runTests(file, new Ruleset(root), false, reporter);
  expect(outcomes.map(({ result }) => result.allowed)).toEqual([true, true, false]);
  expect(reporter.problems().map(({ code }) => code)).toEqual(['missing-index']);
});

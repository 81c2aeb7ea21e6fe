// Changes that a careless prover would call harmless, and respellings that it would not.

import { expect, test } from 'vitest';
import { database } from '../../src/index';
import { diff } from '../support/prover';

const read = (rule) => ({ a: { '.read': rule } });
const valid = (rule, rest = {}) => ({ a: { '.write': true, '.validate': rule, ...rest } });
const VALUE = 'newData.val()';
const TEXT = `newData.isString() && ${VALUE}`;

function allows(rules, { data, now, steps: [{ auth, operation, path, query, value }] }) {
  const caller = database({ rules }, data, now).as(auth);
  return (operation === 'read' ? caller.read(path, { query }) : caller[operation](path, value)).allowed;
}

test.each([
  [
    'a key that no rule names',
    valid(true, { b: {}, $other: { '.validate': false } }),
    valid(true, { b: {} }),
    'gained',
  ],
  [
    'a named key leaves its wildcard',
    { $k: { '.read': true } },
    { $k: { '.read': true }, b: { '.read': false } },
    'lost',
  ],
  ['a place below a leaf', valid(true), valid(true, { b: { c: { '.validate': false } } }), 'lost'],
  ['a string of one exact length', valid(`${TEXT}.length < 300`), valid(`${TEXT}.length <= 300`), 'gained'],
  [
    'a long string with a pattern',
    valid(`${TEXT}.matches(/^[a-f]{40}$/)`),
    valid(`${TEXT}.matches(/^[a-g]{40}$/)`),
    'gained',
  ],
  [
    'a number too large to count on',
    valid(`newData.isNumber() && ${VALUE} + 1 > ${VALUE}`),
    valid('newData.isNumber()'),
    'gained',
  ],
  ['a fraction', valid(`newData.isNumber() && ${VALUE} >= 1`), valid(`newData.isNumber() && ${VALUE} > 0`), 'gained'],
  [
    'a computed key with a slash',
    read('root.child(auth.uid).exists()'),
    read("root.child(auth.uid).exists() && !auth.uid.contains('/')"),
    'lost',
  ],
  [
    'an empty computed key',
    read('root.child(auth.token.k).exists()'),
    read("root.child(auth.token.k).exists() && auth.token.k != ''"),
    'lost',
  ],
  ['a time far ahead', read(false), read('now > 4000000000000'), 'gained'],
  ['a failure before a true operand', read('auth.uid.length > 0 || true'), read(true), 'gained'],
  ['a query', read('query.limitToFirst <= 10'), read('query.limitToFirst <= 11'), 'gained'],
  [
    'a write that only an update can make',
    { a: { '.write': false }, b: { '.write': true } },
    { a: { '.write': "newData.parent().child('b').exists() && !root.child('b').exists()" }, b: { '.write': true } },
    'gained',
  ],
])('%s is found', async (_title, before, after, change) => {
  const { changes, undecided } = await diff({ rules: before }, { rules: after });
  expect([changes.map((entry) => entry.change), undecided]).toEqual([[change], []]);
  expect([before, after].map((rules) => allows(rules, changes[0].example))).toEqual([
    change === 'lost',
    change === 'gained',
  ]);
});

test.each([
  ['a renamed wildcard', { $a: { '.read': 'auth.uid == $a' } }, { $b: { '.read': '$b === auth.uid' } }],
  ['a grant below a grant', { '.read': true }, { '.read': true, a: { '.read': 'auth != null' } }],
  ['a validation that no write reaches', { a: {} }, { a: { '.validate': false } }],
  ['whole milliseconds', read('now > 5'), read('now >= 6')],
  ['a uid that is never empty', read('auth != null'), read("auth != null && auth.uid != ''")],
  ['a child that implies its parent', read("data.hasChild('b')"), read("data.exists() && data.child('b').exists()")],
])('%s changes nothing', async (_title, before, after) => {
  expect((await diff({ rules: before }, { rules: after })).verdict).toBe('same');
});

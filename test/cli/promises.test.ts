// Which rules `check` holds promises against, and how it counts them.
import { expect, test } from 'vitest';
import { scratch } from '../support/command';

const PROMISE = 'path /pay/{who} {\n  never read() { !isCurrentUser(who) }\n}';
const json = (pay) => JSON.stringify({ rules: { pay } }, null, 2);
const OWN = { $id: { '.read': 'auth != null && auth.uid == $id' } };
const FILES = { 'p.bolt': PROMISE, 'kept.json': json(OWN), 'open.json': json({ $id: { '.read': 'auth != null' } }) };

const check = (files, ...args) => scratch({ ...FILES, ...files }).run(['check', '--strict', ...args]);

test('promises alone are about each JSON file beside them', () => {
  expect(check({}, 'p.bolt', 'kept.json')).toMatchObject({
    status: 0,
    stderr: 'No findings. 1 of 1 promise proved.\n',
  });
  expect(check({}, 'kept.json', 'open.json', 'p.bolt')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^p.bolt:2:3: error\[broken-promise\].*\(open.json:5:9\).*0 of 1 promise proved/s),
  });
});

test('a rule that only says `false` does not detach them from the JSON', () => {
  const files = { 'p.bolt': `${PROMISE}\npath / { write() { false } }` };
  expect(check(files, 'open.json', 'p.bolt').stderr).toContain('error[broken-promise]');
});

test('with no rules, or with rules that do not load, nothing is proved', () => {
  expect(check({}, 'p.bolt')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/warning\[unproved-promise\].*0 of 1 promise proved/s),
  });
  const { status, stderr } = check({ 'bad.json': '{' }, 'p.bolt', 'bad.json');
  expect([status, stderr.split('\n').at(-2)]).toEqual([
    1,
    'Found 1 error. The promises were not held against bad.json.',
  ]);
});

test('promises beside rules of their own say that they are not about the JSON', () => {
  const own = `${PROMISE}\npath /pay/{who} { read() { isCurrentUser(who) } }`;
  expect(check({ 'p.bolt': own }, 'open.json', 'p.bolt').stderr).toMatch(
    /1 of 1 promise proved. The promises were not held against open.json.\n$/,
  );
});

test("a type's promise covers the keys that its own program gives the type, whatever the JSON names", () => {
  const typed = 'type Slip { never read() { auth == null } }\npath /pay is Slip[];';
  const files = {
    'r.json': json({ ...OWN, boss: { '.read': true } }),
    'all.json': json({ $id: { '.read': "$id == 'boss'" } }),
  };
  expect(check({ ...files, 'p.bolt': typed }, 'r.json', 'p.bolt').stderr).toContain('can read /pay/boss');
  const excepting = { ...files, 'p.bolt': `${typed}\npath /pay/boss is Any;` };
  expect(check(excepting, 'r.json', 'all.json', 'p.bolt').stderr).toContain('1 of 1 promise proved');
});

test("the promises' own types are not assumed of the JSON's data", () => {
  const files = {
    'p.bolt': 'path /pay is { by: String } { never read() { auth == null } }',
    'r.json': json({ '.read': "data.exists() && data.child('by').val() == auth.uid" }),
  };
  expect(check(files, 'r.json', 'p.bolt').stderr).toContain('error[broken-promise]');
});

test('a promise about a misspelt place gets advice', () => {
  expect(check({ 'p.bolt': PROMISE.replace('pay', 'pays') }, 'open.json', 'p.bolt').stderr).toMatch(
    /advice\[near-miss\]: This promise is about `pays`.*`pay`/,
  );
});

test("a generic type's promise counts once, and one that no path uses is named", () => {
  const source = `type Gate<Level> { read() { auth.token.level == Level } never read() { auth.token.level != Level } }
type Spare { never read() { true } }
path /a is Gate<1>;
path /b is Gate<2>;`;
  expect(check({ 'r.bolt': source }, 'r.bolt').stderr).toBe(
    'No findings. 1 of 1 promise proved. No path has the type of the promise at r.bolt:2:14.\n',
  );
  expect(check({ 'r.bolt': `${source}\npath /b/open { read() { true } }` }, 'r.bolt').stderr).toContain(
    '0 of 1 promise',
  );
});

import { expect, test } from 'vitest';
import { scratch } from '../support/command';

const RULES = `path /n is Number {
  read() { auth != null || query.limitToFirst == 1 }
  write() { auth.token.editor && this > (prior(this) == null ? 0 : prior(this)) && now > 5 }
}`;
const users = { ed: { uid: 'ed', token: { editor: true } }, guest: null };

function runTests(tests, ...options) {
  const content = Buffer.isBuffer(tests) ? tests : JSON.stringify({ users, ...tests }, null, 1);
  return scratch({ 'rules.bolt': RULES, 'tests.json': content }).run(['test', 'rules.bolt', 'tests.json', ...options]);
}

test("targaryen's forms of a user all work, as do queries and a fixed time", () => {
  const n = {
    canRead: ['ed', { uid: 'inline' }, { auth: 'guest', query: { limitToFirst: 1 } }],
    cannotRead: ['guest', null],
    canWrite: [{ auth: 'ed', data: 1, now: 6 }],
    cannotWrite: [{ auth: 'ed', data: 1 }],
  };
  expect(runTests({ now: 5, tests: { n } })).toEqual({ status: 0, stdout: '7 passed, 0 failed\n', stderr: '' });
});

test('the steps of a scenario build on the allowed ones before them, and stop at a failure', () => {
  const step = (verb, data) => ({ auth: 'ed', [verb]: 'n', data });
  const { status, stdout } = runTests({
    scenarios: { up: [step('canWrite', 5), step('cannotWrite', 1), step('canWrite', 3), step('canWrite', 9)] },
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^FAIL tests\.json:\d+:\d+: up, step 3: ed can write \/n\n {2}Denied.*rules\.bolt:3:34: .* is 5\n\n2 passed, 1 failed, 1 skipped\n$/s,
  );
});

test('a request that no client could send is a located error, never a passed denial', () => {
  const { status, stdout, stderr } = runTests({ tests: { 'a.b': { cannotRead: ['ed'] } } });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^tests\.json:\d+:\d+: error\[invalid-test\].*"a\.b"/);
});

test('a test file may be UTF-16, with comments', () => {
  expect(
    runTests(Buffer.from('\ufeff// note\r\n{ "tests": { "n": { "cannotRead": [null,] } } }', 'utf16le')).status,
  ).toBe(0);
});

test('coverage lists what was not seen, and can gate', () => {
  const tests = { tests: { n: { canRead: ['ed'], cannotRead: ['guest'] } } };
  const { status, stdout } = runTests(tests, '--coverage');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^rules\.bolt:2:28: `query.limitToFirst == 1` was never true\nrules\.bolt:3:13: `auth.token.editor` was never true or false\n/,
  );
  expect(stdout).toContain('Coverage: 30% (3 of 10 outcomes)');
  expect([runTests(tests, '--min-coverage', '30').status, runTests(tests, '--min-coverage', '31').status]).toEqual([
    0, 1,
  ]);
});

test('a rule made only of shared functions counts against coverage until it runs', () => {
  const folder = scratch({
    'rules.bolt': 'user() { auth != null }\npath /a { read() { user() } }\npath /b { read() { user() } }',
    'tests.js': "module.exports = { tests: { a: { canRead: [{ uid: 'ann' }], cannotRead: [{ now: 1 }] } } };",
  });
  const { status, stdout } = folder.run(['test', 'rules.bolt', 'tests.js', '--min-coverage', '100']);
  expect(stdout).toMatch(/^rules\.bolt:3:11: .* never ran\nCoverage: 66\.6%.*\n2 passed, 0 failed\n$/);
  expect(status).toBe(1);
});

test('a misspelt key in a read is an error, not a user', () => {
  expect(runTests({ tests: { n: { canRead: [{ auht: 'guest' }] } } }).stderr).toContain('Did you mean `auth`?');
});

test('explain takes data, claims and queries, and refuses bad arguments', () => {
  const folder = scratch({ 'rules.bolt': RULES, 'data.json': '{ "n": 7 }' });
  const explain = (...args) => folder.run(['explain', 'rules', ...args]);
  expect(explain('update', '/', '{"n": 8}', '--data', 'data.json', '--auth', JSON.stringify(users.ed)).stdout).toMatch(
    /^Allowed: update \/ as ed/,
  );
  expect(explain('read', 'n', '--query', '{"limitToFirst": 2}')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('`query.limitToFirst` is 2'),
  });
  expect([explain('write', 'n').status, explain('write', 'n', 'text').status, explain('read', 'a.b').status]).toEqual([
    2, 2, 1,
  ]);
});

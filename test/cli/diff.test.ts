import { expect, test } from 'vitest';
import { scratch } from '../support/command';

const FILES = {
  'open.bolt': 'path /a { read() { true } }',
  'users.json': '{"rules": {"a": {".read": "auth != null"}}}',
};

test('--fail-on gain passes a loss and fails a gain', () => {
  const { run } = scratch(FILES);
  expect(run(['diff', 'open.bolt', 'users.json', '--fail-on', 'gain'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Proved: nobody gains access.'),
  });
  const { status, stdout } = run(['diff', 'users.json', 'open.bolt', '--fail-on', 'gain', '--format', 'json']);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { verdict: 'different', changes: [{ place: '/a', access: 'read', change: 'gained' }] },
  ]);
});

test('Bolt on standard input may import, and a new index is listed but passes', () => {
  const { run } = scratch({ ...FILES, 'lib.bolt': 'signedIn() { auth != null }' });
  const input = 'import "./lib.bolt";\npath /a { read() { signedIn() } index() { "x" } }';
  expect(run(['diff', 'users.json', '-'], { input })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Indexes at \/a: added x\.\n\nProved/),
  });
});

test('an error in an input is reported at its place, and nothing is proved', () => {
  expect(scratch(FILES).run(['diff', '-', 'open.bolt'], { input: 'path /a is Strng;' })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^<stdin>:1:12: error/),
  });
});

test('without a solver, diff says so, init keeps the old rules, and compiling works', () => {
  const old = '{"rules": {"a": {".read": "auth != null || auth == null"}}}';
  const app = scratch({ ...FILES, 'open.json': old, 'break.cjs': 'delete globalThis.WebAssembly;' });
  const run = (...args) => app.run(args, { node: ['-r', './break.cjs'] });
  expect(run('diff', 'users.json', 'open.bolt')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot load the solver'),
  });
  expect(run('open.bolt', '-o', '-').status).toBe(0);
  for (const [rules, status] of [
    ['open.json', 1],
    ['open.bolt', 0],
  ]) {
    app.write('firebase.json', JSON.stringify({ database: { rules } }));
    const result = run('init');
    expect(result.stdout + result.stderr).toContain('Nothing was proved');
    expect([result.status, app.read('open.json')]).toEqual([status, old]);
  }
});

test('--verify takes a renamed wildcard for no difference', () => {
  const { run } = scratch({
    'r.bolt': 'path /{uid} { read() { auth.uid == uid } }',
    'r.json': '{"rules": {"$user": {".read": "auth.uid == $user"}}}',
  });
  expect(run(['r.bolt', '--verify']).status).toBe(0);
});

test('a file called diff.bolt does not turn the command into a compile that passes', () => {
  const folder = scratch({ ...FILES, 'diff.bolt': FILES['open.bolt'], 'shut.bolt': 'path /a { read() { false } }' });
  const { status, stdout } = folder.run(['diff', 'shut.bolt', 'open.bolt']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Gained: /);
});

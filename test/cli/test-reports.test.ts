import { spawn } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, scratch } from '../support/command';

const RULES = 'path /a { read() { auth != null } }';
const steps = [
  { name: 'fine', cannotRead: 'a' },
  { name: '<a> & "b", 5%:\n::c \u0001\ud800', canRead: 'a' },
  { canRead: 'a' },
];
const TESTS = `{"scenarios": {"s": [\n${steps.map((step) => JSON.stringify(step)).join(',\n')}]}}`;
const report = (reporter, name, content, ...more) =>
  scratch({ 'r.bolt': RULES, [name]: content }).run(['test', 'r.bolt', name, '--reporter', reporter, ...more]);

test('JUnit XML is escaped, and alone on standard output', () => {
  const { status, stdout, stderr } = report('junit', 't.json', TESTS, '--coverage');
  expect(status).toBe(1);
  expect(stdout).toContain('<testsuite name="t.json" tests="3" failures="1" errors="0" skipped="1">');
  expect(stdout).toContain(
    'name="s, step 2: &lt;a&gt; &amp; &quot;b&quot;, 5%:&#10;::c \\u0001\\ud800" classname="t.json" file="t.json" line="3">\n      <failure message="Denied: read /a',
  );
  expect(stdout).toMatch(/<\/testsuites>\n$/);
  expect(stderr).toMatch(/Coverage: 50%.*\n1 passed, 1 failed, 1 skipped\n$/);
  const noisy = report('junit', 't.cjs', `console.log('noise'); module.exports = ${TESTS}`);
  expect([noisy.stdout.slice(0, 5), noisy.stderr.slice(0, 5)]).toEqual(['<?xml', 'noise']);
  expect(report('junit', 't.json', '{}').stdout).toContain('<error message="This file has no tests.">');
});

test('a GitHub annotation is one escaped line at the test', () => {
  const [annotation, ...rest] = report('github', 'a,b.json', TESTS).stdout.split('\n');
  expect(annotation).toMatch(
    /^::error file=a%2Cb.json,line=3,title=s%2C step 2%3A <a> & "b"%2C 5%25%3A%0A%3A%3Ac .*%0ADenied/,
  );
  expect(rest).toEqual(['1 passed, 1 failed, 1 skipped', '']);
  expect(report('github', 't.mjs', `export default ${TESTS}`).stdout).toMatch(/^::error file=t.mjs,title=/);
});

test('explain takes inline JSON, a test file with its users and time, and data that only looks like one', () => {
  const file = { root: { open: true }, now: 5, users: { boss: { uid: 'ann' } }, tests: { a: { canRead: ['boss'] } } };
  const folder = scratch({
    'r.bolt': "path /a { read() { root.open == true && auth.uid == 'ann' && now == 5 } }",
    't.json': JSON.stringify(file),
    't.mjs': `export default ${JSON.stringify(file)}`,
    'broken.json': JSON.stringify({ ...file, users: {} }),
    'data.json': '{"open": true, "root": {"open": false}, "tests": {"t1": {"score": 1}}}',
  });
  const explain = (data, ...more) => folder.run(['explain', 'r.bolt', 'read', 'a', '--data', data, ...more]);
  for (const data of ['t.json', 't.mjs']) expect(explain(data, '--auth', 'boss').stdout).toMatch(/^Allowed.* as ann/);
  for (const data of ['{"open": true}', 'data.json'])
    expect(explain(data, '--auth', 'ann', '--now', '5')).toMatchObject({
      stdout: expect.stringMatching(/^Allowed/),
      stderr: '',
    });
  expect(explain('broken.json').stderr).toContain('read as plain data');
  expect(explain('{open}')).toMatchObject({ status: 2, stderr: expect.stringContaining('nor valid JSON') });
});

test('--watch follows imports, test files and the modules of a script, and survives errors', async () => {
  const folder = scratch({
    'r.bolt': 'import "lib/a.bolt";',
    'lib/a.bolt': RULES,
    't.mjs': "import users from './more/users.mjs'; export default { tests: { a: { cannotRead: users } } };",
    'more/users.mjs': 'export default [null];',
  });
  const runner = spawn(process.execPath, [BIN, 'test', 'r.bolt', 't.mjs', '--watch'], { cwd: folder.root });
  onTestFinished(() => void runner.kill());
  let log = '';
  for (const stream of [runner.stdout, runner.stderr])
    stream.on('data', (text) => {
      log += text;
    });
  const logs = (text) => vi.waitFor(() => expect(log).toContain(text), { timeout: 15_000 });
  const saving = async (name, content, expected) => {
    await pause(200);
    folder.write(name, content);
    await logs(expected);
  };
  await logs('Watching');
  await logs('1 passed, 0 failed');
  await saving('more/users.mjs', 'export default [null, null];', '2 passed, 0 failed');
  await saving('lib/a.bolt', 'path /a { read() { true } }', '0 passed, 2 failed');
  await saving('t.mjs', 'export default {', 'Cannot load t.mjs');
  await saving('t.mjs', 'export default { tests: { a: { canRead: [null, null, null] } } };', '3 passed, 0 failed');
});

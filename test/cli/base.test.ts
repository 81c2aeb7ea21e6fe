// `diff` must compare the rules that the user means.
import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/command';

const MAIN = 'import "../lib/roles.bolt";\npath /pay { read() { isBoss() } }';
const FILES = { 'db/main.bolt': MAIN, 'lib/roles.bolt': 'isBoss() { auth.token.boss }' };
const OPEN = 'isBoss() { true }';
const SETTINGS = [
  'user.name=test',
  'user.email=test@example.com',
  'commit.gpgsign=false',
  'protocol.file.allow=always',
];

function git(folder, ...args) {
  execFileSync('git', [...SETTINGS.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: folder.root,
    stdio: 'pipe',
  });
}

function commit(folder) {
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    ['commit', '-qm', 'rules'],
  ])
    git(folder, ...args);
  return folder;
}

const failure = (pattern) => ({ status: 2, stdout: '', stderr: expect.stringMatching(pattern) });
const GAINED = { status: 1, stdout: expect.stringMatching(/^Gained/) };

test('the base has its own imports, from any folder', () => {
  const app = commit(scratch(FILES));
  expect(app.run(['diff', '--base', 'HEAD', 'db/main.bolt'])).toMatchObject({ status: 0, stderr: '' });
  app.write('lib/roles.bolt', OPEN);
  const { status, stdout } = app.run(['diff', '--base', 'HEAD', 'main', '--fail-on', 'gain'], { cwd: app.path('db') });
  expect(status).toBe(1);
  expect(stdout).toMatch(/\+ ..\/lib\/roles.bolt:1: .*HEAD:main.bolt:2:22: `isBoss\(\)` is false/s);
});

test('a link is followed as it was in the base', () => {
  const app = scratch({ 'db/main.bolt': MAIN, 'v1/roles.bolt': FILES['lib/roles.bolt'], 'v2/roles.bolt': OPEN });
  symlinkSync('v1', app.path('lib'));
  commit(app);
  rmSync(app.path('lib'));
  symlinkSync('v2', app.path('lib'));
  expect(app.run(['diff', '--base', 'HEAD', app.path('db/main.bolt')])).toMatchObject(GAINED);
});

test('a submodule is read at the commit that the base names', () => {
  const [app, roles] = [scratch({ 'db/main.bolt': MAIN }), commit(scratch({ 'roles.bolt': FILES['lib/roles.bolt'] }))];
  git(app, 'init', '-q');
  git(app, 'submodule', 'add', roles.root, 'lib');
  commit(app).write('lib/roles.bolt', OPEN);
  commit({ root: app.path('lib') });
  expect(app.run(['diff', '--base', 'HEAD', 'db/main.bolt'])).toMatchObject(GAINED);
});

test('a shallow clone works once it has the base, and says so until then', () => {
  const app = commit(scratch(FILES));
  app.write('lib/roles.bolt', OPEN);
  commit(app);
  const clone = scratch();
  git(clone, 'clone', '-q', '--depth', '1', `file://${app.root}`, '.');
  const compare = () => clone.run(['diff', '--base', 'HEAD^1', 'db/main.bolt']);
  expect(compare()).toMatchObject(failure(/no commit `HEAD\^1`.*shallow.*fetch-depth: 2/));
  git(clone, 'fetch', '-q', '--deepen', '1');
  expect(compare()).toMatchObject(GAINED);
});

test('with no file it takes those of firebase.json, and JSON too', () => {
  const app = commit(scratch({ 'firebase.json': '{"database": {"rules": "r.json"}}', 'r.json': '{"rules": {}}' }));
  app.write('r.json', '{"rules": {".read": true}}');
  expect(app.run(['diff', '--base', 'HEAD'])).toMatchObject({ ...GAINED, stderr: expect.stringContaining('r.json') });
});

test.each([
  [{ rules: 'open.json' }, /firebase.json has changed/],
  [{ rules: 'shut.json', predeploy: 'make rules' }, /which rules the hook `make rules` deploys/],
])('with no file, it refuses where the project leaves doubt: %j', (database, reason) => {
  const files = { 'shut.json': '{"rules": {}}', 'open.json': '{"rules": {".read": true}}' };
  const app = commit(scratch({ ...files, 'firebase.json': '{"database": {"rules": "shut.json"}}' }));
  app.write('firebase.json', JSON.stringify({ database }));
  expect(app.run(['diff', '--base', 'HEAD'])).toMatchObject(failure(reason));
});

test("a namesake is not taken for the rules, in a git hook or after a link's `..`", () => {
  const [open, shut] = [true, false].map((verdict) => `path /a { read() { ${verdict} } }`);
  const app = scratch({ 'r.bolt': open, 'db/r.bolt': shut, 'db/inner/x': '' });
  symlinkSync('db/inner', app.path('link'));
  commit(app).write('db/r.bolt', open);
  const inHook = { cwd: app.path('db'), env: { GIT_DIR: app.path('.git') } };
  expect(app.run(['diff', '--base', 'HEAD', 'r.bolt'], inHook)).toMatchObject(GAINED);
  expect(app.run(['diff', '--base', 'HEAD', 'link/../r.bolt'])).toMatchObject(failure(/after a link/));
});

test('what git cannot give is refused, with the reason', () => {
  const app = scratch({ 'db/main.bolt': MAIN });
  const run = (ref, file = 'db/main.bolt', options = {}) => app.run(['diff', '--base', ref, file], options);
  expect(run('HEAD', undefined, { env: { GIT_CEILING_DIRECTORIES: app.path('..') } })).toMatchObject(
    failure(/needs a git repository/),
  );
  commit(app).write('lib/roles.bolt', OPEN);
  app.write('new.bolt', 'path /a is String;');
  for (const kind of ['tag', 'branch']) git(app, kind, 'twice');
  expect(run('HEAD', undefined, { env: { PATH: '' } })).toMatchObject(failure(/needs git, and it is not installed/));
  for (const ref of ['nowhere', '', '--all', '^HEAD', 'HEAD..HEAD'])
    expect(run(ref)).toMatchObject(failure(/git has no commit/));
  expect(run('twice')).toMatchObject(failure(/names more than one/));
  expect(run('HEAD', 'new.bolt')).toMatchObject(failure(/HEAD:new.bolt. It is not in HEAD/));
  expect(run('HEAD')).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/^HEAD:db.*not in HEAD/s) });
});

test('files that both sides import are refused on standard input, and named otherwise', () => {
  const app = scratch({ ...FILES, 'db/next.bolt': MAIN, 'db/r.json': '{"rules": {}}' });
  const run = (...args) => app.run(['diff', ...args], { cwd: app.path('db'), input: MAIN });
  for (const args of [
    ['-', 'main.bolt'],
    ['main.bolt', '-'],
  ])
    expect(run(...args)).toMatchObject(failure(/lib\/roles.bolt.*--base/));
  expect(run('main.bolt', 'next.bolt')).toMatchObject({ status: 0, stderr: expect.stringMatching(/Both sides read/) });
  expect(run('-', 'r.json').stderr).toContain("imports today's ../lib/roles.bolt");
});

test('a name that could mean two files is refused, and so are promises alone', () => {
  const app = scratch({
    rules: '{"rules": {}}',
    'rules.bolt': 'path /a { read() { true } }',
    'promises.bolt': 'path /a { never read() { auth == null } }',
  });
  expect(app.run(['diff', 'rules', 'rules.bolt'])).toMatchObject(failure(/Both rules and rules.bolt exist/));
  expect(app.run(['diff', 'rules.bolt', 'promises.bolt', '--fail-on', 'gain'])).toMatchObject(
    failure(/no read or write/),
  );
});

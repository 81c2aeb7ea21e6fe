import { expect, test, vi } from 'vitest';
import { isFailure } from '../../src/cli/failure';
import { runInit } from '../../src/cli/init';
import { hooked, REFUSED, REPAIRED, REPEATED_KEYS, UNSURE, WORKING, WORKSPACE } from '../firebase/projects.cjs';
import { install, scratch } from '../support/command';
import { deployedByFirebaseBolt } from '../support/firebase-bolt';

const BOLT = 'type T { a: String }\npath /t is T { read() { auth != null && this.a != null } }';
const hook = (source, output) => `npx --no-install rules-compile ${source} -o ${output}`;

const printed = vi.hoisted(() => ({ stdout: '', stderr: '' }));
vi.mock('../../src/cli/streams', async (original) => ({
  ...(await original()),
  isTerminal: async () => false,
  print: (text) => (printed.stdout += text),
  printError: (text) => (printed.stderr += text),
}));

/** Runs the command in this process, since starting one for each case takes most of the time. */
async function init(cwd, ...options) {
  const home = process.cwd();
  Object.assign(printed, { stdout: '', stderr: '' });
  process.chdir(cwd);
  try {
    return { status: await runInit({ dryRun: options.includes('--dry-run') }), ...printed };
  } catch (thrown) {
    if (!isFailure(thrown)) throw thrown;
    return { status: thrown.status, stdout: printed.stdout, stderr: printed.stderr + thrown.message };
  } finally {
    process.chdir(home);
  }
}

function project(config, files = {}) {
  const folder = install(
    scratch({ 'firebase.json': typeof config === 'string' ? config : JSON.stringify(config), ...files }),
  );
  const contents = () =>
    Object.fromEntries(
      folder
        .list()
        .filter((name) => name.includes('.'))
        .map((name) => [name, folder.read(name)]),
    );
  return { ...folder, contents, database: () => JSON.parse(folder.read('firebase.json')).database };
}

test('the rest of firebase.json keeps its text', () => {
  const before =
    '\ufeff{\r\n\t// ours\r\n\t"hosting":   {"public": "x"},\r\n\t"database": {\r\n\t\t"rules": "a.bolt"\r\n\t}\r\n}';
  const app = project(before, { 'a.bolt': BOLT });
  expect(app.run(['init']).status).toBe(0);
  expect(app.read('firebase.json')).toBe(
    before.replace('"a.bolt"', `"a.json",\r\n\t\t"predeploy": ["${hook('a.bolt', 'a.json')}"]`),
  );
});

test.each([
  ['a string', 'a.bolt', []],
  ['an object with a hook', { rules: 'a.bolt', predeploy: 'lint' }, ['lint']],
  [
    'an object with hooks',
    { rules: 'a.bolt', predeploy: ['lint', 'npx rules-compile check a.bolt'] },
    ['lint', 'npx rules-compile check a.bolt'],
  ],
])('%s is converted, once', async (_title, database, hooks) => {
  const app = project({ database }, { 'a.bolt': BOLT });
  await init(app.root);
  expect(app.database()).toEqual({ rules: 'a.json', predeploy: [...hooks, hook('a.bolt', 'a.json')] });
  expect(app.run(['a', '--verify']).status).toBe(0);
  const converted = app.contents();
  expect((await init(app.root)).stdout).toMatch(/^Nothing to change/);
  expect(app.contents()).toEqual(converted);
});

test('databases that share a file share its output', async () => {
  const app = project({ database: ['x', 'y'].map((target) => ({ target, rules: 'a.bolt' })) }, { 'a.bolt': BOLT });
  await init(app.root);
  expect(app.database().map(({ rules, predeploy }) => [rules, predeploy.length])).toEqual([
    ['a.json', 1],
    ['a.json', 1],
  ]);
});

test.each([
  ['database.rules.json', 'database'],
  ['r.json', 'r-bolt'],
])('%s is decompiled, and kept where compiling will not overwrite it', async (json, stem) => {
  const original = '{ "rules": { /* why */ "a": { ".read": true } } }';
  const app = project({ database: { rules: json } }, { [json]: original });
  expect((await init(app.root)).stdout).toContain(`Proved: ${stem}.bolt decides every request as ${json} did.`);
  app.run([`${stem}.bolt`]);
  expect(app.contents()).toMatchObject({
    [json]: original,
    [`${stem}.bolt`]: '/* why */\npath /a {\n  read() { true }\n}\n',
  });
  expect(app.database()).toEqual({ rules: `${stem}.json`, predeploy: [hook(`${stem}.bolt`, `${stem}.json`)] });
});

test.each(['r.json', 'r.bolt'])(
  "with %s as the rules, firebase-bolt's output is proved alike and replaced",
  async (rules) => {
    const app = project(
      { database: { rules } },
      { 'r.json': JSON.stringify(deployedByFirebaseBolt(BOLT)), 'r.bolt': BOLT },
    );
    expect((await init(app.root)).stdout).toContain('Proved: r.bolt decides every request as r.json did.');
    expect(app.database()).toEqual({ rules: 'r.json', predeploy: [hook('r.bolt', 'r.json')] });
  },
);

test.each([
  ['r.json', { '.read': 'auth != null' }, /Gained: anyone can read \/a.*last "predeploy" hook/s],
  ['r.bolt', { '.read': 'auth != null' }, /Gained: anyone can read \/a.*move r.json away/s],
  ['r.json', { '.read': true, '.indexOn': 'x' }, /Indexes at \/a: removed x/],
])('with %s as the rules, it stops at a difference from %j', async (rules, a, message) => {
  const files = { 'r.json': JSON.stringify({ rules: { a } }), 'r.bolt': 'path /a { read() { true } }' };
  const app = project({ database: { rules } }, files);
  const before = app.contents();
  expect(await init(app.root)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(app.contents()).toEqual(before);
});

test('JSON beside the source that holds no rules is left alone', async () => {
  const app = project({ database: 'r.bolt' }, { 'r.json': '[1]', 'r.bolt': BOLT });
  await init(app.root);
  expect([app.read('r.json'), app.database().rules]).toEqual(['[1]', 'r.compiled.json']);
});

test.each([
  ['npm run rules', undefined],
  ['npx rules-compile src/app --output=out.json', 'skips it'],
  ['rules-compile src/app.bolt -o out', 'does not start with npx'],
  ['npx firebase-bolt < src/app.bolt > out.json', 'runs firebase-bolt'],
])('the hook `%s` is kept if it works, and otherwise gives its source to one that does', async (old, flaw) => {
  const scripts = { rules: 'rules-compile src/app.bolt --output=out.json' };
  const app = project(
    { database: { rules: 'out.json', predeploy: [old] } },
    { 'src/app.bolt': BOLT, 'package.json': JSON.stringify({ scripts }) },
  );
  expect((await init(app.root)).stdout).toContain(flaw ?? 'Nothing to change');
  expect(app.database()).toEqual({
    rules: 'out.json',
    predeploy: flaw ? [old, hook('src/app.bolt', 'out.json')] : [old],
  });
});

test('a Bolt file that firebase.json does not name is used, and never passed over for a locked starter', async () => {
  const app = project({}, { 'mine.bolt': BOLT });
  await init(app.root);
  expect(app.database()).toEqual({ rules: 'mine.json', predeploy: [hook('mine.bolt', 'mine.json')] });
});

test('with no rules, it makes locked ones with passing tests, from a folder below too', async () => {
  const app = project('{}\n', { 'src/x': '' });
  expect((await init(app.path('src'))).status).toBe(0);
  expect(app.database().predeploy).toEqual([hook('database.rules.bolt', 'database.rules.json')]);
  expect(app.run(['test', 'database.rules.json', 'database.rules.test.json']).stdout).toBe('4 passed, 0 failed\n');
  const uncommented = app.read('database.rules.bolt').replace(/^\/\/(?! [A-Z])/gm, '');
  expect(app.run([], { input: uncommented }).stdout).toContain('"users"');
});

test.each([
  ['--dry-run', ['--dry-run'], 'b.bolt', 0],
  [
    'rules that do not compile',
    [],
    [
      { instance: 'x', rules: 'b.bolt' },
      { instance: 'y', rules: 'bad.bolt' },
    ],
    1,
  ],
  ['a name that the hook would be skipped for', [], 'a=b.bolt', 1],
  ['several Bolt files to choose from', [], undefined, 1],
  ['JSON that is not the output of the Bolt file beside it', [], 'a.json', 1],
  ['a missing file', [], 'gone.bolt', 2],
])('nothing changes with %s', async (_title, options, database, status) => {
  const app = project(
    { database },
    { 'a.bolt': BOLT, 'a.json': '{"rules": {}}', 'b.bolt': BOLT, 'a=b.bolt': BOLT, 'bad.bolt': 'path /a is Nope;' },
  );
  const before = app.contents();
  expect((await init(app.root, ...options)).status).toBe(status);
  expect(app.contents()).toEqual(before);
});

const withHook = (old, files) => project({}, hooked(old, files));
const cases = (rows) => rows.map(([old, files]) => [old, files]);

test.each(
  cases([
    ...WORKING,
    ['npx rules-compile db/app -o out && cp -r assets public && cp out.json a.json public'],
    ['yarn --cwd db build', WORKSPACE],
    ['yarn workspace @app/rules run build', WORKSPACE],
    ['pnpm -C db build', WORKSPACE],
    ['pnpm --filter @app/rules exec rules-compile app -o ../out', WORKSPACE],
  ]),
)('the hook `%s` is seen to work', async (old, files) => {
  const app = withHook(old, files);
  const before = app.contents();
  expect((await init(app.root)).stdout).toBe('Nothing to change: each deploy already compiles the rules.\n');
  expect(app.contents()).toEqual(before);
});

test.each(
  cases([
    ...REPAIRED,
    ['npx rules-compile db/app -o out; echo done'],
    ['npx rules-compile db/app -o out || true'],
    ['npx rules-compile db/app -o out | cat'],
    ['npx rules-compile db/app > out.json'],
    ['npx rules-compile db/app -o out --verify'],
  ]),
)('the hook `%s` gets a working one after it, for the real source', async (old, files) => {
  const app = withHook(old, files);
  expect((await init(app.root)).status).toBe(0);
  expect(app.database()).toEqual({ rules: 'out.json', predeploy: [old, hook('db/app.bolt', 'out.json')] });
  expect((await init(app.root)).stdout).toMatch(/^Nothing to change/);
});

test.each(
  cases([
    ...UNSURE,
    ['npx rules-compile %PROJECT_DIR%/db/app.bolt -o %PROJECT_DIR%/out.json'],
    ['npx rules-compile db/app.bolt -o $OUT'],
    ['npx rules-compile db/app -o out && cp old/a.json old/out.json .'],
    ['npx rules-compile db/app -o out && cp -r old/. .'],
    ['npm --prefix gone run build', WORKSPACE],
    ['npm run a', { 'package.json': '{"scripts": {"a": "npm run a"}}' }],
    [REPAIRED[0][0], { ...REPAIRED[0][1], 'out.json': '{"rules": {"edited": {".read": true}}}' }],
  ]),
)('with the hook `%s`, it changes nothing and says what to add', async (old, files) => {
  const app = withHook(old, files);
  const before = app.contents();
  const { status, stderr } = await init(app.root);
  expect(status).toBe(1);
  expect(stderr).toMatch(/: npx --no-install rules-compile \S+\.bolt -o out\.json/);
  expect(app.contents()).toEqual(before);
});

test("a file that another database's hook compiles is not decompiled, nor written from two sources", async () => {
  const first = { target: 'x', rules: 'out.json', predeploy: [hook('a.bolt', 'out.json')] };
  const files = { 'a.bolt': BOLT, 'b.bolt': BOLT, 'out.json': '{"rules": {}}' };
  const app = project({ database: [first, { target: 'y', rules: 'out.json' }] }, files);
  await init(app.root);
  expect(app.database()).toEqual([first, { ...first, target: 'y' }]);
  const second = { target: 'y', rules: 'out.json', predeploy: [hook('b.bolt', 'out.json')] };
  expect((await init(project({ database: [first, second] }, files).root)).stderr).toContain('writes over out.json');
});

test.each(REFUSED)('it refuses %s, as Firebase does', async (_title, config, message) => {
  const app = project(config, { 'a.json': '{"rules": {}}' });
  const before = app.contents();
  expect(await init(app.root)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(app.contents()).toEqual(before);
});

test('of repeated keys, it edits the last', async () => {
  const app = project(REPEATED_KEYS, { 'db/app.bolt': BOLT });
  await init(app.root);
  expect(app.read('firebase.json')).toBe(
    REPEATED_KEYS.replace('"db/app.bolt"', `"db/app.json", "predeploy": ["${hook('db/app.bolt', 'db/app.json')}"]`),
  );
});

test('in a monorepo, it names the folder that needs the install', async () => {
  const app = scratch({ 'firebase.json': '{}', 'package.json': '{}', 'web/package.json': '{}' });
  expect((await init(app.path('web'))).stdout).toContain(`devDependencies in ${app.root}.`);
  const inner = scratch(hooked('npm --prefix db run build', WORKSPACE));
  expect((await init(inner.root)).stdout).toContain(`devDependencies in ${inner.path('db')}.`);
});

test('hand-written rules that a skipped hook never replaced are kept', async () => {
  const mine = '{ "rules": { /* why */ ".read": false } }';
  const app = withHook('npx rules-compile db/app --output=out.json', { 'out.json': mine });
  expect((await init(app.root)).stdout).toContain('kept as out.json.bak');
  expect(app.read('out.json.bak')).toBe(mine);
});

import { expect, test } from 'vitest';
import { install, scratch } from '../support/command';
import { deployedByFirebaseBolt } from '../support/firebase-bolt';

const BOLT = 'type T { a: String }\npath /t is T { read() { auth != null && this.a != null } }';
const hook = (source, output) => `npx --no-install rules-compile ${source} -o ${output}`;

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
])('%s is converted, once', (_title, database, hooks) => {
  const app = project({ database }, { 'a.bolt': BOLT });
  app.run(['init']);
  expect(app.database()).toEqual({ rules: 'a.json', predeploy: [...hooks, hook('a.bolt', 'a.json')] });
  expect(app.run(['a', '--verify']).status).toBe(0);
  const converted = app.contents();
  expect(app.run(['init']).stdout).toMatch(/^Nothing to change/);
  expect(app.contents()).toEqual(converted);
});

test('databases that share a file share its output', () => {
  const app = project({ database: ['x', 'y'].map((target) => ({ target, rules: 'a.bolt' })) }, { 'a.bolt': BOLT });
  app.run(['init']);
  expect(app.database().map(({ rules, predeploy }) => [rules, predeploy.length])).toEqual([
    ['a.json', 1],
    ['a.json', 1],
  ]);
});

test('JSON rules are decompiled and kept', () => {
  const original = '{ "rules": { /* why */ "a": { ".read": true } } }';
  const app = project({ database: { rules: 'r.json' } }, { 'r.json': original });
  app.run(['init']);
  expect(app.contents()).toMatchObject({
    'r.json': original,
    'r.bolt': '/* why */\npath /a {\n  read() { true }\n}\n',
  });
  expect(app.database()).toEqual({ rules: 'r.compiled.json', predeploy: [hook('r.bolt', 'r.compiled.json')] });
});

test("firebase-bolt's output is recognised, and a Bolt file that is not the source is left alone", () => {
  const json = JSON.stringify(deployedByFirebaseBolt(BOLT));
  const hooks = [BOLT, 'path /other is String;'].map((bolt) => {
    const app = project({ database: { rules: 'r.json' } }, { 'r.json': json, 'r.bolt': bolt });
    app.run(['init']);
    expect(app.contents()).toMatchObject({ 'r.json': json, 'r.bolt': bolt });
    return app.database().predeploy[0];
  });
  expect(hooks).toEqual([hook('r.bolt', 'r.compiled.json'), hook('r-2.bolt', 'r-2.json')]);
});

test('with no rules, it makes locked ones with passing tests, from a folder below too', () => {
  const app = project('{}\n', { 'src/x': '' });
  expect(app.run(['init'], { cwd: app.path('src') }).status).toBe(0);
  expect(app.database().predeploy).toEqual([hook('database.rules.bolt', 'database.rules.json')]);
  expect(app.run(['test', 'database.rules.json', 'database.rules.test.json']).stdout).toBe('4 passed, 0 failed\n');
  const uncommented = app.read('database.rules.bolt').replace(/^\/\/(?! [A-Z])/gm, '');
  expect(app.run([], { input: uncommented }).stdout).toContain('"users"');
});

test.each([
  ['--dry-run', ['--dry-run'], 'a.bolt', 0],
  [
    'rules that do not compile',
    [],
    [
      { instance: 'x', rules: 'a.bolt' },
      { instance: 'y', rules: 'bad.bolt' },
    ],
    1,
  ],
  ['a name that the hook would be skipped for', [], 'a=b.bolt', 1],
  ['a missing file', [], 'gone.bolt', 2],
])('nothing changes with %s', (_title, options, database, status) => {
  const app = project({ database }, { 'a.bolt': BOLT, 'a=b.bolt': BOLT, 'bad.bolt': 'path /a is Nope;' });
  const before = app.contents();
  expect(app.run(['init', ...options]).status).toBe(status);
  expect(app.contents()).toEqual(before);
});

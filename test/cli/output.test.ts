import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/command';

const SOURCE = 'path /a { read() { this == "http://a/*" || this.test(/^a\\/*[/]\\//) } }';

test.each([
  '{ // mine\n"rules": {} }',
  '{ "rules": { ".read": "auth != null /* staff */" } }',
  Buffer.from('\ufeff/* mine */ {}', 'utf16le'),
  '/* mine */ {}\0',
])('an output with comments is kept, and ours is not (%#)', (old) => {
  const folder = scratch({ 'db.bolt': SOURCE, 'db.json': old, 'db.json.bak': 'earlier' });
  expect(folder.run(['db.bolt']).stderr).toContain('kept as db.json.2.bak');
  expect([folder.read('db.json.bak'), folder.read('db.json.2.bak')]).toEqual(['earlier', old.toString()]);
  expect(folder.run(['db.bolt']).stderr).toBe('Wrote db.json\n');
});

test('--output makes folders, and --verify reports in one JSON array', () => {
  const folder = scratch({ 'db.bolt': SOURCE });
  const verify = () => folder.run(['db', '-o', 'x/y/db.json', '--verify', '--format', 'json']);
  expect(folder.run(['db', '-o', 'x/y/db.json']).status).toBe(0);
  expect(verify().status).toBe(0);
  folder.write('db.bolt', 'path /{a-b} is String;');
  const { status, stderr } = verify();
  expect([status, ...JSON.parse(stderr).map(({ code }) => code)]).toEqual([1, 'literal-braces', 'stale-output']);
});

test('`compile` is explained', () => {
  expect(scratch().run(['compile', 'db.bolt']).stderr).toContain('run `rules-compile db.bolt`');
});

test('test files may be ES modules', () => {
  const tests = '{ a: { cannotRead: [{}] } }';
  const folder = scratch({
    'db.bolt': SOURCE,
    'package.json': '{ "type": "module" }',
    'a.js': `export default { tests: ${tests} };`,
    'b.mjs': `export const tests = ${tests};`,
  });
  expect(folder.run(['test', 'db', 'a.js', 'b.mjs']).stdout).toBe('2 passed, 0 failed\n');
});

test.each([
  [['db.bolt'], 'db.json'],
  [['types', 'db.bolt', '-o', 'db.json'], 'db.json'],
  [['fmt', 'db.bolt'], 'db.bolt'],
  [['init'], 'firebase.json'],
])('%s leaves a read-only %s alone, and makes no other file', (args, name) => {
  const files = { 'db.bolt': SOURCE, 'db.json': '// mine\n{}', 'firebase.json': '{"database": {"rules": "db.bolt"}}' };
  const folder = scratch(files);
  chmodSync(folder.path(name), 0o444);
  expect(folder.run(args)).toMatchObject({ status: 2, stderr: `error: Cannot write ${name}: it is read-only.\n` });
  expect(Object.fromEntries(folder.list().map((file) => [file, folder.read(file)]))).toEqual(files);
});

import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Draft } from '../../src/cli/draft';
import { Source } from '../../src/diagnostics/source';
import { scratch } from '../support/command';

const GUARD = ' && (prior(this) == null || prior(this).owner == auth.uid)';
const docs = (guard = '', list = 'docs') =>
  `path /${list}/{id} {\n  write() { auth != null && this.owner == auth.uid${guard} }\n}\n`;
const JSON_RULES = `{"rules": {"docs": {"$id": {".write": "auth != null && newData.child('owner').val() == auth.uid"}}}}`;

test('--fix mends the warnings, says who lost what, lists the rest, and then has nothing to do', () => {
  const rest = 'path /open { write() { true } }\npath /wiki/{id} { write() { auth != null } }\n';
  const app = scratch({ 'rules.bolt': docs() + rest });
  const { status, stderr } = app.run(['check', '--fix', 'rules.bolt', '--strict']);
  expect(app.read('rules.bolt')).toBe(docs(GUARD) + rest);
  expect(stderr).toMatch(/^Repaired 1 hole in rules.bolt:\n {2}rules.bolt:2:3: takeover: .*\n\n.*\nLost: /);
  expect(stderr).toMatch(
    /nobody gains access.*warning\[open-write\].*advice\[any-user\].*Found 1 warning and 1 piece of advice\.\n$/s,
  );
  expect(status).toBe(1);

  const { ino } = statSync(app.path('rules.bolt'));
  expect(app.run(['check', '--fix', 'rules.bolt']).stderr).not.toContain('Repaired');
  expect([statSync(app.path('rules.bolt')).ino, app.list()]).toEqual([ino, ['rules.bolt']]);
});

test('a plain check shows the changed lines, and edits nothing', () => {
  const app = scratch({ 'rules.bolt': docs() });
  const [before, after] = [docs(), docs(GUARD)].map((text) => text.split('\n')[1]);
  expect(app.run(['check', 'rules.bolt']).stderr).toContain(`  fix:\n   2 - ${before}\n   2 + ${after}\n`);
  expect(app.read('rules.bolt')).toBe(docs());
});

test('a plain check leaves many repairs untried and says so, while JSON has them all', () => {
  const lists = ['a', 'b', 'c', 'd', 'e', 'f'];
  const app = scratch({ 'rules.bolt': lists.map((list) => docs('', list).replace('owner', `${list}.owner`)).join('') });
  expect(app.run(['check', 'rules.bolt']).stderr).toMatch(/fix: There may be one\..*may repair \d more\.\n$/s);
  const findings = JSON.parse(app.run(['check', 'rules.bolt', '--format', 'json']).stdout);
  expect(findings.map(({ fix }) => fix.edits.length)).toEqual(lists.map(() => 1));
});

test('JSON and SARIF give the edit by its position', () => {
  const app = scratch({ 'rules.bolt': docs() });
  const reported = (format) => JSON.parse(app.run(['check', 'rules.bolt', '--format', format]).stdout);
  const column = docs().split('\n')[1].length - 1;
  const [{ fix }] = reported('json');
  expect(fix.edits).toEqual([{ file: 'rules.bolt', line: 2, column, endLine: 2, endColumn: column, text: GUARD }]);
  const deletedRegion = { startLine: 2, startColumn: column, endLine: 2, endColumn: column };
  expect(reported('sarif').runs[0].results[0].fixes).toEqual([
    {
      description: { text: fix.description },
      artifactChanges: [
        {
          artifactLocation: { uri: 'rules.bolt' },
          replacements: [{ deletedRegion, insertedContent: { text: GUARD } }],
        },
      ],
    },
  ]);
});

test.each([
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('a file in %s stays so', (_, encode) => {
  const saved = (guard) => encode(`// Für Zoë\n${docs(guard)}// café`);
  const app = scratch({ 'rules.bolt': saved('') });
  app.run(['check', '--fix', 'rules.bolt']);
  expect(readFileSync(app.path('rules.bolt'))).toEqual(saved(GUARD));
});

test('a rule in an imported file is mended there, and a link and permissions stay', () => {
  const app = scratch({ 'main.bolt': `import "docs.bolt";\n${docs('', 'notes')}`, 'real/docs.bolt': docs() });
  symlinkSync('real/docs.bolt', app.path('docs.bolt'));
  chmodSync(app.path('real/docs.bolt'), 0o640);
  expect(app.run(['check', '--fix', '--strict', 'main.bolt']).status).toBe(0);
  expect([app.read('main.bolt'), app.read('real/docs.bolt')]).toEqual([
    `import "docs.bolt";\n${docs(GUARD, 'notes')}`,
    docs(GUARD),
  ]);
  expect(lstatSync(app.path('docs.bolt')).isSymbolicLink()).toBe(true);
  expect(statSync(app.path('real/docs.bolt')).mode & 0o777).toBe(0o640);
});

test('an imported function is not edited, since other programs may use it', () => {
  const library = 'isStaff() { auth.token.email.endsWith("@school.org") }';
  const app = scratch({ 'main.bolt': 'import "lib.bolt";\npath /staff { read() { isStaff() } }', 'lib.bolt': library });
  expect(app.run(['check', '--fix', '--strict', 'main.bolt']).status).toBe(0);
  expect(app.read('lib.bolt')).toBe(library);
});

test('a read-only file is left alone, with a message', () => {
  const app = scratch({ 'rules.bolt': docs() });
  chmodSync(app.path('rules.bolt'), 0o444);
  expect(app.run(['check', '--fix', 'rules.bolt']).stderr).toMatch(
    /^Left rules.bolt alone: it is read-only\..*takeover/s,
  );
  expect(app.read('rules.bolt')).toBe(docs());
});

test('compiled JSON is left alone, and its source is named', () => {
  const database = { rules: 'rules.json', predeploy: 'npx rules-compile app.bolt -o rules.json' };
  const app = scratch({ 'firebase.json': JSON.stringify({ database }), 'app.bolt': docs(), 'rules.json': JSON_RULES });
  expect(app.run(['check', '--fix', 'rules.json']).stderr).toContain('Run `rules-compile check --fix app.bolt`.');
  expect(app.run(['check', 'rules.json']).stderr).toMatch(/ fix:.*\nFound 1 warning\.\n$/s);
  expect([app.read('rules.json'), app.read('app.bolt')]).toEqual([JSON_RULES, docs()]);
});

test('standard input is refused, and a program with an error is not edited', () => {
  const app = scratch({ 'rules.bolt': `${docs()}path /b is Nope;` });
  expect(app.run(['check', '--fix'], { input: docs() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('standard input'),
  });
  expect(app.run(['check', '--fix', 'rules.bolt']).status).toBe(1);
  expect(app.read('rules.bolt')).toBe(`${docs()}path /b is Nope;`);
});

test('no file is replaced if one that was read has changed meanwhile', () => {
  const app = scratch({ 'a.bolt': 'a', 'b.bolt': 'b' });
  const draft = new Draft();
  draft.read(app.path('b.bolt'));
  draft.apply([{ span: new Source(app.path('a.bolt'), 'a').span(1), text: '!' }]);
  app.write('b.bolt', 'c');
  expect(() => draft.save()).toThrow(/b\.bolt changed while it was being repaired/);
  expect([app.read('a.bolt'), app.list()]).toEqual(['a', ['a.bolt', 'b.bolt']]);
});

import { expect, test } from 'vitest';
import { run } from '../support/command';
import { reports } from '../support/rules';

const RULES = `// The whole app.
{
  "rules": {
    "categories": {
      "$id": {
        ".read": "root.child('members/' + auth.uid).exists()", // members only
        ".write": "root.child('admins').hasChild(auth.uid) /* set by hand */ && newData.parent().parent().child('open').val() === true",
        ".validate": "newData.hasChildren(['name', 'tags'])",
        // Shown in the menu.
        "name": { ".validate": "newData.isString() && newData.val().length < 20" },
        "size": { ".validate": "newData.val() === 's' || newData.val() === 'l'" },
        "tags": { ".validate": "newData.hasChildren()", "$tag": { ".validate": "newData.isBoolean()" } },
        "$other": { ".validate": false }
      },
      "new items": {}
    },
    "log": { "$now": { "$now": { ".validate": "$now.beginsWith('2')" }, ".indexOn": "at" // newest first
      // "old": { ".read": true }
    } },
    "sizes": { "length": {}, ".write": "auth != null && !data.exists()" }
  }
  // The end.
}`;

test('it recovers types, captures and times, and carries every comment over', () => {
  const { status, stdout } = run(['decompile'], { input: RULES });
  expect([status, reports(stdout)]).toEqual([0, []]);
  expect(stdout).toMatchSnapshot();
});

test('empty rules become a locked root', () => {
  expect(run(['decompile'], { input: '{"rules": {}}' }).stdout).toBe(
    'path / {\n  read() { false }\n  write() { false }\n}\n',
  );
});

test('rules that Firebase would refuse are a located error', () => {
  const { status, stdout, stderr } = run(['decompile'], { input: '{"rules": {\n".read": "\\u0061 == 1 && $x"}}' });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^<stdin>:2:11: error\[unknown-name\].*\n.*\n +\| {11}\^{6}\n/);
});

test.each([
  ['-Kabc', 'Kabc'],
  ['<your-node>', 'YourNode'],
  ['_meta', 'Meta'],
  ['équipe', 'Equipe'],
  ['😀', 'Item'],
  ['2024', 'Item2024'],
])('the type at the key %s is called %s', (key, name) => {
  const input = JSON.stringify({ rules: { [key]: { '.validate': "newData.hasChildren(['x', 'y'])" } } });
  expect(run(['decompile'], { input }).stdout).toContain(`\ntype ${name} {`);
});

test('a list in a rule may end with a comma', () => {
  const decompiled = (list) =>
    run(['decompile'], { input: `{"rules": {"a": {".validate": "newData.hasChildren(${list})"}}}` });
  expect(decompiled("['x', ]")).toMatchObject({ status: 0, stdout: decompiled("['x']").stdout });
  expect([decompiled('[,]').status, decompiled("['x',,]").status]).toEqual([1, 1]);
});

test('the heading of a section stays with its access rules', () => {
  const input = '{"rules": {\n// Public posts\n"posts": {".read": true},\n"$other": {".validate": false}}}';
  expect(run(['decompile'], { input }).stdout).toContain('// Public posts\npath /posts {');
});

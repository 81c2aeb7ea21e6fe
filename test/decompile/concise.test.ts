import { expect, test } from 'vitest';
import { loadProver } from '../../src/cli/proving';
import { decompile, decompileWithProver } from '../../src/decompile/decompile';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { readRules } from '../../src/rules/read-rules';
import { reports } from '../support/rules';

const read = (text) => readRules(new Source('rules.json', text), new Reporter());
const treeOf = (rules) => read(JSON.stringify({ rules })).root;
const boltOf = (rules) => decompile(treeOf(rules), []);
const everywhere = (node) => ({ one: node('one'), two: node('two'), three: node('three'), four: node('four') });

test.each([
  ["root.child('admins').hasChild(auth.uid)", 'isAdmin() { isSignedIn() && root.admins[auth.uid] != null }'],
  ["root.child('users/' + auth.uid + '/role').val() === 'editor'", 'isEditor() {'],
  ["root.child('teams').child($team).child('members').child(auth.uid).exists()", 'isMemberOf(team) {'],
  ["auth.uid === root.child('teams').child($team).child('ownerId').val()", 'isOwnerOf(team) {'],
  ["!root.child('bannedUsers').child(auth.uid).exists()", 'isNotBannedUser() {'],
])('%s is named for what it tests', (condition, declaration) => {
  const bolt = boltOf(everywhere(() => ({ $team: { '.read': `auth != null && ${condition}` } })));
  expect(bolt).toContain(`\n${declaration}`);
  expect(reports(bolt)).toEqual([]);
});

test('a condition that has a function already gets no second one', () => {
  const owner = "auth.uid === 'k3Jd82hsK20dj1Lq0Zx7Tt5Yb9Wc'";
  const bolt = boltOf({
    ...everywhere(() => ({ '.read': `auth != null && (${owner} || root.child('guests').hasChild(auth.uid))` })),
    guests: { '.write': `auth != null && ${owner}` },
  });
  expect(bolt).toContain('write() { isKnownUser() }');
  expect(bolt).toContain('isKnownUser() { isCurrentUser("k3J');
});

test('what differs becomes a parameter', () => {
  const bolt = boltOf(
    everywhere((key) => ({ '.write': `root.child('users').child(auth.uid).child('role').val() == '${key}'` })),
  );
  expect(bolt).toContain('write() { hasRole("two") }');
  expect(bolt).toContain('hasRole(role) { prior(root).users[auth.uid].role == role }');
});

test('a function takes no name that a capture or another function has', () => {
  const bolt = boltOf(
    everywhere(() => ({
      $isAdmin: {
        '.read': "root.child('admins').hasChild(auth.uid)",
        '.write': "root.child('site/admins').hasChild(auth.uid)",
      },
    })),
  );
  const names = bolt.match(/^\w+(?=\()/gm);
  expect(new Set([...names, 'isAdmin']).size).toBe(3);
  expect(reports(bolt)).toEqual([]);
});

test.each([
  ['!newData.exists() || newData.isString()', 'String'],
  ['newData.isString() && newData.val().length > 0 && newData.val().length < 81', 'Text<1, 80>'],
  ['newData.isNumber() && newData.val() >= -90 && newData.val() <= 90', 'Between<-90, 90>'],
  ['newData.isNumber() && newData.val() % 1 === 0', 'Integer'],
  ['newData.val() === now', 'CurrentTimestamp'],
  ['newData.isNumber() && newData.val() == (data.exists() ? data.val() : now)', 'InitialTimestamp'],
  ["newData.isString() && (newData.val() == 'a' || 'b' == newData.val())", '"a" | "b"'],
])('%s is %s', (rule, type) => {
  expect(boltOf({ a: { '.validate': rule } })).toBe(`path /a is ${type};\n`);
});

test('equal types are one, and none hides a built-in', () => {
  const record = { '.validate': "newData.hasChildren(['a'])", a: { '.validate': 'newData.isString()' } };
  expect(boltOf({ text: record, other: record }).match(/(?:is|type) \w+/g)).toEqual([
    'is TextData',
    'is TextData',
    'type TextData',
  ]);
});

test('read and write rules that many paths share become a type', () => {
  const bolt = boltOf(everywhere(() => ({ '.read': true, '.write': 'auth != null' })));
  expect(bolt).toContain('path /two is PublicReadSignedInWrite;');
});

test('a comment stays beside its condition', () => {
  const { root, comments } = read(`{"rules": {"a": {".write": "
    // Known callers
    auth != null &&
    now > 5 && // After the launch
    /* Only once */ newData.isString()"}}}`);
  expect(decompile(root, comments).replace(/\s+/g, ' ')).toContain(
    '// Known callers isSignedIn() && // After the launch now > 5 && /* Only once */ this.isString()',
  );
});

const typedByParent = (write) =>
  treeOf({
    $id: { '.write': write, '.validate': "newData.hasChildren(['name']) && newData.child('name').isString()" },
  });
const fixedField = (write) =>
  treeOf({
    $id: {
      '.write': write,
      '.validate': "newData.hasChildren(['name'])",
      by: { '.validate': 'newData.isString() && (!data.exists() || newData.val() == data.val())' },
    },
  });

test("a field takes its type from its parent's rule only where that is proved to decide alike", async () => {
  expect(await decompileWithProver(typedByParent('!data.exists()'), [], loadProver)).toContain('name: String,');
  // Beside a stored name that is no string, only the parent's rule refuses a write.
  expect(await decompileWithProver(typedByParent(true), [], loadProver)).toContain('this.name.isString()');
  expect(await decompileWithProver(typedByParent('!data.exists()'), [], async () => undefined)).toContain(
    'this.name.isString()',
  );
}, 60_000);

test('a field that can be deleted and written again is not called readonly', async () => {
  expect(await decompileWithProver(fixedField('!data.exists()'), [], loadProver)).toContain('readonly by?: String,');
  expect(await decompileWithProver(fixedField(true), [], loadProver)).not.toContain('readonly');
}, 60_000);

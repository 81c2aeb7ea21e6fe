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
  ['newData.isString() && newData.val().matches(/^(on|off)$/)', '"on" | "off"'],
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

test.each(['/^(on|off)$/i', '/^(on|off)/', '/^(on|o.f)$/', '/^(on|of+)$/'])('%s is no list of words', (pattern) => {
  expect(boltOf({ a: { '.validate': `newData.val().matches(${pattern})` } })).toContain(`this.test(${pattern})`);
});

test.each(["newData.hasChild('a')", "newData.child('a').exists()", "newData.child('a').val() !== null"])(
  '%s makes a property required',
  (rule) => {
    expect(boltOf({ x: { '.validate': rule, a: { '.validate': 'newData.isString()' } } })).toContain('  a: String,');
    expect(boltOf({ x: { '.validate': rule } })).toBe('path /x {\n  validate() { this.a != null }\n}\n');
  },
);

test('the conditions on one field come together', () => {
  const rule = "newData.child('a').isString() && newData.child('b').isNumber() && newData.child('a').val().length < 9";
  expect(boltOf({ x: { '.validate': rule } })).toContain('this.a.isString() && this.a.length < 9 && this.b.isNumber()');
});

test('types that differ only in their bounds are one', () => {
  const bounded = (rest) => boltOf(everywhere((key) => ({ '.validate': `newData.isNumber() && ${rest(key.length)}` })));
  expect(bounded((n) => `newData.val() >= ${n}`)).toContain('path /three is AtLeast<5>;');
  expect(bounded((n) => `newData.val() >= -1 && newData.val() <= ${n} && newData.val() % 1 === 0`)).toContain(
    'path /four is IntegerBetween<-1, 4>;',
  );
});

test('records that are mostly alike extend one type', () => {
  const fields = everywhere(() => ({ '.validate': 'newData.isString()' }));
  const record = (more) => ({ '.validate': "newData.hasChildren(['one'])", ...fields, ...more });
  const sealed = (more) => record({ ...more, $other: { '.validate': false } });
  const extra = { extra: { '.validate': 'newData.isNumber()' } };
  expect(boltOf({ post: sealed({}), draft: sealed(extra) })).toContain(
    'type Draft extends Post {\n  extra?: Number,\n}',
  );
  const bolt = boltOf({ post: record({}), draft: sealed(extra) });
  expect(bolt).toContain('type Post extends PostBase {\n  {other}: Any,\n}');
  expect(bolt.match(/one: String/g)).toHaveLength(1);
});

test('signing in does not hide create() and delete()', () => {
  const mine = (snapshot) => `${snapshot}.child('by').val() == auth.uid`;
  const rule = `auth != null && ((!data.exists() && ${mine('newData')}) || (data.exists() && !newData.exists() && ${mine('data')}))`;
  expect(boltOf({ a: { '.write': rule } })).toContain(
    'create() { isCurrentUser(this.by) }\n  delete() { isCurrentUser(prior(this).by) }',
  );
});

test('an owner test without a sign-in test is shared as it is', () => {
  const bolt = boltOf(everywhere(() => ({ $uid: { '.read': '$uid === auth.uid', '.write': '$uid === auth.uid' } })));
  expect(bolt).toContain('path /two/{uid} is OwnerOnly;');
  expect(bolt).toContain('read() { uid == auth.uid }');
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

test('a comment inside a rule that other paths share stays at its own path', () => {
  const rules = everywhere((key) => ({
    $a: {
      $b: {
        '.read': true,
        '.write': `auth != null && (auth.uid == $a || ${key === 'two' ? '/* Guest */' : ''} auth.uid == $b)`,
      },
    },
  }));
  const { root, comments } = read(JSON.stringify({ rules }));
  expect(decompile(root, comments)).toMatch(/path \/two\/{a}\/{b} {[^/]*\/\* Guest \*\/\s+isCurrentUser\(b\)/);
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

import { expect, test } from 'vitest';
import { withLints } from '../../src/checks/run/lint';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compileProgram } from '../../src/generate/compile-program';
import { readRules } from '../../src/rules/read-rules';

const DATA = `
type Role = "owner" | "viewer";
path /n is Number[]; path /s is String[]; path /b is Boolean[]; path /roles is Role[];
path /either/{k} is String | Boolean; path /any is Any[]; path /docs/{k} is { title: String, tags: String[] };
path /mixed { /{k} is Number; /open is Boolean; }`;

const compile = (source, advises) =>
  compileProgram([{ name: 'rules.bolt', content: source + DATA }], { read: () => undefined }, { advises });
const labels = (problems) => problems.map(({ severity, code }) => `${severity} ${code}`);
const reading = (condition) => `path /a/{id} { read() { auth != null && (${condition}) } }`;

function check(source) {
  const { problems, rules } = compile(source, true);
  return withLints(problems, rules);
}

test.each([
  ['never-true', reading('!root.n[id]'), '== null'],
  ['object-equality', reading('root.docs[id]'), '!= null'],
  ['never-true', `no(x) { !x } ${reading('no(root.b[id]) && no(root.s[id])')}`, '!= null'],
  ['never-equal', reading('root.roles[id] != "veiwer"'), '"viewer"'],
  ['never-equal', reading('root.roles[id] in ["owner", "veiwer"]'), '"viewer"'],
  ['never-equal', `has(r) { root.roles[auth.uid] == r } ${reading('has("owner") || has("boss")')}`, '"owner"'],
  ['never-equal', reading('root.n[id] == id'), '+ ""'],
  ['never-equal', reading('root.s[id] == true'), '!= null'],
  ['always-fails', reading('root.docs[id].tags.length < 5'), 'cannot count'],
  ['always-fails', reading('root.s.length < 5'), 'cannot count'],
  ['always-fails', reading('root.docs[id].tags.includes(id)'), 'cannot search'],
  ['always-fails', reading('root.b[root.n[id]]'), '+ ""'],
  ['always-fails', reading('root.b[root.n[id] + 1]'), '+ ""'],
  ['always-fails', reading('root.b.hasChild(root.n[id])'), '+ ""'],
  ['always-fails', reading('root.s[id] < now'), 'two numbers'],
  ['always-fails', reading('root.s[id] * 2 > 1'), 'denies'],
  ['always-fails', reading('auth.uid[0] == "a"'), 'pattern'],
  ['always-fails', reading('auth.uid.admin'), 'auth.token'],
  ['always-null', reading('root.n[id].val == 1'), 'val()'],
  ['always-null', reading('root.s[id].parent.x == 1'), 'parent()'],
  ['never-runs', 'type G extends Null; type H extends G { validate() { now > 1 } } path /a is H | String;', 'delete()'],
  ['invalid-key', reading('root.any.hasChild("$id")'), '[$id]'],
])('%s is a warning, when compiling too: %s', (code, source, help) => {
  expect(labels(compile(source).problems)).toEqual([`warning ${code}`]);
  expect(labels(check(source))).toEqual([`warning ${code}`]);
  expect(check(source)[0].help).toContain(help);
});

test.each([
  ['near-miss', reading('root.rolse[id] == "owner"'), '`roles`'],
  ['misplaced-claim', reading('auth.id == id'), '`auth.uid`'],
  ['emulator-pattern', reading('id.test(/^[^\\s]+$/)'), 'space'],
  ['quoted-wildcard', reading('auth.uid == "id"'), '`id` without quotes'],
  ['foreign-wildcard', 'path /a/* is String;', '{key}'],
  ['never-equal', 'path /a is Role { validate() { prior(this) != "retired" } }', '"owner"'],
  ['never-equal', `path /roles { write() { false } } ${reading('root.roles[id] == "admin"')}`, '"owner"'],
  ['always-null', reading('root.s[id].admin == null'), 'parent()'],
])('%s is advice, which compiling does not give: %s', (code, source, help) => {
  expect(compile(source).problems).toEqual([]);
  expect(labels(check(source))).toEqual([`advice ${code}`]);
  expect(check(source)[0].help).toContain(help);
});

test.each([
  reading('!root.b[id] && root.either[id] && root.any[id] && root.undeclared[id]'),
  reading('root.mixed[id]'),
  reading('auth.uid.length > 1 && auth.token.roles[0] == id && auth.token.length == true'),
  reading('root.docs[id + "/title"].length > 1'),
  reading('root.n[id] != null && root.b[root.n[id] + ""]'),
  reading('root.roles[id] in ["owner", "superuser"]'),
  reading('root.s[id][".priority"] == 1'),
  reading('id.test(/\\\\s/)'),
  `blank(x) { x == "" } ${reading('blank(root.s[id]) || blank(root.n[id])')}`,
  `small(x) { x.isString() ? x.length < 5 : x < 5 } ${reading('small(root.s[id]) && small(root.n[id])')}`,
  'type Once extends String { validate() { prior(this) != 0 } } path /a is Once | Number;',
  'type A { k: "a", v: Number } type B { k: "b", v: String } path /a is OneOf<A, B> { validate() { this.v != "" } }',
  'type A { v: Number } type B { v: Boolean } path /a is OneOf<A, B> { validate() { this.v } }',
  `ok(x, as) { as == "text" ? x.length < 5 : x < 5 } ${reading('ok(root.s[id], "text") && ok(root.n[id], "n")')}`,
  'type Maybe = String | Null; type Short extends Maybe { validate() { this.length < 5 } } path /a is Short;',
  'path /a is { length: Number } { validate() { this.length > 1 } }',
  'path /a is Object | String { validate() { this.x == 1 || this.length > 1 } }',
  'type Gone extends Null { validate() { true } } path /a is String | Gone;',
])('sound: %s', (source) => {
  expect(labels(check(source))).toEqual([]);
});

test.each([
  [{ $u: { '.read': "root.child('m/$u').exists()" } }, ['warning invalid-key']],
  [{ $u: { '.read': "root.hasChild('m/$u/' + auth.uid)" } }, ['warning invalid-key']],
  [{ a: { '.read': 'data.parent().parent().exists()' } }, ['warning always-fails']],
  [{ a: { '.read': "auth != null && auth.uid[0] == 'a'" } }, ['warning always-fails']],
  [{ '{uid}': { '.read': true } }, ['warning literal-braces']],
  [{ $uid: { '.read': "auth.uid == '$uid'" } }, ['warning quoted-wildcard']],
  [{ $uid: { '.read': "'uid' === auth.uid" } }, ['advice quoted-wildcard']],
  [{ $uid: { '.read': "data.child('by').val() == '$uid'" } }, ['advice quoted-wildcard']],
  [{ $kind: { '.read': "auth.uid == '$uid' || data.val() == 'kind'" } }, []],
  [{ ':uid': { '.read': 'auth.admin == true' } }, ['advice foreign-wildcard', 'advice misplaced-claim']],
  [{ a: { '.read': "root.child(auth.token.email.replace('.', ',')).exists()" } }, []],
  [{ a: { '.read': "root.child(data.val()).parent().parent().child('.priority').exists()" } }, []],
])('JSON rules: %j', (rules, expected) => {
  const reporter = new Reporter();
  const { root } = readRules(new Source('rules.json', JSON.stringify({ rules })), reporter);
  expect(labels(withLints(reporter.problems(), root))).toEqual(expected);
});

test.each(['auth.uid.length', '!auth.token.roles.length', 'auth.token.email.length ? true : false'])(
  'a length under auth is no condition: %s',
  (condition) => expect(labels(compile(reading(condition)).problems)).toEqual(['error not-a-condition']),
);

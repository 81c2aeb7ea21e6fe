import { expect, test } from 'vitest';
import { compile, database } from '../../src/index';
import { app } from '../support/rules';

const boltHelp = (source) =>
  compile(source)
    .diagnostics.map(({ help }) => help)
    .join('\n');

function jsonError(rules) {
  try {
    database(rules);
  } catch (thrown) {
    return thrown.message;
  }
}

test.each([
  ['request.auth != null', 'Firestore', 'Firestore'],
  ['resource.data.a == 1', '`prior(this)`', '`data`'],
  ['exists(root)', 'prior(root).users', "root.child('users')"],
  ['exists(/users/$(auth.uid))', 'path is not a value'],
  ['/users/ann != null', 'path is not a value'],
  ['Math.abs(now) < 5', 'x % 1'],
  ['auth != undefined', 'absent is `null`'],
  ['now() > 5', 'without parentheses'],
  ['Date.now() > 5', 'write `now`'],
  ['new Date() > 5', 'write `now`'],
  ['data.numChildren() < 5', 'cannot count'],
  ['auth.uid.size() < 5', '`.length`'],
  ['auth.uid.trim() == "a"', 'cannot trim'],
  ['/a/.test(auth.uid)', 'string comes first'],
  ['auth?.uid == "a"', 'plain dot'],
  ['typeof data == "string"', 'isString()'],
  ['if (auth) { true }', '? a : b'],
  ['let a = 1; a', 'no variables'],
  ['["a"].includes(auth.uid)', '`x in list`', '`||`'],
  ['now & 4', 'bit operators'],
  ['data.forEach(1)', '`Item[]`', '`$key`'],
])('%s has an answer of its own', (rule, inBolt, inJson = inBolt) => {
  expect(boltHelp(`path /a { write() { ${rule} } }`)).toContain(inBolt);
  expect(jsonError({ rules: { '.write': rule } })).toContain(inJson);
});

test.each([
  ['match /a { allow read: if true; }', '`path` for `match`'],
  ['path /a { allow read: if true; }', 'as a method'],
  ['interface A { a: String }', 'Write `type`'],
  ['export type A { a: String }', 'Remove `export`'],
  ['type A is String;', '`extends` where'],
  ['f(a: String) { a }', 'no types'],
  ['type A = B & C;', 'extends A, B'],
  ['type A { [key: string]: String }', '{key}: String'],
  ['path /a/{requests} { read() { request == "a" } }', 'did you mean `requests`'],
  ['import "./a";', 'readFile: fs.readFileSync'],
])('%s is answered', (source, help) => {
  expect(boltHelp(source)).toContain(help);
});

test.each([
  ['```json\n{}\n```', 'Markdown fence'],
  [' ', 'file is empty'],
  ['{ "rules": NaN }', 'no such value'],
  ['path /a is String;', 'looks like Bolt'],
])('%j is named for what it is', (text, cause) => {
  expect(jsonError(text)).toContain(cause);
});

test('Firestore rules are recognised where JSON should be', () => {
  expect(jsonError("// mine\nrules_version = '2';\nservice cloud.firestore {}")).toContain('a Firestore rules file');
});

test.each([
  ['this.matches(/^[^ ](.*[^ ])?$/)', ['a', 'a b'], [' a', 'a ']],
  ['(this < 0 ? -this : this) < 5 && this % 1 == 0', [-4, 4], [-5, 1.5]],
  ['this.test(/^a(b+)?$/)', ['a', 'abb'], ['b']],
  ['!this.contains("\\n")', ['a n'], ['a\nb']],
  ['this.hasChildren(["a", "b"]) && this.hasChild("c")', [{ a: 1, b: 1, c: 1 }], [{ a: 1, c: 1 }]],
])('the suggested %s works', (rule, good, bad) => {
  const source = `path /a { write() { true } validate() { ${rule} } }`;
  expect(boltHelp(source)).toBe('');
  expect([...good, ...bad].filter((value) => app(source).write('a', value))).toEqual(good);
});

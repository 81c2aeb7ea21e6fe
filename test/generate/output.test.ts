import { expect, test } from 'vitest';
import { run } from '../support/command';
import { app, reports, rulesOf } from '../support/rules';

test.each([
  ['read() { this != null && prior(this).a == null }', '.read', "data.exists() && !data.child('a').exists()"],
  [
    'write() { root.b[id] == prior(root).b[id] }',
    '.write',
    "newData.parent().parent().child('b').child($id).val() == root.child('b').child($id).val()",
  ],
  [
    'write() { !(this.on || auth.uid === "x") and true }',
    '.write',
    "newData.child('on').val() != true && auth.uid != 'x'",
  ],
  [
    'write() { (now > 1 && now > 2) || (now > 3 && (now > 4 || now > 5)) }',
    '.write',
    'now > 1 && now > 2 || now > 3 && (now > 4 || now > 5)',
  ],
  [
    'create() { auth != null } delete() { true }',
    '.write',
    '!data.exists() && auth != null || data.exists() && !newData.exists()',
  ],
  [
    'validate() { this.startsWith(key()) && this.test(/^a$/i) }',
    '.validate',
    'newData.val().beginsWith($id) && newData.val().matches(/^a$/i)',
  ],
  [
    String.raw`validate() { this == "it's \\ é\n\u2028" }`,
    '.validate',
    String.raw`newData.val() == 'it\'s \\ é\n\u2028'`,
  ],
])('%s', (body, kind, expected) => {
  expect(rulesOf(`path /a/{id} { ${body} }`).a.$id).toEqual({ [kind]: expected });
});

test('the tests for children of a type and its bases become one', () => {
  const source = 'type A { a: String, validate() { this.a.length > 0 } } type B extends A { b: String } path /x is B;';
  expect(rulesOf(source).x['.validate']).toBe("newData.hasChildren(['a', 'b']) && newData.child('a').val().length > 0");
});

test('no-op rules go, unless they lock the root or hide a wildcard', () => {
  const source = `path / { read() { false } validate() { true } }
    path /gone { write() { false } }
    path /m/{any} { read() { true } }
    path /m/secret { read() { false } }
    path /m/plain;`;
  const m = { secret: { '.read': 'false' }, plain: { '.validate': 'true' }, $any: { '.read': 'true' } };
  expect(rulesOf(source)).toEqual({ '.read': 'false', m });
});

test('a node has its rules, then its children in source order, then the wildcard', () => {
  const { stdout } = run([], {
    input: 'path /{w} is String; path /b is String; path /1 is String; path / { index() { "i" } write() { true } }',
  });
  expect(stdout.match(/(?<=^ {4}")[^"]+/gm)).toEqual(['.write', '.indexOn', 'b', '1', '$w']);
});

test.each([
  'function f(x) { return x == 1; } /a/$k { write() = f(this); }',
  'f(x) = x === 1\npath /a/{k=*} { write() { f(this); }, };',
  'f (x) { (x == +1) } path/a/{ $k }/{write(){f(this)};}',
])('%j is just another spelling', (source) => {
  expect(reports(source)).toEqual([]);
  expect(rulesOf(source)).toEqual({ a: { $k: { '.write': 'newData.val() == 1' } } });
});

test('a comment may touch a path, and `*` is still a key', () => {
  expect(rulesOf('path /a/*why*/ { read() { true } } path /b/*/c/* { read() { true } } /* end */')).toEqual({
    a: { '.read': 'true' },
    b: { '*': { c: { '*': { '.read': 'true' } } } },
  });
});

test('maps are numbered as in firebase-bolt, so that $key2 keeps its meaning', () => {
  const source = `type Own extends String { validate() { this == $key2 } }
    path /a is Number[];
    path /b is Map<String, Own[]> { write() { true } }`;
  expect(app(source).write('/b/outer/inner', 'outer')).toBe(true);
  expect(app(source).write('/b/outer/inner', 'inner')).toBe(false);
});

test('equal text is not one rule where the place gives it another meaning', () => {
  const { a, b, c, d, e, f } = rulesOf(`
    type Sized { length: Number }
    type Yes { ok() { true } }
    type No { ok() { false } }
    path /a/{x}/{y} { write() { x == key() && root.r && this.length > 0 } }
    path /b/{y}/{x} { write() { x == key() && root.r && this.length > 0 } }
    path /c/{x} is Sized { write() { x == key() && root.r && this.length > 0 } }
    path /d { /p { read() { auth.uid == key() } } /q { read() { auth.uid == key() } } }
    path /e { /yes is Yes { read() { this.ok() } } /no is No { read() { this.ok() } } }
    path /f { /p/{now} { read() { now == auth.uid } } /q/{then} { read() { now == auth.uid } } }`);
  const deep = "newData.parent().parent().parent().child('r').val() == true && newData.val().length > 0";
  expect(a.$x.$y['.write']).toBe(`$x == $y && ${deep}`);
  expect(b.$y.$x['.write']).toBe(`$x == $x && ${deep}`);
  expect(c.$x['.write']).toBe(
    "$x == $x && newData.parent().parent().child('r').val() == true && newData.child('length').val() > 0",
  );
  expect([d.p['.read'], d.q['.read']]).toEqual(["auth.uid == 'p'", "auth.uid == 'q'"]);
  expect(e).toEqual({ yes: { '.read': 'true' } });
  expect([f.p.$now['.read'], f.q.$then['.read']]).toEqual(['$now == auth.uid', 'now == auth.uid']);
});

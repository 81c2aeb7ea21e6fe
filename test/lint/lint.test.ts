import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compileProgram } from '../../src/generate/compile-program';
import { withLints } from '../../src/lint/lint';
import { printRules } from '../../src/rules/print-rules';
import { readRules } from '../../src/rules/read-rules';

const HELPERS = '\nuser() { auth != null }\nme(id) { user() && auth.uid == id }\ntype Doc { owner: String }';

function check(source) {
  const { rules, problems } = compileProgram([{ name: 'rules.bolt', content: source + HELPERS }], {
    read: () => undefined,
  });
  const json = readRules(new Source('rules.json', printRules(rules)), new Reporter()).root;
  return { bolt: withLints(problems, rules), json: withLints([], json) };
}

const codes = (problems) => problems.map(({ code }) => code);

test.each([
  ['self-grant', 'path /users/{id} { write() { me(id) || user() && root.users[auth.uid].role == "admin" } }'],
  ['self-grant', 'path /groups/{id} { write() { user() && this.members[auth.uid] != null } }'],
  ['self-grant', 'path /admins/{id} { create() { user() && root.admins[auth.uid] } }'],
  ['self-grant', 'path /o/{id} { write() { user() && auth.token.email != null && this.users[auth.uid] == "admin" } }'],
  ['takeover', 'path /docs/{id} is Doc { update() { me(this.owner) } }'],
  [
    'self-grant',
    'path /admins/{id} { write() { user() && auth.token.email_verified && root.admins[auth.uid] } validate() { user() } }',
  ],
  ['takeover', 'path /docs/{id} is { by: String { validate() { this == auth.uid } } } { write() { user() } }'],
  [
    'takeover',
    'path /docs/{id} { write() { me(this.owner) && prior(root).banned[auth.uid] == null } validate() { this.id == id && this.at == prior(this).at } }',
  ],
  ['signed-out', 'path /docs/{id} { write() { prior(this).owner == auth.uid } validate() { user() } }'],
  ['open-write', 'path / is Object { write() { now < 1900000000000 } }'],
  ['missing-index', 'path /a { read() { query.orderByChild == "n" } /{id} { index() { "n" } } }'],
  ['takeover', 'path /names/{name} { write() { me(this) } }'],
  ['cannot-revoke', 'path /a/{id} { write() { me(id) } /b { write() { me(id) && this > 0 } } }'],
  ['cannot-revoke', 'path /a { read() { true } /{id} { read() { me(id) } } }'],
  ['signed-out', 'path /docs/{id} is Doc { write() { prior(this).owner == auth.uid } }'],
  ['signed-out', 'path /chat/{id} { read() { root.rooms[id].owner == auth.uid } }'],
  ['signed-out', 'path /a { read() { auth.provider != "anonymous" } }'],
  ['open-write', 'path /a is String; path / { write() { true } }'],
  ['object-equality', 'path /docs is Doc[]; path /a { read() { user() && root.docs[auth.uid] } }'],
  ['unknown-field', 'path /docs is Doc[]; path /a/{id} { read() { me(root.docs[id].author) } }'],
  ['missing-index', 'path /a { read() { query.orderByValue } }'],
])('%s: %s', (code, source) => {
  const { bolt, json } = check(source);
  expect([codes(bolt), codes(json)]).toEqual([[code], [code]]);
});

test.each([
  'path /groups/{id} { create() { user() && this.members[auth.uid] } }',
  'path /staff/{id} { write() { user() && root.staff[auth.uid].boss } /boss { validate() { this == prior(this) } } }',
  'path /{any} { write() { user() && root.staff[auth.uid] } } path /staff is Boolean[];',
  'path /docs/{id} { write() { me(this.owner) && (prior(this) == null || me(prior(this).owner)) } }',
  'path /docs/{id} { write() { me(this.owner) } /owner { validate() { prior(this) == null || this == prior(this) } } }',
  'path /users/{id} { write() { me(id) && this.owner == auth.uid } }',
  'path /a { read() { user() } /b { read() { user() } } /c { read() { true } } }',
  'path /a { write() { user() && prior(this).open } /b { write() { user() && prior(this).open } } }',
  'path /docs/{id} is Doc { read() { this.owner == auth.uid } update() { prior(this).owner == auth.uid } }',
  'path /a { read() { root.staff[auth.uid] != null || this.owner == auth.uid } }',
  'path /a { read() { auth == null || auth.token.member } }',
  'path /a/{id} is String { write() { true } } path /b/{id} { create() { true } }',
  'path /d is Doc { validate() { prior(this) == null || this.owner == prior(this).owner } }',
  'path /d is Doc { read() { user() && this.extra != null } /extra is String; }',
  'path /a { read() { query.orderByChild == "n" } /{group} is Object[] { index() { "n" } } }',
  'path /docs/{id} is Doc { write() { this.owner == auth.uid && (prior(this) == null || prior(this).owner == auth.uid) } }',
  'path /docs/{id} { create() { this.owner == auth.uid } validate() { this.owner.isString() } }',
  'path /docs/{id} { write() { me(this.owner) && this.owner == prior(root).owners[id] } }',
  'path /p/{id} is { by: Any { validate() { this == auth.uid } } } { write() { user() && prior(this) == null || prior(this).by == auth.uid } }',
  'path /o/{id} { write() { user() && auth.token.org.name != null && this.users[auth.uid] == "admin" } }',
  'path /wiki/{id} { write() { me(this.lastEditedBy) } }',
  'path /going/{id} is Boolean { write() { me(id) && root.going[auth.uid] } }',
  'path /users/{id} is { role: "user" | "guest" } { write() { user() && root.users[auth.uid].role == "admin" } }',
  'path /d is Doc { validate() { !this.hasChild("admin") } }',
])('no alarm: %s', (source) => {
  const { bolt, json } = check(source);
  expect([codes(bolt), codes(json)]).toEqual([[], []]);
});

test('a warning stands at the rule that has the hole, and can be silenced there or at its function', () => {
  const source = (atRule, atFunction) =>
    `path /s/{id} {\n  delete() { false }\n${atRule}\n  update() { boss() }\n}\n${atFunction}\nboss() { user() && root.s[auth.uid] }`;
  const ignore = '// rules-compile-ignore self-grant: on purpose';
  const lines = (text) => check(text).bolt.map(({ span }) => span.source.position(span.start).line);
  expect([lines(source('', '')), lines(source(ignore, '')), lines(source('', ignore))]).toEqual([[4], [], []]);
});

test('a false rule under a grant is reported, though it leaves no trace in the output', () => {
  expect(codes(check('path /a { write() { user() } /b { write() { false } } }').bolt)).toEqual(['cannot-revoke']);
});

test('a deletion that checks the new owner is told to check the stored one', () => {
  const [{ message, help }] = check('path /d/{id} { delete() { auth.uid == this.owner } }').bolt;
  expect(message).toMatch(/^A signed-out caller can delete \/d\/\$id: .* after the deletion/);
  expect(help).toContain('`prior(this)`');
});

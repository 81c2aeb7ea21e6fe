import { expect, test } from 'vitest';
import { check, checkBoth, labels } from '../support/check';

const HELPERS = '\nuser() { auth != null }\nme(id) { user() && auth.uid == id }\ntype Doc { owner: String }';

const findingsIn = async (source) => (await check(source + HELPERS)).findings;

async function expectInBoth(source, expected) {
  const { bolt, json } = await checkBoth(source + HELPERS);
  expect([labels(bolt.findings), labels(json.findings)]).toEqual([expected, expected]);
}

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
  ['takeover', 'path /names/{name} { write() { me(this) } }'],
  ['cannot-revoke', 'path /a/{id} { write() { me(id) } /b { write() { me(id) && this > 0 } } }'],
  ['cannot-revoke', 'path /a { read() { true } /{id} { read() { me(id) } } }'],
  ['signed-out', 'path /docs/{id} is Doc { write() { prior(this).owner == auth.uid } }'],
  ['signed-out', 'path /chat/{id} { read() { root.rooms[id].owner == auth.uid } }'],
  ['signed-out', 'path /a { read() { auth.provider != "anonymous" } }'],
  ['open-write', 'path /a is String; path / { write() { true } }'],
  ['open-write', 'path /a/{id} is String { write() { true } }'],
  [
    'self-grant',
    'path /users/{id} { write() { me(id) } } path /logs { read() { user() && root.users[auth.uid].admin } }',
  ],
  [
    'self-grant',
    'path /users/{id} { update() { me(id) } } path /logs { read() { user() && root.users[auth.uid].admin } }',
  ],
  [
    'advice self-grant',
    'path /rooms/{room} { read() { user() && this.members[auth.uid] } /members/{id} { write() { me(id) } } }',
  ],
  ['takeover', 'path /docs/{id} is Doc { write() { me(this.owner) && prior(root).members[auth.uid] } }'],
  ['self-grant', 'path /s/{id} { update() { user() && root.s[auth.uid].boss } }'],
  ['self-grant', 'path /s/{id} is { name: String, boss: Boolean } { update() { user() && root.s[auth.uid].boss } }'],
  [
    'self-grant',
    'path /u/{id} is { name: String, role: String } { update() { me(id) } } path /logs { read() { user() && root.u[auth.uid].role == "admin" } }',
  ],
  [
    'self-grant',
    'path /u/{id} is { home: { city: String }, admin: Boolean } { /admin { write() { me(id) } } } path /logs { read() { user() && root.u[auth.uid].admin } }',
  ],
  [
    'self-grant',
    'path /u/{id} { write() { me(id) } } path /notes/{id} { read() { me(id) } write() { user() && prior(root).u[auth.uid] != null } }',
  ],
  [
    'self-grant',
    'path /u/{id} { create() { me(id) } } path /docs/{id} is Doc { update() { user() && prior(root).u[auth.uid] != null } }',
  ],
  ['any-user', 'path /users/{id} { read() { me(id) } write() { user() } }'],
  ['advice any-user', 'path /wiki/{id} { write() { me(this.lastEditedBy) } }'],
  ['advice any-user', 'path /wiki/{id} is String { write() { user() } }'],
  ['delete-skips-validate', 'path /news/{id} { write() { user() } validate() { auth.token.admin == true } }'],
  [
    'delete-skips-validate',
    'path /u/{id} { write() { me(id) } /born { validate() { prior(this) == null || this == prior(this) } } }',
  ],
  ['never-allowed', 'path /docs/{id} is Doc { delete() { me(this.owner) } }'],
  ['never-allowed', 'path /a { read() { now < 1600000000000 } }'],
  ['weak-email', 'path /a { read() { auth.token.email_verified && auth.token.email.endsWith("school.org") } }'],
  ['weak-email', 'path /a { read() { auth.token.email.endsWith("@school.org") } }'],
  ['advice weak-email', 'path /a { read() { auth.token.email == "head@school.org" } }'],
])('%s: %s', (label, source) => expectInBoth(source, [label]));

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
  'path /b/{id} { create() { true } }',
  'path /docs/{id} is Doc { write() { this.owner == auth.uid && (prior(this) == null || prior(this).owner == auth.uid) } }',
  'path /docs/{id} { create() { this.owner == auth.uid } validate() { this.owner.isString() } }',
  'path /docs/{id} { write() { me(this.owner) && this.owner == prior(root).owners[id] } }',
  'path /p/{id} is { by: Any { validate() { this == auth.uid } } } { write() { user() && prior(this) == null || prior(this).by == auth.uid } }',
  'path /o/{id} { write() { user() && auth.token.org.name != null && this.users[auth.uid] == "admin" } }',
  'path /going/{id} is Boolean { write() { me(id) && root.going[auth.uid] } }',
  'path /users/{id} is { role: "user" | "guest" } { write() { user() && root.users[auth.uid].role == "admin" } }',
  'path /u/{id} is { name: String, chief: Boolean, admin: Boolean } { update() { user() && prior(root).u[auth.uid].chief } } path /logs { read() { user() && root.u[auth.uid].admin } }',
  'path /u/{id} is { name: String, role: String } { update() { user() && prior(root).u[auth.uid].role == "head" } } path /logs { read() { user() && root.u[auth.uid].role == "admin" } }',
  'path /u/{id} { write() { me(id) } } path /inbox/{id} { read() { me(id) } /{m} { create() { user() && root.u[auth.uid] != null } } }',
  'path /notes/{id} { read() { me(id) } write() { user() && prior(root).u[auth.uid] != null } }',
  'path /a { read() { false } write() { false } }',
  'path /a { read() { now < 1900000000000 } }',
  'path /a { read() { auth.token.email_verified && auth.token.email.endsWith("@school.org") } }',
  'path /users/{id} { /name { write() { me(id) } } } path /logs { read() { user() && root.users[auth.uid].admin } }',
])('no alarm: %s', (source) => expectInBoth(source, []));

test.each([
  ['open-write', 'write() { true }'],
  ['any-user', 'write() { user() }'],
])('one grant at the root gives one finding, %s', (code, grant) =>
  expectInBoth(
    `path / { ${grant} }
     path /users/{id} { read() { me(id) } write() { me(id) } }
     path /docs/{id} is Doc { read() { me(this.owner) } write() { me(prior(this).owner) } }
     path /logs { read() { user() && root.admins[auth.uid] } write() { user() && prior(root).admins[auth.uid] } }`,
    [code],
  ),
);

test('a warning stands at the rule that has the hole, and can be silenced there or at its function', async () => {
  const source = (atRule, atFunction) =>
    `path /s/{id} {\n  delete() { false }\n${atRule}\n  create() { boss() }\n}\n${atFunction}\nboss() { user() && root.s[auth.uid] }`;
  const ignore = '// rules-compile-ignore self-grant: on purpose';
  const lines = async (text) => (await findingsIn(text)).map(({ span }) => span.source.position(span.start).line);
  expect(await lines(source('', ''))).toEqual([4]);
  expect(await lines(source(ignore, ''))).toEqual([]);
  expect(await lines(source('', ignore))).toEqual([]);
});

test('a false rule under a grant is reported, though it leaves no trace in the output', async () => {
  expect(labels(await findingsIn('path /a/{id} { write() { me(id) } /b { write() { false } } }'))).toEqual([
    'cannot-revoke',
  ]);
});

test('a deletion that checks the new owner is told to check the stored one', async () => {
  const [{ message, help }] = await findingsIn('path /d/{id} { delete() { auth.uid == this.owner } }');
  expect(message).toMatch(/^A signed-out caller can delete \/d\/\$id: .* after the deletion/);
  expect(help).toContain('`prior(this)`');
});

import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { accessGrid } from '../../src/access/grid';
import { jsonRows } from '../../src/access/json';
import { Spelling } from '../../src/access/spelling';
import { printTable } from '../../src/access/table';
import { wayInWords } from '../../src/access/words';
import { confirmerFor } from '../../src/checks/run/confirm-open';
import { loadProver } from '../../src/cli/proving';
import { treeOf } from '../support/prover';
import { NOW } from '../support/rules';

async function gridOf(source) {
  const rules = treeOf(source);
  return accessGrid(rules, confirmerFor(await loadProver(), NOW));
}

/** The table without its footnote, its padding or its line breaks within an entry. */
async function linesOf(source) {
  const lines = printTable(await gridOf(source), 400)
    .trimEnd()
    .split('\n');
  return lines
    .slice(0, -1)
    .filter(Boolean)
    .map((line) => line.trim().replace(/ {2,}/g, ' | '));
}

const texts = (quotes) => quotes.map(({ text }) => text).join(' | ');
const said = (cell) =>
  cell.who === 'condition' ? [texts(cell.conditions), texts(cell.validation)].filter(Boolean).join(' & ') : cell.who;

const USER = 'isUser(uid) { auth.uid == uid }\n';
const RECORD = `path /a is { x: String, y?: String, z: String { validate() { prior(this) == null || this == prior(this) } } }
  { write() { auth != null } }`;

// biome-ignore format: one case to a line
test.each([
  ['path /a { read() { true } write() { true } }', '/a', ['anyone', 'anyone', 'anyone', 'anyone']],
  ['path /a { read() { root.open == true } }', '/a', ['anyone, if /open == true', 'nobody', 'nobody', 'nobody']],
  ['path /a { read() { auth != null || root.open == true } }', '/a', ['anyone, if /open == true | any user', 'nobody', 'nobody', 'nobody']],
  ['path /a { read() { auth != null } /b { read() { false } } }', '/a/b', ['signed-in', 'nobody', 'nobody', 'nobody']],
  [`${USER}path /a/{id} { create() { isUser(id) } delete() { isUser("ann") } }`, '/a/$id', ['nobody', 'user $id', 'nobody', "user 'ann'"]],
  [`${USER}path /a/{id} { write() { true } validate() { isUser(id) } }`, '/a/$id', ['nobody', 'any user & user $id', 'any user & user $id', 'anyone']],
  ['path /a { write() { true } validate() { false } }', '/a', ['nobody', 'nobody', 'nobody', 'anyone']],
  ['path /a is Number { write() { true } validate() { this > 1 && this < 0 } }', '/a', ['nobody', 'nobody', 'nobody', 'anyone']],
  [RECORD, '/a/x', ['nobody', 'with-parent', 'signed-in', 'with-parent']],
  [RECORD, '/a/y', ['nobody', 'signed-in', 'signed-in', 'signed-in']],
  [RECORD, '/a/z', ['nobody', 'with-parent', 'nobody', 'with-parent']],
  [{ rules: { $id: { '.write': 'auth.uid == $id && (!data.exists() || !newData.exists())' } } }, '/$id', ['nobody', 'user $id', 'nobody', 'user $id']],
])('%j at %s', async (rules, place, expected) => {
  const row = jsonRows(await gridOf(rules)).find((each) => each.place === place);
  expect([row.read, row.create, row.update, row.delete].map(said)).toEqual(expected);
});

test('an open leaf does not open the places above it', async () => {
  const source = 'path /a/{id} { write() { auth != null } }';
  const [root] = jsonRows(await gridOf(source));
  expect(root.delete).toMatchObject({ who: 'condition', conditions: [{ text: 'any user', place: '/a/$id' }] });
  expect(await linesOf(source)).toEqual(['/a/$id | write | ANY USER']);
});

test("a function's parameter is printed as its argument", async () => {
  expect(await linesOf(`${USER}path /a/{uid}/{friend} { read() { isUser(friend) } }`)).toEqual([
    '/a/$uid/$friend | read | user $friend',
  ]);
});

test("a post's owner is not its comment's", async () => {
  const owned = 'delete() { auth != null && prior(this).owner == auth.uid }';
  const grid = await gridOf(`path /posts/{post} { ${owned} /comments/{id} { ${owned} } }`);
  expect(jsonRows(grid).find(({ place }) => place === '/posts/$post/comments/$id').delete.conditions).toEqual([
    { text: 'named in `owner`, if the value is missing afterwards', place: '/posts/$post' },
    { text: 'named in `owner`', place: '/posts/$post/comments/$id' },
  ]);
});

test('a missing owner is the uid of the signed-out', async () => {
  expect(await linesOf('path /a { read() { auth.uid == this.owner } }')).toEqual([
    '/a | read | a signed-out caller, if `owner` is missing; or named in `owner`',
  ]);
});

test('alternatives keep their parentheses', async () => {
  expect(
    await linesOf('path /a { read() { auth != null && auth.uid == this.owner && (root.x == 1 || root.y == 2) } }'),
  ).toEqual(['/a | read | named in `owner`, if (/x == 1 or /y == 2)']);
});

test('a long function keeps its name, and is explained once', async () => {
  const source = `isStaff(team) { root.teams[team].staff[auth.uid].level == 'full' }
    path /a/{team} { read() { isStaff(team) } } path /b/{team} { read() { isStaff(team) } }`;
  expect(await linesOf(source)).toEqual([
    '/a/$team | read | isStaff($team)',
    '/b/$team | read | isStaff($team)',
    "isStaff($team) | listed at /teams/$team/staff with `level` 'full'",
  ]);
});

test('an entry that only adds to the one before it says so', async () => {
  const member = "root.child('members').child($room).hasChild(auth.uid)";
  const rules = { rooms: { $room: { '.read': member, '.write': `${member} && !newData.exists() && now > 5` } } };
  expect(await linesOf({ rules })).toEqual([
    '/rooms/$room | read | listed at /members/$room',
    'delete | the same, if now > 5',
  ]);
});

test('a field is shown only where it differs from its record', async () => {
  expect(await linesOf(RECORD)).toEqual(['/a | write | ANY USER', '/a/z | update | nobody']);
  const guarded = { '.write': 'auth != null', role: { '.validate': 'auth.token.admin == true' } };
  expect(await linesOf({ rules: { a: guarded } })).toEqual([
    '/a | write | ANY USER',
    '/a/role | create, update | as above, but only with the claim `admin`',
  ]);
});

test('validation that would pass for the signed-out adds nobody to those above', async () => {
  const a = { '.write': 'auth != null', by: { '.validate': 'data.val() == auth.uid' } };
  expect(await linesOf({ rules: { a } })).toEqual([
    '/a | write | ANY USER',
    '/a/by | create | nobody',
    'update | as above, but only named in the value',
  ]);
  const b = { '.write': 'auth != null', name: { '.validate': "root.child('boss').val() == auth.uid" } };
  expect((await linesOf({ rules: { b } }))[1]).toBe('/b/name | create, update | as above, but only named in /boss');
});

test('long alternatives that recur are said once', async () => {
  const kept =
    "(newData.child('reviewer').val() == data.child('reviewer').val() || auth.token.moderator == true || data.child('reviewer').val() == auth.uid)";
  const a = {
    '.write': `auth != null && data.exists() && newData.exists() && ${['b', 'c', 'd', 'e'].map((n) => kept.replaceAll('reviewer', `the_reviewer_${n}`)).join(' && ')}`,
  };
  const lines = await linesOf({ rules: { a } });
  expect(
    lines.filter(
      (line) => line.includes('`the_reviewer_b` is unchanged or') || line.includes('/a/the_reviewer_b is unchanged or'),
    ),
  ).toEqual(['[1] | /a/the_reviewer_b is unchanged or with the claim `moderator` or named in /a/the_reviewer_b']);
});

test('a rule that fails for the signed-out does not let them in', async () => {
  const rules = { a: { '.read': "root.child('staff').hasChild(auth.uid) || true" } };
  const { read } = jsonRows(await gridOf({ rules }))[1];
  expect(said(read)).not.toMatch(/anyone|signed-out/i);
});

test('columns line up after wide characters', async () => {
  const table = printTable(await gridOf({ rules: { 日本語の鍵: { '.read': true }, a: { '.read': true } } }), 120);
  const rows = table.split('\n').slice(0, 2);
  expect(rows.map((line) => stringWidth(line.split('read')[0]))).toEqual([13, 13]);
});

test('a rule with 2^40 alternatives is printed as it is written', async () => {
  const pairs = Array.from({ length: 40 }, (_, n) => `(auth.token.a${n} == true || auth.token.b${n} == true)`);
  const table = printTable(await gridOf({ rules: { a: { '.read': pairs.join(' && ') } } }), 4000);
  for (const claim of ['a0', 'b0', 'a39', 'b39']) expect(table).toContain(`\`${claim}\``);
  expect(table.split('\n').length).toBeLessThan(25);
});

test('a missing entry equals a missing field', async () => {
  const rule = "auth != null && root.child('users').child(auth.uid).child('team').val() == data.child('team').val()";
  expect(await linesOf({ rules: { $d: { '.read': rule } } })).toEqual([
    '/$d | read | any user, not listed at /users with `team`, if `team` is missing; or listed at /users with `team` equal to /$d/team',
  ]);
});

test('a field that can be deleted and written again is not called fixed', async () => {
  const owner = { '.validate': '!data.exists() || newData.val() == data.val()' };
  expect(
    await linesOf({ rules: { p: { '.write': 'auth != null && data.exists() && newData.exists()', owner } } }),
  ).toEqual(['/p | update | ANY USER', '/p/owner | update | nobody, unless it is deleted first']);
});

test('alternatives of validation stay alternatives in JSON', async () => {
  const a = { '.write': true, '.validate': "auth.token.admin == true || auth.uid == 'bob'" };
  expect(said(jsonRows(await gridOf({ rules: { a } }))[1].create)).toBe("with the claim `admin` | user 'bob'");
});

test('text that is no key does not look like a wildcard, and a hidden wildcard is told apart', async () => {
  const inner = { '.read': "root.child('open/$x').exists()" };
  expect(await linesOf({ rules: { $x: { $x: inner } } })).toEqual(["/$x/$x | read | anyone, if /open/'$x' exists"]);
  const grid = await gridOf({ rules: { $x: { '.read': 'auth.uid == $x', $x: inner } } });
  const { site, cell } = grid.rows[2];
  expect(cell('read').ways.map((way) => wayInWords(way, new Spelling(site)))).toContain('user $x#1');
});

test.each([
  ['?: in the test of ?:', (inner, n) => `(${inner} ? auth.token.a${n} == true : auth.token.b${n} == true)`],
  [
    'products within sums',
    (inner, n) => `(${inner} && (auth.token.a${n} == true || auth.token.b${n} == true) || auth.token.c${n} == true)`,
  ],
])('%s, 40 deep, give a table of bounded size', async (_title, wrap) => {
  const rule = Array.from({ length: 40 }, (_, n) => n).reduce(wrap, 'auth.token.z == true');
  expect(printTable(await gridOf({ rules: { a: { '.read': rule } } }), 100).length).toBeLessThan(100 * rule.length);
});

test('a wildcard does not seem to cover the named keys beside it', async () => {
  expect(await linesOf('path /v/{id}/text { read() { true } } path /v/secret is String;')).toEqual([
    '/v/$id/text | read | ANYONE',
    '/v/$id | any key but `secret`',
  ]);
});

test('a compared `?:` keeps its parentheses', async () => {
  expect(await linesOf('path /a { read() { (this.kind == "x" ? this.p : this.q) == 1 } }')).toEqual([
    "/a | read | anyone, if (`kind` == 'x' ? `p` : `q`) == 1",
  ]);
});

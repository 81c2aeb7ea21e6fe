import { expect, test } from 'vitest';
import { PLAIN } from '../../src/diagnostics/terminal';
import { printJson, printText } from '../../src/diff/print';
import { diff } from '../support/prover';

const headlines = (result) => printText(result, PLAIN).match(/^(Gained|Lost).*/gm);
const entries = (result) => JSON.parse(printJson(result)).changes;
const edit = (source, from, to) => diff(source, source.replace(from, to));

test('a user who can make themselves admin is not said only to delete', async () => {
  const source = `path /users/{uid}/role is String {
    write() { auth.token.admin == true }
  }`;
  const result = await edit(source, '== true', '== true || auth.uid == uid');
  expect(headlines(result)).toEqual([
    'Gained: the user $uid can create, update and delete /users/$uid/role where that was denied.',
  ]);
  expect(entries(result)[0].example.steps[0].value).toBeTypeOf('string');
});

test('each action has its own widest audience', async () => {
  const source = 'path /a/{id} { write() { false } }';
  const result = await edit(
    source,
    'write() { false }',
    'create() { true } delete() { auth != null && auth.uid == id }',
  );
  expect(entries(result)[0].actions).toEqual([
    { action: 'create', who: 'anyone' },
    { action: 'delete', who: 'the user $id' },
  ]);
});

test('deleting nothing is no deletion', async () => {
  const rules = (rule) => ({ rules: { a: { '.write': rule } } });
  const result = await diff(rules('false'), rules('!data.exists() && !newData.exists()'));
  expect(entries(result).map(({ actions }) => actions)).toEqual([[]]);
  expect(headlines(result)[0]).toContain('a write that changes nothing');
});

test('one edit has an entry for each way in which places change, the widest first', async () => {
  const source = `ok() { auth != null }
    path /drafts/{uid} { read() { ok() && root.editors[auth.uid] == true } write() { ok() && this.x == 1 && auth.token.admin == true } }
    path /notes { read() { ok() && auth.token.staff == true || ok() } }
    path /pages { read() { ok() } }`;
  const result = await diff(source, source.replace('auth != null', 'true'));
  expect(entries(result).map(({ place, alsoAt, actions }) => [place, ...alsoAt, actions[0].who])).toEqual([
    ['/notes', '/pages', 'anyone'],
  ]);

  const gated = `gate() { false }
    path /inbox/{uid} { read() { gate() && auth != null && auth.uid == uid } }
    path /secrets { read() { gate() } }`;
  expect(headlines(await edit(gated, 'false', 'true'))).toEqual([
    'Gained: anyone can read /secrets where that was denied.',
    'Gained: the user $uid can read /inbox/$uid where that was denied.',
  ]);
});

test('of two edits to one rule, each entry shows its own', async () => {
  const source = `path /a { write() { true } }
    path /a is {
      low: Number { validate() { this > 0 } },
      high: Number { validate() { this < 10 } },
    };`;
  const result = await diff(source, source.replace('> 0', '> -5').replace('< 10', '< 5'));
  expect(
    entries(result).map(({ change, lines }) => [
      change,
      lines.old.map(({ line }) => line),
      lines.new.map(({ line }) => line),
    ]),
  ).toEqual([
    ['gained', [3], [3]],
    ['lost', [4], [4]],
  ]);
});

test('of very many places that look alike, those that were not examined are named as such', async () => {
  const paths = Array.from({ length: 30 }, (_, n) => `path /p${n} { read() { ok() } }`);
  const result = await edit(`ok() { auth != null }\n${paths.join('\n')}`, 'auth != null', 'true');
  const [{ alsoAt, unexamined }, ...others] = entries(result);
  expect([alsoAt.length, unexamined.length, others]).toEqual([24, 5, []]);
  expect(printText(result, PLAIN)).toContain('rules that were not examined, at /p25');
});

const at = (node) => ({ rules: { c: node } });
const reading = (rule) => at({ $u: { '.read': rule } });
const ADMINS_ONLY = {
  '.validate': 'newData.hasChildren()',
  $k: { '.validate': "root.child('admins').hasChild(auth.uid)" },
};

// biome-ignore format: one case to a line
test.each([
  ['a grant that comes with validation', at({}), at({ '.write': 'auth != null || !data.exists()', '.validate': 'newData.isString()' }), ['Gained: anyone can create /c, and any signed-in user can update and delete it,']],
  ['a rule that both gives and takes', at({ '.write': "auth.uid == 'a'" }), at({ '.write': "auth.uid == 'b'" }), ["Gained: the user 'b' can create, update and delete /c", "Lost: the user 'a' cannot create, update or delete /c"]],
  ['two new audiences', reading(false), reading("auth.uid == $u || auth.provider == 'password'"), ["Gained: the user $u can read /c/$u, and a user with the claim `auth.provider` 'password' can read it,"]],
  ['three new audiences', reading(false), reading("auth.uid == $u || auth.token.a == true || auth.token.b == true"), ['Gained: a signed-in user can read /c/$u']],
  ['users beside the signed-out', reading(false), reading('auth != null || !data.exists()'), ['Gained: a signed-out caller can read /c/$u, and any signed-in user can read it,']],
  ['an audience that gains through another way', reading('auth.uid == $u && now > 5'), reading('auth.uid == $u && now > 5 || auth.token.a == true'), ['Gained: a user with the claim `a` can read /c/$u']],
  ['validation below that turns most away', at(ADMINS_ONLY), at({ ...ADMINS_ONLY, '.write': 'auth != null && !data.exists()' }), ['Gained: a signed-in user can create /c']],
  ['a list that the caller writes', at({}), at({ '.write': "auth != null && newData.child('members').hasChild(auth.uid)" }), ['Gained: any signed-in user listing themselves at `members` can create and update /c']],
  ['a way that only adds to another', reading(false), reading("auth.token.a == true && (data.exists() || auth.token.b == true)"), ['Gained: a user with the claim `a` can read /c/$u']],
  ['wildcards that swap names', at({ $x: { $y: { '.read': 'auth.uid == $x' } } }), at({ $y: { $x: {} } }), ['Lost: the user $y cannot read /c/$y/$x']],
])('the audience of %s', async (_title, before, after, expected) => {
  expect(headlines(await diff(before, after)).map((line) => line.replace(/ where that .*/, ''))).toEqual(expected);
});

test('an entry has the lines of each of its actions', async () => {
  const source = (create, remove) => `path /b {\n create() { ${create} }\n delete() { ${remove} }\n}`;
  const [{ lines }] = entries(await diff(source('auth != null', false), source(true, 'auth != null')));
  expect([...lines.old, ...lines.new].map(({ line }) => line)).toEqual([2, 3, 2, 3]);
});

test('an edited line is shown although another path always had it', async () => {
  const source = (own, claim) => `isAdmin() { auth.token.${claim} == true }
    path /a/{u} {
      read() { auth != null && auth.uid == u${own} }
    }
    path /b/{u} {
      read() { auth != null && auth.uid == u || isAdmin() }
    }`;
  const gains = entries(await diff(source('', 'admin'), source(' || isAdmin()', 'boss')));
  expect(gains.find(({ place }) => place === '/a/$u').lines.new.map(({ line }) => line)).toEqual([1, 3]);
});

const linesOf = (result) => entries(result).map(({ change, lines }) => [change, ...lines.new.map(({ line }) => line)]);

test.each([
  ['at its own place', 'path /a/{id} {\n write() { GRANT }\n validate() { this < LIMIT }\n}'],
  ['above it', 'path /a/{id} {\n write() { GRANT }\n /n { validate() { this < LIMIT } }\n}'],
  ['below it', 'path /a/{id} {\n /{k} { write() { GRANT } }\n validate() { this.n < LIMIT }\n}'],
])('validation that is edited together with a grant %s has an entry of its own', async (_title, source) => {
  const rules = (grant, limit) => source.replace('GRANT', grant).replace('LIMIT', limit);
  const result = await diff(rules('auth.uid == id', 10), rules('auth != null', 20));
  expect(linesOf(result).sort()).toEqual([
    ['gained', 2],
    ['gained', 3],
  ]);
  expect([...result.undecided, ...result.changes.filter(({ isComplete }) => !isComplete)]).toEqual([]);
});

test('validation that is dropped lets in those whom a rule below it grants', async () => {
  const source = 'path /a { validate() { root.closed != true } /{k} { write() { auth != null } } }';
  expect(headlines(await edit(source, 'root.closed != true', 'true'))).toEqual([
    'Gained: any signed-in user can create and update /a where validation rejected that.',
  ]);
});

test('a gain for whoever names themselves comes before one for a few fixed users', async () => {
  const source = (few, all) => `path /a { read() { ${few} } } path /b/{id} { write() { ${all} } }`;
  const wider = source('auth.uid == "x" || auth.uid == "y" || auth.uid == "z"', 'auth != null && this.by == auth.uid');
  expect(entries(await diff(source(false, false), wider)).map(({ place }) => place)).toEqual(['/b/$id', '/a']);
});

test('an edited type alias is shown, and not its use', async () => {
  const roles = [...'abcdefghi'].map((name) => `"${name}"`).join('\n | ');
  const source = `type Role = ${roles};\npath /u is { role: Role } { write() { true } }`;
  expect(linesOf(await edit(source, '"i"', '"i" | "guest"'))).toEqual([['gained', 9]]);
});

test('a constant with no semicolon does not take in the edit below it', async () => {
  const source = (most, reader) =>
    `const MOST = ${most}\npath /b { read() { ${reader} } }\npath /a { write() { this < MOST } }`;
  expect(linesOf(await diff(source(1, true), source(2, false)))).toEqual([
    ['gained', 1],
    ['lost', 2],
  ]);
});

test('a line that only calls an edited function is not blamed for that edit', async () => {
  const source = (can, limit) =>
    `can(id) { ${can} }\npath /u/{id} { read() { can(id) && query.limitToLast <= ${limit} } }`;
  expect(linesOf(await diff(source('auth.uid == id', 100), source('auth != null', 50)))).toEqual([
    ['gained', 1],
    ['lost', 2],
  ]);
});

test('lines that two paths have swapped are shown on both sides', async () => {
  const source = (u, v) => `path /u {\n ${u}() { auth != null }\n}\npath /v {\n ${v}() { auth != null }\n}`;
  expect(linesOf(await diff(source('write', 'create'), source('create', 'write')))).toEqual([
    ['gained', 5],
    ['lost', 2],
  ]);
});

test('a rule that is rewritten with few of its words is shown on both sides', async () => {
  const source = (rule) => `path /posts/{id} {\n read() { true }\n delete() { ${rule} }\n}`;
  const result = await diff(source('isCurrentUser(prior(this).author) || auth.token.staff'), source('isSignedIn()'));
  expect(linesOf(result)).toEqual([['gained', 3]]);
});

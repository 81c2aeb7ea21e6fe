import { existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readProjectFile, scratch } from '../support/command';
import { connect } from './client';

async function editor(files = {}, node = []) {
  const client = await connect(scratch(files).root, node);
  onTestFinished(client.stop);
  return client;
}

const TYPES = `// A story.
type Post { title: String, date-made: Number, by: User, isLong() { this.title.length > 9 } }
type User { name: String }
isUser(uid) { auth.uid == uid }
path /users is User[];
`;

test('errors and security warnings follow the typing', async () => {
  const { type, shows } = await editor();
  await type('rules.bolt', 'path /a is Nope;');
  await shows('rules.bolt', ['1 unknown-type']);
  await type('rules.bolt', '\npath /a { write() { true } }');
  await shows('rules.bolt', ['2 open-write']);
  await type('rules.bolt', 'path /a is String;');
  await shows('rules.bolt', []);
});

test('an imported file is judged as part of its program, with its unsaved text', async () => {
  const { type, shows } = await editor({
    'app/main.bolt': 'import "../lib/deep/t.bolt";\nok() { true }\npath /a/{id} is T;',
    'lib/deep/t.bolt': '',
  });
  await type('lib/deep/t.bolt', 'type T { validate() { ok() && id != "" && typo } }');
  await shows('lib/deep/t.bolt', ['1 unknown-name']);
  await type('lib/deep/t.bolt', 'type Renamed;');
  await shows('app/main.bolt', ['3 unknown-type']);
  await shows('lib/deep/t.bolt', []);
});

const OPEN = 'path /a { write() { true } }';

test('a hole in an imported file comes with its example, and never outlives its text', async () => {
  const { type, shows, published, uriOf, server, connection } = await editor({ 'main.bolt': 'import "a.bolt";' });
  await type('a.bolt', OPEN);
  await shows('a.bolt', ['1 open-write']);
  expect(published.get(uriOf('a.bolt'))[0].message).toMatch(/example: a signed-out caller .* \/a/);
  await type('a.bolt', 'path /a is Nope;');
  await shows('a.bolt', ['1 unknown-type']);
  await type('a.bolt', `\n\n${OPEN}`);
  await shows('a.bolt', ['3 open-write']);
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  await vi.waitFor(() => expect(server.exitCode).toBe(0), { timeout: 30_000 });
});

test('a thread that never finishes holds up neither typing nor the exit', async () => {
  const stall = `if (!require('node:worker_threads').isMainThread) { require('node:fs').writeFileSync('busy', ''); for (;;); }`;
  const { type, ask, shows, uriOf, server, connection } = await editor({ 'stall.cjs': stall }, ['-r', './stall.cjs']);
  await type('rules.bolt', OPEN);
  await vi.waitFor(() => expect(existsSync(new URL(uriOf('busy')))).toBe(true), { timeout: 30_000 });
  expect(await ask('completion', 'path /a is No‸pe;')).not.toEqual([]);
  await shows('rules.bolt', ['1 unknown-type']);
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  await vi.waitFor(() => expect(server.exitCode).toBe(0), { timeout: 30_000 });
});

test('a solver that cannot load is logged, and all else works', async () => {
  const { type, shows, logged } = await editor({ 'break.cjs': 'delete globalThis.WebAssembly;' }, [
    '-r',
    './break.cjs',
  ]);
  await type('rules.bolt', `${OPEN} path /b { never read() { true } }`);
  await vi.waitFor(() => expect(logged).not.toEqual([]), { timeout: 30_000 });
  await type('rules.bolt', 'path /a is Nope;');
  await shows('rules.bolt', ['1 unknown-type']);
  await type('rules.bolt', `\n${OPEN}`);
  await shows('rules.bolt', []);
  expect(logged).toEqual([expect.stringContaining('Cannot load the solver')]);
});

test('a suggestion is a quick fix', async () => {
  const { ask, uriOf } = await editor();
  const [{ edit }] = await ask('codeAction', 'path /a is Str‸ng;');
  expect(edit.changes[uriOf('rules.bolt')]).toEqual([
    { newText: 'String', range: { start: { line: 0, character: 11 }, end: { line: 0, character: 16 } } },
  ]);
});

test.each([
  ['path /a is { name: String } { read() { this.na‸em != null } }', 'naem', 'name'],
  ['path /a { read() { auth.uid.start‸With("a") } }', 'startWith', 'startsWith'],
  ['path /a { read() { auth.uid == “an‸n” } }', '“ann”', '"ann"'],
])('so is the one for %s', async (text, before, after) => {
  const { ask, uriOf } = await editor();
  const [{ edit }] = await ask('codeAction', text);
  const [{ range, newText }] = edit.changes[uriOf('rules.bolt')];
  expect([text.replace('‸', '').slice(range.start.character, range.end.character), newText]).toEqual([before, after]);
});

test('a repair is a quick fix', async () => {
  const { type, connection, uriOf } = await editor();
  const position = await type('rules.bolt', 'path /a { read() { ‸auth.token.banned != true } }');
  const range = { start: position, end: position };
  const asked = { textDocument: { uri: uriOf('rules.bolt') }, range, context: { diagnostics: [] } };
  const edit = { changes: { [uriOf('rules.bolt')]: [{ range, newText: 'auth != null && ' }] } };
  await vi.waitFor(
    async () => expect(await connection.sendRequest('textDocument/codeAction', asked)).toMatchObject([{ edit }]),
    { timeout: 30_000 },
  );
});

test('completion works on half-typed code', async () => {
  const { ask } = await editor();
  const cases = [
    ['path /p is Po‸', ['Post', 'String'], ['isUser']],
    ['type T<X> { a: Map<String, ‸ }', ['X', 'User'], ['this']],
    ['path /p/{id} { read() { is‸', ['isUser', 'id', 'this', 'auth'], ['Post']],
    ['f(first) { ‸', ['first', 'isUser'], ['this']],
    ['path /p is Post {\n  write() { this.‸ }\n}', ['title', 'date-made', 'isLong'], ['name', 'includes']],
    ['path /p is Post {\n  write() { now > 1 && prior(this).by.na‸\n}', ['name'], ['title']],
    ['path /p is Post { write() { this.title.‸', ['length', 'includes'], ['title']],
    ['type T { size: Number, validate() { this.‸ } }', ['size'], ['title']],
    ['f() { root.‸ }', ['users'], ['name']],
    ['f() { root.users[auth.uid].‸ }', ['name'], ['users']],
    ['f() { auth.‸ }', ['uid', 'token'], ['name']],
    ['path /p {\n  wr‸\n}', ['write', 'validate'], ['Post']],
  ];
  for (const [text, wanted, unwanted] of cases) {
    const labels = (await ask('completion', TYPES + text)).map(({ label }) => label);
    expect(
      [wanted.filter((label) => !labels.includes(label)), unwanted.filter((label) => labels.includes(label))],
      text,
    ).toEqual([[], []]);
  }
});

test('definitions are found across files', async () => {
  const { ask, uriOf } = await editor({ 'types.bolt': TYPES });
  const find = async (line) => {
    const { uri, range } = await ask('definition', `import "types.bolt";\n${line}`);
    return [uri === uriOf('types.bolt'), range.start.line, range.start.character];
  };
  expect(await find('path /p is P‸ost;')).toEqual([true, 1, 5]);
  expect(await find('path /p { read() { isU‸ser(1) } }')).toEqual([true, 3, 0]);
  expect(await find('path /p is Post { read() { this.by.na‸me == 1 } }')).toEqual([true, 2, 12]);
  expect(await find('path /p is Post { read() { this.isL‸ong() } }')).toEqual([true, 1, 56]);
  expect(await find('path /p { read() { isU‸ser(1) && } }')).toEqual([true, 3, 0]);
  expect(await find('path /p is Post { read() { this.by.na‸me == this. } }')).toEqual([true, 2, 12]);
  expect(await find('path /p/{id} { read() { i‸d == 1 } }')).toEqual([false, 1, 8]);
});

test('a hover shows a definition, or the JSON that a rule becomes', async () => {
  const { ask } = await editor();
  const hover = async (text) => (await ask('hover', TYPES + text)).contents.value;
  expect(await hover('path /p is P‸ost;')).toMatch(/^```bolt\ntype Post \{.*\n```\nA story\.$/);
  expect(await hover('path /p/{id} { cre‸ate() { isUser(id) } }')).toBe(
    'At `/p/$id`:\n```json\n".write": "!data.exists() && auth.uid == $id"\n```\n\nWho may write here when nothing is stored yet.',
  );
});

test('the editor knows promises', async () => {
  const { ask } = await editor();
  const labels = async (text) => (await ask('completion', text)).map(({ label }) => label);
  expect(await labels('path /a { ‸ }')).toContain('never');
  expect(await labels('path /a { never ‸ }')).toEqual(['read', 'write', 'create', 'update', 'delete']);
  expect(await labels('path /a/{id} { never read() { i‸ } }')).toContain('id');
  expect((await ask('hover', 'path /a { ne‸ver read() { true } }')).contents.value).toContain('A promise');
  const [{ children }] = await ask('documentSymbol', 'path /a { never read() { true } }');
  expect(children.map(({ name }) => name)).toEqual(['never read']);
});

test('outline and formatting', async () => {
  const { ask } = await editor();
  const names = (symbols) =>
    symbols.map(({ name, children }) => (children.length > 0 ? [name, names(children)] : name));
  expect(
    names(await ask('documentSymbol', 'type T { a: String }\npath /p/{id} { read() { true } /q; }\nf( {')),
  ).toEqual([
    ['T', ['a']],
    ['/p/{id}', ['read', '/q']],
  ]);
  expect(await ask('formatting', '/a is String ;')).toMatchObject([{ newText: 'path /a is String;\n' }]);
  expect(await ask('formatting', '/a is')).toEqual([]);
});

test('it answers at every stage of typing a sample, and ends when asked', async () => {
  const { ask, connection, server } = await editor();
  const sample = readProjectFile('samples/blog.bolt');
  for (let length = 0; length < sample.length; length += 13) {
    const text = `${sample.slice(0, length)}‸`;
    expect(await ask('completion', text)).toBeInstanceOf(Array);
    await Promise.all(
      ['hover', 'definition', 'documentSymbol', 'codeAction', 'references', 'signatureHelp'].map((method) =>
        ask(method, text),
      ),
    );
  }
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  await vi.waitFor(() => expect(server.exitCode).toBe(0), { timeout: 30_000 });
});

const GENERIC = `const LIMIT = 80;
type Role = "admin" | "editor";
type Upto<N> extends String { validate() { this.length <= N } isFull() { this.length == N } }
`;

test('a built-in is shown with its comment, and opens a file that has no problems', async () => {
  const { ask, connection, published } = await editor();
  const text = readProjectFile('dist/standard.bolt');
  let uri = '';
  for (const [source, name, comment] of [
    ['path /a { read() { isSign‸edIn() } }', 'isSignedIn', 'The caller is signed in.'],
    ['path /a { read() { isSign‸edIn() && } }', 'isSignedIn', 'The caller is signed in.'],
    ['path /a is Te‸xt<1, 5>;', 'Text', 'length is within both bounds'],
  ]) {
    expect((await ask('hover', source)).contents.value).toContain(comment);
    const found = await ask('definition', source);
    const { start, end } = found.range;
    expect(text.split('\n')[start.line].slice(start.character, end.character)).toBe(name);
    uri = found.uri;
    expect(readFileSync(new URL(uri), 'utf8')).toBe(text);
  }
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'bolt', version: 1, text },
  });
  await vi.waitFor(() => expect(published.get(uri)).toEqual([]), { timeout: 30_000 });
});

test('values and types lead to their definitions when they stand for each other', async () => {
  const { ask, uriOf } = await editor();
  for (const [source, line, shown] of [
    [`${GENERIC}path /a is Upto<LIM‸IT>;`, 0, 'const LIMIT = 80'],
    [`${GENERIC}path /a { read() { auth.token.role in Ro‸le } }`, 1, 'type Role'],
    [GENERIC.replace('<= N', '<= ‸N'), 2, '\nN\n'],
    [`${GENERIC}path /a is Upto<5> { write() { this.isFu‸ll() } }`, 2, 'isFull()'],
    [`${GENERIC}type Text; path /a is Te‸xt;`, 3, 'type Text'],
  ]) {
    expect(await ask('definition', source), source).toMatchObject({
      uri: uriOf('rules.bolt'),
      range: { start: { line } },
    });
    expect((await ask('hover', source)).contents.value).toContain(shown);
  }
  const rule = await ask('hover', `${GENERIC.replace('validate', 'vali‸date')}path /a is Upto<LIMIT>;`);
  expect(rule.contents.value).toContain('length <= 80');
});

test('completion offers the built-ins, `readonly`, and what may stand as an argument or after `in`', async () => {
  const { ask } = await editor();
  const offered = async (source) => (await ask('completion', GENERIC + source)).map(({ label }) => label);
  for (const [source, label] of [
    ['path /a { read() { is‸ } }', 'isCurrentUser'],
    ['type T { a: ‸ }', 'InitialTimestamp'],
    ['type T { readonly a: In‸ }', 'Integer'],
    ['type T { a: Text<1, ‸ }', 'LIMIT'],
    ['type T { a: String, rea‸ }', 'readonly'],
    ['type T { override ‸ }', 'readonly'],
    ['path /a is { a: String, ‸ };', 'readonly'],
    ['type T<Most> { validate() { this < ‸ } }', 'Most'],
    ['path /a { read() { auth.token.role in ‸ } }', 'Role'],
    ['path /a is Upto<5> { write() { this.‸ } }', 'isFull'],
    ['type T<M> extends Upto<M> { validate() { this.‸ } }', 'isFull'],
  ])
    expect(await offered(source), source).toContain(label);
  expect(await offered('path /a { ‸ }')).not.toContain('readonly');
  expect(await offered('type T { a: ‸ }')).not.toContain('LIMIT');
});

// References, rename, signature help, literal values and built-ins, all asked of one server.

import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { STRING_METHOD_NAMES } from '../../src/bind/members';
import { compileProgram } from '../../src/generate/compile-program';
import { RULE_NAMES } from '../../src/resolve/rule-methods';
import { BUILT_IN_TYPE_NAMES } from '../../src/resolve/shape';
import { compareRules } from '../../src/rules/compare';
import { METHODS, QUERY_FIELDS, VARIABLES } from '../../src/rules/members';
import { PROJECT, SAMPLES, sampleFiles } from '../support/command';
import { Random } from '../support/random';
import { connect } from './client';

// The server reads the folder above a file too, so that is ours as well.
const outer = realpathSync(mkdtempSync(join(tmpdir(), 'rules-compile-')));
const root = join(outer, 'project');
let editor: Awaited<ReturnType<typeof connect>>;
beforeAll(async () => {
  // The access checks would only take up time here.
  save({ 'no-solver.cjs': 'delete globalThis.WebAssembly;' });
  editor = await connect(root, ['-r', './no-solver.cjs']);
});
afterAll(() => {
  editor.stop();
  rmSync(outer, { recursive: true, force: true });
});

function save(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

const edited = (text, edits = []) => TextDocument.applyEdits(TextDocument.create('', 'bolt', 1, text), edits);
const rename = (marked, newName, file = 'rules.bolt') => editor.ask('rename', marked, file, { newName });

/** `«x»` marks each place of one name. This gives the text once for each, with the cursor there. */
function atEachMark(text) {
  return [...text.matchAll(/«/g)].map(({ index }) =>
    `${text.slice(0, index)}‸${text.slice(index)}`.replace(/[«»]/g, ''),
  );
}

const NAMES = {
  'byte-order mark': '\ufeff«f»() { true } /a { read() { «f»() } }',
  'emoji and CRLF': '/* 😀 */ «f»() { true }\r\n/a { read() { "😀" != "" && «f»() } }',
  function: '«f»(x) { x } g(f) { f } h(t) { t(1) == 1 } /a { read() { «f»(true) && h(«f») && g(true) } } // f',
  'function beside a capture': '«id»() { true } /a/{id} { read() { «id»() && id == "id" } }',
  constant:
    'const «N» = 3; type U<M> { validate() { this < M } } /a is U<«N»> { read() { «N» > 1 } } /b/{N} { read() { N == "" } }',
  'constant beside a type': 'const «N» = 3; type N; type U<M> { validate() { this < M } } /a is U<«N»>; /b is N;',
  type: 'type «R» = "a" | "b"; type G<R> { r: R } type D extends «R»; /a is Map<«R», G<«R»>> { read() { auth.uid in «R» } }',
  'type with the name of a built-in definition': 'type «Text» extends String; /a is «Text»[];',
  'type parameter':
    'type A<«T»> { a: «T», validate() { this.a in «T» && this.a == «T» } } type B<T> { b: T } /a is A<"x">;',
  'parameter of an unused type': 'type A<«T»> { validate() { this == «T» } }',
  parameter: 'f(«uid») { isCurrentUser(«uid») && ["a"].some(uid => uid == auth.uid) } /a/{uid} { read() { f(uid) } }',
  lambda: 'f(x) { ["a"].some(«x» => «x» == auth.uid) && x } /a { read() { f(true) } }',
  'lambda that never runs': 'f(list) { list.some(«x» => «x» == 1) }',
  capture:
    'f() { $«id» == "" } /a/{«id»} { read() { «id» == $«id» && f() } /b { write() { «id» == "" } } } /c/{id} { read() { id == "" } }',
  'old capture': '/a/$«id» { read() { $«id» == "" } } /b/{$id} { read() { $id == "" } }',
  'capture of a type': 'type T { validate() { this == «id» } } /a/{«id»} is T; /b/{ «id» =*} is T; /c/{id};',
  'capture of one statement': '/a/{«id»} { read() { «id» == "" } } /a/{id} { write() { id == "" } }',
  'borrowed capture': '/a/{«id»}/b is String; /a/{other} { read() { $«id» == "" } }',
  'wildcard property': 'type V { validate() { this == «k» } } type T { {«k»}: V } /a is T; /b is { {k}: String };',
  method: `type A { n: Number, «ok»() { true } validate() { this.«ok»() } } type B extends A { «ok»() { this.n > 1 } }
    type C { ok() { true } validate() { this.ok() } } f(x) { x.«ok»() }
    /a is A; /b is B { write() { f(this) && root.a["«ok»"]() } } /c is C;`,
  'method of a narrowed property': `type X { «m»() { true } } type Y { «m»() { false } }
    type A { p: X, validate() { this.p.«m»() } } type B extends A { p: Y } /b is B;`,
  'method of a union':
    'type A { k: 1, «m»() { true } } type B { k: 2, «m»() { true } } /a is A | B { read() { this.«m»() } }',
  'method of a generic':
    'type U<N> { «m»() { this == N } } /a is U<1> { read() { this.«m»() } } /b is U<2> { read() { this.«m»() } }',
  'method in unused code': 'type A { «m»() { true } } f(x) { x.«m»() }',
  promise: 'type T { never write() { «id» == "" } } /a/{«id»} is T { never read() { «id» == "" } }',
  'promise alone': '/a/{«id»} { never read() { «id» == "" } }',
  'unused code': 'const «C» = 1; f() { «C» == 1 } type T { m() { «C» > 0 } } /a { helper() { «C» } }',
};

describe('references and rename', () => {
  test.each(Object.entries(NAMES))('%s', async (_, text) => {
    const plain = text.replace(/[«»]/g, '');
    for (const marked of atEachMark(text)) {
      const { changes } = await rename(marked, 'fresh');
      const edits = changes[editor.uriOf('rules.bolt')];
      expect(edited(plain, edits), marked).toBe(text.replace(/«.*?»/g, 'fresh'));
      const found = await editor.ask('references', marked, 'rules.bolt', { context: { includeDeclaration: true } });
      expect(found.map(({ range }) => range.end)).toEqual(edits.map(({ range }) => range.end));
    }
  });

  test('a property has references, and declarations can be left out', async () => {
    const text =
      'type T { ‸by: String }\nf(x) { x.by == "" }\n/a is T { read() { f(this) } }\ng() { root.a.by == root.by }';
    const lines = async (includeDeclaration) =>
      (await editor.ask('references', text, 'rules.bolt', { context: { includeDeclaration } })).map(
        ({ range }) => range.start.line,
      );
    expect(await lines(true)).toEqual([0, 1, 3]);
    expect(await lines(false)).toEqual([1, 3]);
    const union = '/a is { k: 1, x: 1 } | { k: 2, y: 1 } { read() { this.‸k == 1 } }';
    expect(await editor.ask('references', union, 'rules.bolt', { context: { includeDeclaration: true } })).toHaveLength(
      3,
    );
  });

  test('a capture is prepared and renamed without its `$`', async () => {
    expect(editor.capabilities.renameProvider).toEqual({ prepareProvider: true });
    const text = '/a/{id} { read() { $i‸d == id } }';
    expect(await editor.ask('prepareRename', text)).toMatchObject({
      placeholder: 'id',
      range: { start: { character: 20 } },
    });
    const { changes } = await rename(text, '$key');
    expect(edited(text.replace('‸', ''), Object.values(changes)[0])).toBe('/a/{key} { read() { $key == key } }');
  });

  test('they reach every program that shares the name, saved or not', async () => {
    const closed = 'import "lib"; import "more";\r\n/a { read() { ok() } }';
    save({ 'x/lib.bolt': '', 'x/closed.bolt': closed, 'x/more.bolt': 'g() { ok() }', 'x/apart.bolt': 'ok() { true }' });
    await editor.type('x/unsaved.bolt', 'import "lib"; /b { read() { ok() } }');
    const { changes } = await rename('o‸k() { auth != null }', 'fine', 'x/lib.bolt');
    expect(Object.keys(changes).sort()).toEqual(
      ['closed', 'lib', 'more', 'unsaved'].map((name) => editor.uriOf(`x/${name}.bolt`)),
    );
    expect(edited(closed, changes[editor.uriOf('x/closed.bolt')])).toBe(closed.replace('ok', 'fine'));
    await expect(rename('import "lib"; /b { read() { o‸k() } }', 'g', 'x/unsaved.bolt')).rejects.toThrow(
      'defined twice',
    );
  });

  test('they reach a program that imports the file through a link', async () => {
    const main = 'import "linked/lib"; import "../common/lib"; /a { read() { ok() } }';
    const other = 'import "linked/lib"; /a { read() { ok() } }';
    save({ 'y/common/lib.bolt': '', 'y/app/main.bolt': main, 'y/app/other.bolt': other });
    symlinkSync(join(root, 'y/common'), join(root, 'y/app/linked'), 'junction');
    const { changes } = await rename('o‸k() { auth != null }', 'fine', 'y/common/lib.bolt');
    expect(
      Object.entries(changes)
        .map(([uri, edits]) => [uri, edits.length])
        .sort(),
    ).toEqual(['app/main', 'app/other', 'common/lib'].map((name) => [editor.uriOf(`y/${name}.bolt`), 1]));
  });

  test('`return` is a valid name', async () => {
    const { changes } = await rename('f(‸x) { 1 == x }', 'return');
    expect(edited('f(x) { 1 == x }', Object.values(changes)[0])).toBe('f(return) { 1 == return }');
  });

  test.each([
    ['const N = 1; f(‸x) { x == N } /a { read() { f(now) } }', 'N', 'change the rule at `/a/.read`'],
    ['/a/{‸id} { read() { id == "" && now > 1 } }', 'now', /would (change the rule|cause an error)/],
    ['const N = "a"; /a/{‸id} { never read() { id == N } }', 'N', 'change the promise'],
    ['const N = 1; f(‸x) { x == N }', 'N', 'change what `N` means'],
    ['f(‸a, b) { a == b }', 'b', 'change what'],
    ['‸f() { true } g() { typo() }', 'typo', 'change what'],
    [
      'type A { m() { true } } type B extends A { ‸n() { true } } /a is B { read() { this.m() && this.n() } }',
      'm',
      'change what',
    ],
    ['type T { ‸m() { true } } /a is T;', 'reed', 'cause an error'],
    ['type ‸A; type B;', 'B', 'defined twice'],
    ['‸f() { true }', 'isSignedIn', 'name of a built-in'],
    ['const ‸N = 1;', 'auth', 'name of a built-in'],
    ['type ‸A;', 'Map', 'name of a built-in'],
    ['type A { ‸m() { true } }', 'write', 'name of a built-in'],
    ...['', '1a', 'a b', 'null', 'a.b', 'a // b', '(a)'].map((name) => ['‸f() { true }', name, 'not a valid name']),
  ])('%s cannot become `%s`', async (text, name, reason) => {
    await expect(rename(text, name)).rejects.toThrow(reason);
  });

  test.each([
    ['type T { ‸a: String } /a is T;', 'key in your data'],
    ['/a { read() { this.‸b == 1 } }', 'key in your data'],
    ['/‸a is String;', 'key in your data'],
    ['/a { read() { ‸auth != null } }', 'built in'],
    ['/a { read() { ‸isSignedIn() } }', 'built in'],
    ['/a { ‸read() { true } }', 'built in'],
    ['/a is ‸Integer;', 'built in'],
    ['‸f() { true } /a is Nope;', 'has an error'],
    ['‸f() { true } /a { read() { f() && } }', 'has an error'],
    ['f() { "te‸xt" }', 'no name here'],
  ])('%s cannot be renamed', async (text, reason) => {
    await expect(editor.ask('prepareRename', text)).rejects.toThrow(reason);
    await expect(rename(text, 'fresh')).rejects.toThrow(reason);
  });

  test('no accepted rename changes the rules of a sample', async () => {
    cpSync(join(PROJECT, 'samples'), join(root, 'samples'), { recursive: true });
    const random = new Random(Number(process.env.SEED ?? 1));
    const rulesWith = (sample, changes = {}) => {
      const edits = new Map(Object.entries(changes).map(([uri, list]) => [fileURLToPath(uri), list]));
      const read = (path) => edited(readFileSync(path, 'utf8'), edits.get(join(path)));
      return compileProgram([{ name: join(root, sample), content: read(join(root, sample)) }], { read }).rules;
    };
    const counts = { accepted: 0, refused: 0 };
    for (const file of sampleFiles()) {
      const sample = SAMPLES.find((name) => join(name) === file) ?? 'samples/chat/chat.bolt';
      const before = rulesWith(sample);
      const text = readFileSync(join(root, file), 'utf8');
      const words = [...text.replace(/\/\/.*/g, (comment) => ' '.repeat(comment.length)).matchAll(/[A-Za-z_]\w*/g)];
      for (const word of new Set(words.map(([letters]) => letters))) {
        const { index } = random.pick(words.filter(([letters]) => letters === word));
        const name = random.chance(0.3) ? 'fresh' : random.pick(words)[0];
        const result = await rename(`${text.slice(0, index)}‸${text.slice(index)}`, name, file).catch((error) => error);
        counts[result.changes ? 'accepted' : 'refused']++;
        if (result.changes)
          expect(compareRules(before, rulesWith(sample, result.changes)), `${file} ${index} ${name}`).toEqual([]);
        else expect(result.code, result.message).toBe(-32803);
        if (name === 'fresh' && !result.changes)
          expect(result.message).toMatch(/built in|key in your data|no name here/);
      }
    }
    expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(20);
  }, 120_000);
});

const CALLED = `// Both.
both(b, o) { b && o }
type Pair<A, B> { a: A, b: B, over(least, most) { this.a > least } }
`;

test.each([
  ['f() { both(‸', 'both(b, o)', 'b'],
  ['f() { both(1, ‸) }', 'both(b, o)', 'o'],
  ['f() { both("a,(", ‸ }', 'both(b, o)', 'o'],
  ['f() { both(/* , */ now in [1, 2] && (now < ‸ }', 'both(b, o)', 'b'],
  ['f() { both(auth.uid.test(/[(,]/), t‸rue) }', 'both(b, o)', 'o'],
  ['f(Pair) { both(Pair < 2, ‸) }', 'both(b, o)', 'o'],
  ['f(x) { both(x ? /,/ : /,/‸) }', 'both(b, o)', 'b'],
  ["/it's { read() { both(1, ‸) } }", 'both(b, o)', 'o'],
  ['/p is (Pair<Number, ‸', 'Pair<A, B>', 'B'],
  ['f() { both(1, prior(‸)) }', 'prior(value)', 'value'],
  ['f() { isCurrentUser(‸ }', 'isCurrentUser(uid)', 'uid'],
  ['f() { auth.uid.replace("a", ‸ }', 'replace(old, new)', 'new'],
  ['/p is Pair<Number, Number> { read() { this.over(1, ‸ } }', 'over(least, most)', 'most'],
  ['f(p) { p.over(‸1, 2) } /p is Pair<Number, Number> { read() { f(this) } }', 'over(least, most)', 'least'],
  ['/p is Pair<Map<String, Number>, ‸', 'Pair<A, B>', 'B'],
  ['type T { a: Text<1, ‸ }', 'Text<Least, Most>', 'Most'],
  ['/p is Map<‸String, Number>;', 'Map<Key, Value>', 'Key'],
  ['/p is OneOf<1, 2, 3, ‸4>;', 'OneOf<A, B, ...>', '...'],
])('the signature in %s', async (text, label, parameter) => {
  const {
    signatures: [signature],
    activeParameter,
  } = await editor.ask('signatureHelp', CALLED + text);
  expect([signature.label, signature.label.slice(...signature.parameters[activeParameter].label)]).toEqual([
    label,
    parameter,
  ]);
  if (label.startsWith('both')) expect(signature.documentation.value).toBe('Both.');
});

test.each([
  'f() { both(1, 2)‸ }',
  'f(a, ‸b) { true }',
  'f() { nope(‸) }',
  'f(both) { both(‸1) }',
  '/p is Pair<{ a: ‸String }, 1>;',
])('there is no signature in %s', async (text) => expect(await editor.ask('signatureHelp', CALLED + text)).toBeNull());

const TAGGED = `type Size = "small" | "x large";
type Item { size: Size, stars?: 1 | 2, name: String }
type Event = { kind: "move", to: Number } | { kind: "say", text: String };
/items is Item[];
`;

test.each([
  ['/a is Item { read() { this.size == ‸ } }', ['"small"', '"x large"']],
  ['/a is Item { write() { now > 1 && prior(this).size != "s‸" } }', ['"small"', '"x large"']],
  ['/a is Item { read() { this.stars === ‸', ['1', '2']],
  ["/a is Item { read() { this.size in ['small', ‸] } }", ['"x large"']],
  ['/a is Event { read() { this.kind in [‸ } }', ['"move"', '"say"']],
  ['/a is Event | Null { read() { this.kind == ‸ } }', ['"move"', '"say"']],
  ['/a is OneOf<{ a: 1, in: Item }, { b: 1 }>[]; f() { root.a.x.in.stars == ‸ }', ['1', '2']],
  ['/a is { k: 1, x: 1 } | { k: 2, y: 1 } | { k: 3, z: 1 }; f() { root.a.k == ‸ }', ['1', '2', '3']],
  ['f() { root.items[auth.uid].size == ‸ }', ['"small"', '"x large"']],
  ['f(x) { x.size == "‸" } /a is Item { read() { f(this) } }', ['"small"', '"x large"']],
  ['type Small extends Item { size: "small", validate() { this.size == ‸ } }', ['"small"']],
  ['/a is Item { read() { this.size.val() == ‸ } }', ['"small"', '"x large"']],
  ['/a is Item { read() { this.name.test(/"/) && /* it\'s */ this.stars == ‸ } }', ['1', '2']],
  ['/a is Map<Size, Number>; /a/{s} { read() { s == ‸ } }', ['"small"', '"x large"']],
  ['/a is Map<Size, Item> { /{s}/name { read() { $s in ["small", ‸] } } }', ['"x large"']],
  ['/a is Map<String, Size>; /a/{s} { read() { s == ‸ } }', []],
  ['/a is Map<String, Map<Size, Number>>; /a/{s}/{t} { read() { s == ‸ } }', []],
  ['/a is Item { read() { "this.size == ‸" } }', []],
  ['/a is Item { read() { "x" + this.size == ‸ } }', []],
  ['/a is Item { read() { this.name == ‸ } }', []],
  ['/a is Item { read() { this.size == "small" && ‸ } }', []],
  ['/a is Item { read() { this.size == "small"‸ } }', []],
])('the values offered in %s', async (text, values) => {
  const items = await editor.ask('completion', TAGGED + text);
  expect(items.filter(({ kind }) => kind === 20).map(({ label }) => label)).toEqual(values);
});

test.each(['‸', 'sm‸', '"‸"', "'s‸m'", '"sm‸'])('a value takes the place of %s', async (begun) => {
  const text = (value) => `${TAGGED}/a is Item { read() { this.size == ${value} } }`;
  const [{ textEdit }] = await editor.ask('completion', text(begun));
  expect(edited(text(begun).replace('‸', ''), [textEdit])).toBe(text('"small"'));
});

describe('hover', () => {
  const hover = async (text) => (await editor.ask('hover', text))?.contents.value;
  const rule = (body) => `/a { write() { ${body} } }`;

  test('every built-in of the compiler is explained', async () => {
    const texts = [
      ...[...VARIABLES.keys(), 'this', 'prior(this)', 'key()', 'null'].map((name) => rule(`‸${name}`)),
      ...[...METHODS.keys(), ...STRING_METHOD_NAMES.keys(), 'every', 'some'].map((name) => rule(`this.‸${name}()`)),
      ...[...QUERY_FIELDS.keys()].map((name) => rule(`query.‸${name}`)),
      ...BUILT_IN_TYPE_NAMES.map((name) => `/a is ‸${name};`),
      ...RULE_NAMES.map((name) => `type T { ‸${name}() { true } }`),
      ...['this.‸length', 'auth.token.‸email', 'now ‸in [1]', '‸prior(this) &&', 'auth.‸uid ==', 'this.‸includes('].map(
        rule,
      ),
      ...[
        '‸path /a;',
        '/a ‸is Any;',
        '‸type T;',
        'type T ‸extends Any;',
        '‸const N = 1;',
        'type T { ‸readonly a: Any }',
      ],
      'f(token) { token.‸email_verified } /a { read() { f(auth.token) } }',
    ];
    for (const text of texts)
      expect(await hover(text), text).toMatch(
        new RegExp(`^\`\`\`bolt\\n[\\w.]*${/‸(\w+)/.exec(text)[1]}\\b.*\\n\`\`\`\\n.{9}`),
      );
  });

  test('a name of your own is not taken for a built-in', async () => {
    expect(await hover('/a/{now} { read() { ‸now == "" } }')).toBe('```bolt\n{now}\n```');
    expect(await hover('/a is { length: Number } { read() { this.‸length > 1 } }')).toBe(
      '```bolt\nlength: Number\n```',
    );
    expect(await hover('type T { exists() { true } } /a is T { read() { this.‸exists() } }')).toContain('{ true }');
    for (const text of [rule('this.‸type == 1'), rule('this.auth.‸uid == 1'), rule('"a ‸in b" == this'), '// ‸type'])
      expect(await hover(text), text).toBeUndefined();
  });
});

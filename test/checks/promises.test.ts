import { expect, test } from 'vitest';
import { CHECKS } from '../../src/checks/registry';
import { outcomesOfPromises } from '../../src/checks/shared/promise-outcome';
import { loadProver } from '../../src/cli/proving';
import { database } from '../../src/index';
import { scratch } from '../support/command';
import { treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { NOW, reports, rulesOf } from '../support/rules';

function inspect(source, prover) {
  const outcomes = [...outcomesOfPromises(treeOf(source), prover, NOW)];
  const verdicts = outcomes.map(({ kind }) => kind === 'proved');
  const [problem] = outcomes.flatMap((outcome) =>
    CHECKS.flatMap(({ code, ofPromise }) => [ofPromise?.(outcome) ?? []].flat().map((remark) => ({ ...remark, code }))),
  );
  return {
    problem,
    verdict: problem?.code.replace('-promise', '') ?? (verdicts.length > 0 && verdicts.every(Boolean) && 'proved'),
  };
}

const GUEST = 'never read() { auth == null }';
const SECRET = `type S { s: String, ${GUEST} }`;
const TAGGED = 'type A { k: "a", x: String, never write() { true } } type B { k: "b", x: String }';
const FIXED = 'path /a is String { write() { prior(this) == null || this == prior(this) } }';

const CASES = [
  // The key may be `.priority`, but a priority has no children.
  [
    'proved',
    `path /tickets/{t} is { seat: "stall" | "circle", paid: Boolean };
     path /seats/{s} is { ticket: String, seat: String } {
       create() { !this.ticket.includes("/") && prior(root).tickets[this.ticket].paid && this.seat == prior(root).tickets[this.ticket].seat }
       never write() { this.seat == "box" }
     }`,
  ],
  ['proved', `path /a { read() { auth != null } ${GUEST} never write() { true } }`],
  ['broken', `path /a/b/c { ${GUEST} } path / { read() { query.limitToFirst == 3 } }`],
  ['broken', `path /a { ${GUEST} /{x}/b/{y} { read() { x == y } } }`],
  ['proved', 'path /a { read() { query.limitToFirst == 3 } /{x} { never read() { query.limitToFirst == null } } }'],
  ['broken', `path /a/{x} { read() { x == "b" } } path /a/b { ${GUEST} }`],
  ['proved', `path /a/{x} { read() { x == "b" } } path /a/c { ${GUEST} }`],
  ['broken', `path /a/{x} { ${GUEST} } path /a/b { read() { true } }`],
  ['proved', 'path /a/{x} { never read() { x != "b" } } path /a/b { read() { true } }'],
  ['broken', 'path /a/{x} { write() { true } } path /a/b/c/d/e { never update() { true } }'],
  ['broken', 'path /a { never update() { true } /b/c/d/e/f/g is Number { update() { true } } }'],
  ['broken', 'path /a { never delete() { true } /{x} { delete() { true } } }'],
  ['proved', 'path /a { never delete() { true } /{x} { create() { true } } }'],
  ['broken', 'path /a { never create() { true } /{x} { create() { true } } }'],
  ['proved', 'path /a { write() { prior(this) == null && this == null } never write() { true } }'],
  ['proved', 'path /a { create() { true } /b { never update() { true } never delete() { true } } }'],
  ['broken', 'path /a { write() { this == 1 } /b { never delete() { true } } }'],
  ['broken', `${FIXED} path /a { never update() { true } }`],
  ['proved', `${FIXED} path /a { never update() { this != prior(this) } }`],
  ['partial', 'path /a { read() { auth == null } never read() { auth.token.level < 3 } }'],
  ['proved', 'path /a/{x} { read() { auth.uid == x } } path /a/{y}/b { never read() { auth.uid != y } }'],
  ['broken', 'path /{x}/{y} { read() { auth.uid == x } } path /{y}/{x} { never read() { auth.uid != x } }'],
  ['partial', 'path /a { read() { auth == null } never read() { root.admins[auth.uid] != true } }'],
  ['proved', 'path /a { read() { root.admins[auth.uid] } never read() { root.admins[auth.uid] != true } }'],
  ['proved', 'path /a { read() { auth == null } never read() { auth != null && root.admins[auth.uid] != true } }'],
  ['broken', 'path /a { read() { auth == null } never read() { auth == null || root.admins[auth.uid] != true } }'],
  ['proved', 'path /a { read() { !(query.orderByChild == "pin") } never read() { query.orderByChild == "pin" } }'],
  ['unproved', 'path /a { read() { query.orderByChild != "pin" } never read() { query.orderByChild == "pin" } }'],
  ['proved', 'path /a { read() { query.orderByChild == "by" } never read() { query.orderByChild != "by" } }'],
  ['proved', 'path /a is Number { read() { now - this < 900000 } never read() { now > this + 900000 } }'],
  ['proved', 'path /a is Number { read() { now < this + 900000 } never read() { now - this >= 900000 } }'],
  ['broken', 'path /a is Number { read() { now - this <= 900000 } never read() { now >= this + 900000 } }'],
  [
    'broken',
    `type S extends String { validate() { false } } path /a is "user" | S { read() { this == "admin" } ${GUEST} }`,
  ],
  ['broken', `type S { n: Number, validate() { false } } path /a is String | S { read() { this.n == 1 } ${GUEST} }`],
  [
    'broken',
    `type Upto<N> extends String { ok() { this.length <= N } } type A { s: Upto<3>, never create() { !this.s.ok() } }
     type B extends A { s: Upto<9> } path /b is B { write() { this.s.length <= 9 } }`,
  ],
  ['empty', 'path /a { never create() { prior(this) != null } }'],
  ['empty', 'path /a { never read() { now < 5 } }'],
  ['broken', `${SECRET} type D extends S { t: Number } path /a is D { read() { true } }`],
  ['broken', `${SECRET} type Box<T> { v?: T[] } path /a is Box<S> { /v/{k}/s { read() { true } } }`],
  ['proved', `${SECRET} path /a is { v: S, w: String } { /w { read() { true } } }`],
  ['broken', `${SECRET} type P { v: S } type Q extends P { v: Object } path /a is Q { read() { true } }`],
  [false, `${SECRET} type P { v: S } type Q extends P { override v: String } path /a is Q { read() { true } }`],
  ['proved', `${SECRET} path /a is { n: Number, {k}: S } { /n { read() { true } } }`],
  ['proved', `${SECRET} path /a/{x} is S; path /a/n is Number { read() { true } }`],
  ['proved', 'path /a is { {u}: String { never read() { auth.uid != u } } } { /{v} { read() { auth.uid == v } } }'],
  [
    'proved',
    'type T { o: String, mine() { this.o == auth.uid } read() { this.mine() } never read() { !this.mine() } } path /a is T;',
  ],
  ['proved', `${TAGGED} path /a is A | B { write() { this.k != "a" && prior(this).k != "a" } }`],
  ['broken', `${TAGGED} path /a is A | B { write() { this.k == "b" } }`],
  ['broken', `${TAGGED} path /a is A | B { create() { true } }`],
  ['broken', `${SECRET} path /a is S[][] | { m: { n: Object } } { /m/n { read() { this.s != null } } }`],
  [
    'broken',
    `${SECRET} path /a is { {k}: { v: S[] } } | { m: { v: { n: Object } } } { /m/v/n { read() { this.s != null } } }`,
  ],
  ['proved', `${SECRET} path /a is { {k}: S[], m: { n: Object } } { /m/n { read() { true } } }`],
  ['proved', `${SECRET} path /a is S | Number { read() { this == 1 } }`],
  ['broken', `${SECRET} path /a is S | { t: Number } { read() { this.s != null && this.t != null } }`],
  [
    'broken',
    `type A { k: "a", x: String { ${GUEST} } } path /a is A | { k: "b", x: String } { /x { read() { true } } }`,
  ],
];

test.each(CASES)('%s: %s', async (verdict, source) => {
  expect(inspect(source, await loadProver()).verdict).toBe(verdict);
});

test('a broken promise shows stored data, and points at the grant', async () => {
  const { problem } = inspect(`path /a { ${GUEST} }\npath /a/b is String { read() { true } }`, await loadProver());
  expect(problem.example.data).toEqual({ a: { b: expect.any(String) } });
  expect(problem.notes.map(({ span }) => span.source.position(span.start).line)).toEqual([2]);
});

test.each([
  'path /a/{x} is String { read() { true } } «path /a/b { never write() { true } }»',
  '«path /z/{first} { /b { never write() { true } } }» path /a { read() { true } } path /z/{x} { read() { x == "a" } }',
  'path /a is { n: Number } { read() { true } «/other/{x} { never read() { true } }» }',
  'type E { «never read() { true }» } path /a is { e: E, {k}: Number } | E[] { read() { true } }',
])('promises change neither rules nor diagnostics: %s', (source) => {
  const [promising, plain] = [source.replace(/[«»]/g, ''), source.replace(/«.*?»/g, '')];
  expect(JSON.stringify(rulesOf(promising))).toBe(JSON.stringify(rulesOf(plain)));
  expect(reports(promising)).toEqual(reports(plain));
});

test.each([
  ['path /a { never read() { nobody } }', ['1 error unknown-name']],
  ['path /a { never validate() { true } }', ['1 error misspelt-rule']],
  ['path /a { never read(x) { true } }', ['1 error argument-count']],
  ['type T { never read() { nobody() } } path /a { read() { true } }', ['1 warning unknown-function']],
  [`type K extends String { ${GUEST} } path /a is Map<K, Number>;`, ['1 warning ignored-method']],
  ['never() { true } type never { never: String } path /never is never { read() { never() } }', []],
])('compiling %s', (source, expected) => {
  expect(reports(source)).toEqual(expected);
});

test('a promise at the top level is told where it belongs', () => {
  const { status, stderr } = scratch({}).run([], { input: `${GUEST}\npath /a { read() { true } }` });
  expect(status).toBe(1);
  expect(stderr.match(/.*error\[.*/g)).toEqual(['<stdin>:1:1: error[syntax]: A promise belongs in a path or a type.']);
  expect(stderr).toContain('`path / { ... }`');
});

test('fmt keeps the word', () => {
  const { stdout } = scratch({}).run(['fmt'], { input: 'path /a {never   read(){auth==null}}' });
  expect(stdout).toBe(`path /a {\n  ${GUEST}\n}\n`);
});

test('a promise that some request breaks is never proved', async () => {
  const prover = await loadProver();
  const at = (tree, keys) => keys.reduce((node, key) => node?.[key] ?? null, tree);
  // Each has its meaning in JavaScript, so that the judge shares nothing with the prover.
  const CONDITIONS = [
    ['true', () => true],
    ['auth == null', ({ auth }) => !auth],
    ['auth.uid != "p"', ({ auth }) => auth?.uid !== 'p'],
    ['prior(this).p == 1', ({ was }) => was?.p === 1],
    ['this.q != prior(this).q && this.q == 2', ({ was, is }) => is?.q === 2 && was?.q !== 2],
  ];
  const GRANTS = ['auth != null', 'auth.uid == "p"', 'auth.uid == key()', 'this == null', 'prior(this).p != 1', 'true'];
  const APPLIES = {
    write: () => true,
    create: (was) => !was,
    update: (was, is) => was && is,
    delete: (was, is) => was && !is,
  };
  const seen = { broken: 0, proved: 0 };
  forAll(60, (random) => {
    const keys = (most) => random.times(0, most, () => random.pick(['p', 'q', 'r']));
    const place = () => random.times(1, 3, (depth) => random.pick(['p', 'q', `{k${depth}}`]));
    // What the simulator stores for these is what they say: no empty objects, and no other falsy values.
    const value = (depth) =>
      depth === 0 || random.chance(0.2)
        ? random.pick([1, 2])
        : Object.fromEntries(
            [random.pick(['p', 'q']), ...random.some(['p', 'q', 'r'])].map((key) => [key, value(depth - 1)]),
          );
    const verbs = ['read', ...Object.keys(APPLIES)];
    const [verb, promised, [condition, isMet]] = [random.pick(verbs), place(), random.pick(CONDITIONS)];
    const grant = () => `${verb === 'read' ? verb : random.pick(verbs.slice(1))}() { ${random.pick(GRANTS)} }`;
    const source = [
      ...random.times(1, 3, () => `path /${place().join('/')} { ${grant()} }`),
      `path /${promised.join('/')} { never ${verb}() { ${condition} } }`,
    ].join('\n');
    const rules = { rules: rulesOf(source) };
    const places = promised.reduce(
      (above, key) => above.flatMap((path) => (key.length > 1 ? ['p', 'q', 'r'] : [key]).map((one) => [...path, one])),
      [[]],
    );
    const put = (tree, [key, ...rest], fresh) => {
      if (key === undefined) return fresh;
      const child = put(tree?.[key] ?? null, rest, fresh);
      if (typeof tree !== 'object' && child === null) return tree;
      const entries = Object.entries({ ...tree, [key]: child }).filter(([, part]) => part !== null);
      return entries.length > 0 ? Object.fromEntries(entries) : null;
    };
    const text = (tree) => JSON.stringify(tree, ['p', 'q', 'r']);
    const breaks = () => {
      const [data, auth] = [random.chance(0.2) ? null : value(3), random.pick([null, { uid: 'p' }, { uid: 'q' }])];
      const caller = database(rules, data, NOW).as(auth);
      const target = keys(4);
      if (verb === 'read') {
        const reveals = (path) => path.every((key, depth) => (target[depth] ?? key) === key);
        const isForbidden = (path) => reveals(path) && isMet({ auth, was: at(data, path), is: at(data, path) });
        return caller.read(`/${target.join('/')}`).allowed && places.some(isForbidden);
      }
      const writes = random
        .some(['p', 'q', 'r'])
        .map((key) => [[key, ...keys(3)], random.chance(0.4) ? null : value(1)]);
      if (!caller.update('/', Object.fromEntries(writes.map(([path, fresh]) => [path.join('/'), fresh]))).allowed)
        return false;
      const after = writes.reduce((tree, [path, fresh]) => put(tree, path, fresh), data);
      return places.some((path) => {
        const [was, is] = [at(data, path), at(after, path)];
        return text(was) !== text(is) && APPLIES[verb](was, is) && isMet({ auth, was, is });
      });
    };
    const { verdict } = inspect(source, prover);
    if (verdict === 'proved') seen.proved++;
    if (!Array.from({ length: 150 }).some(breaks)) return;
    seen.broken++;
    expect(verdict, source).toBe('broken');
  });
  expect(Math.min(seen.broken, seen.proved)).toBeGreaterThan(5);
});

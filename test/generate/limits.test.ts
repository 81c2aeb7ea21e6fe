import { expect, test } from 'vitest';
import * as library from '../../src/index';
import { run } from '../support/command';

const { program } = require('../bench/inputs.cjs');

const range = (length, make) => Array.from({ length }, (_, position) => make(position));
const rule = (condition) => `\npath /a { write() { ${condition} } }`;
const nest = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
const compile = (input) => run([], { input, node: ['--max-old-space-size=512'] });

test.each([
  ['100 nested parentheses', rule(nest(100, '!(now > 1 && ', 'true', ')'))],
  ['a chain of 5,000 terms', rule(range(5000, (n) => `auth.uid == "u${n}"`).join(' || '))],
  ['a source of 4 MB', program(11_000)],
  ['refinements of Null inside one another', `path /a is { b: ${nest(40, '(', 'Null', ' {})')} };`],
])('%s compiles', (_title, source) => {
  const { status, stdout, stderr } = compile(source);
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toHaveProperty('rules');
});

test.each([
  ['parentheses', rule(nest(100_000, '(', 'true', ')')), 'too-complex'],
  ['operators', rule(`${'now + '.repeat(100_000)}1 > 0`), 'too-complex'],
  ['paths', '/a {'.repeat(100_000), 'too-complex'],
  ['type arguments', `path /a is ${nest(10_000, 'Map<String, ', 'String', '>')};`, 'too-complex'],
  [
    'calls',
    `f0() { true }${range(5000, (n) => `f${n + 1}() { f${n}() }`).join('\n')}${rule('f5000()')}`,
    'too-complex',
  ],
  [
    'functions that double',
    `f0(x) { x > 1 }${range(60, (n) => `f${n + 1}(x) { f${n}(x + 1) && f${n}(x + 2) }`).join('\n')}${rule('f60(this)')}`,
    'too-complex',
  ],
  ['strings that double', `d(x) { x + x }${rule(`${nest(60, 'd(', '"ab"', ')')} == this`)}`, 'too-complex'],
  ['types that double', `type P<T> { a: T, b: T } path /a is ${nest(30, 'P<', 'String', '>')};`, 'too-complex'],
  [
    'loops',
    `const L = [${range(100, String)}];${rule('L.every(a => L.every(b => L.every(c => L.every(d => this > a + b + c + d))))')}`,
    'too-complex',
  ],
  ['a generic that grows', 'type T<X> { a: T<X[]>, b: T<X | Null> } path /a is T<String>;', 'recursion'],
  ['a function given itself', `w(f) { f(f) && f(f) }${rule('w(w)')}`, 'recursion'],
  ['unclosed classes', rule(`this.test(/${'['.repeat(100_000)})`), 'syntax'],
])('runaway %s get a located error', (_title, source, code) => {
  const { status, stdout, stderr } = compile(source);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(new RegExp(`^<stdin>:\\d+:\\d+: error\\[${code}\\]`));
});

test.each([
  ['tagged', (n) => `{ k: ${n}, f${n}: String }`, ['too-complex']],
  ['loose', (n) => `{ f${n}: String }`, ['loose-union']],
  ['literal', (n) => `"v${n}"`, []],
])('a %s union of 5,000 members is answered', (_title, member, codes) => {
  const { diagnostics } = library.compile(`path /a is ${range(5000, member).join(' | ')};`);
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});

test.each([
  [[undefined], 'encoding'],
  [['import "a";', null], 'import-not-found'],
  [['import "a";', { readFile: () => 5 }], 'encoding'],
])('compile(...%j) gives a diagnostic', (args, code) => {
  expect(library.compile(...args).diagnostics[0].code).toBe(code);
});

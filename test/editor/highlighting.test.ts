import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { standardLibrary } from '../../src/resolve/standard';
import { readProjectFile, sampleFiles } from '../support/command';

let grammar: textmate.IGrammar;

beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const loadGrammar = async () => JSON.parse(readProjectFile('grammar/bolt.tmLanguage.json'));
  grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(
    'source.bolt',
  );
});

function tokenize(text) {
  let stack = textmate.INITIAL;
  const tokens = text.split('\n').flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex).trim(),
      scope: scopes.at(-1),
    }));
  });
  return { tokens, depth: stack.depth };
}

test.each(sampleFiles())('every word of %s has a scope, and nothing is left open', (sample) => {
  const { tokens, depth } = tokenize(readProjectFile(sample));
  expect(tokens.filter(({ text, scope }) => /\w/.test(text) && scope === 'source.bolt')).toEqual([]);
  expect(depth).toBe(1);
});

test('every built-in definition is coloured as one', () => {
  const { types, values } = standardLibrary().definitions;
  const scopeOf = (name, source) => tokenize(source).tokens.find(({ text }) => text === name).scope;
  for (const name of types.keys()) expect(scopeOf(name, `path /a is ${name};`)).toBe('support.type.bolt');
  for (const name of values.keys()) expect(scopeOf(name, `f() { ${name}() }`)).toBe('support.function.bolt');
});

test.each([
  ['path /a { never read() { true } }', { never: 'keyword.control', read: 'entity.name.function' }],
  [
    'type T { readonly by?: Text<1, MOST>, override readonly at: Integer }',
    {
      readonly: 'storage.modifier',
      'override readonly': 'storage.modifier',
      by: 'variable.other.property',
      1: 'constant.numeric',
    },
  ],
  ['type T { readonly "a b": String }', { readonly: 'storage.modifier', '"a b"': 'string' }],
  ['type T { readonly: Boolean }', { readonly: 'variable.other.property' }],
  ['f() { (this.n ?? 0) < 5 }', { '??': 'keyword.operator' }],
  ['never() { false }', { never: 'entity.name.function' }],
  [
    'path /users/{uid} is Post[];',
    { path: 'keyword.control', uid: 'variable.parameter', is: 'keyword.other', Post: 'entity.name.type' },
  ],
  [
    'type T { type: String, nick?: "a" } // why',
    { T: 'entity.name.type', String: 'support.type', nick: 'variable.other.property', '// why': 'comment' },
  ],
  [
    'f(x) { x.test(/^a}\\/$/) && this / 2 in LIST }',
    {
      f: 'entity.name.function',
      '/^a}\\/$/': 'string.regexp',
      this: 'variable.language',
      '/': 'keyword.operator',
      in: 'keyword.operator',
    },
  ],
  [
    'function g() = prior(this);\nconst N = 5;',
    { function: 'storage.type', prior: 'support.function', N: 'variable.other.constant', 5: 'constant.numeric' },
  ],
])('%s', (source, expected) => {
  const { tokens } = tokenize(source);
  for (const [text, scope] of Object.entries(expected))
    expect(tokens.find((token) => token.text === text)?.scope, text).toContain(scope);
});

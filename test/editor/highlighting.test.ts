import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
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

test.each([
  ['path /a { never read() { true } }', { never: 'keyword.control', read: 'entity.name.function' }],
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

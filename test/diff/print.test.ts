import { expect, test } from 'vitest';
import { printMarkdown } from '../../src/diff/print';
import { diff } from '../support/prover';

const RULES = `const MAX = 80;
type Post {
  title: String,
  author: String,
  validate() { this.title.length <= MAX }
}
signedIn() { auth != null }
path /posts/{id} is Post {
  write() { true }
}
path /a {
  read() { signedIn() }
}
path /b {
  read() { signedIn() }
}`;

const marked = ({ lines }) => [
  ...lines.before.map(({ text }) => `- ${text}`),
  ...lines.after.map(({ text }) => `+ ${text}`),
];

test.each([
  ['a constant', 'const MAX = 80;', 'const MAX = 90;'],
  ['a function with two callers', 'signedIn() { auth != null }', 'signedIn() { true }'],
  ['a property made optional', 'author: String,', 'author: String | Null,'],
  ['a type taken off its path', 'path /posts/{id} is Post {', 'path /posts/{id} {'],
])('%s is one entry, with the edited line alone', async (_title, from, to) => {
  const { changes } = await diff(RULES, RULES.replace(from, to));
  expect(changes.map(marked)).toEqual([[`- ${from}`, `+ ${to}`]]);
});

test('a deleted line is shown although it has a twin', async () => {
  const { changes } = await diff(RULES, RULES.replace('  read() { signedIn() }\n', ''));
  expect(changes.map(({ place, lines }) => [place, lines.before.map(({ line }) => line), lines.after])).toEqual([
    ['/a', [12], []],
  ]);
});

test('against JSON, only the Bolt of the differing condition and its constant is shown', async () => {
  const post = {
    '.write': true,
    '.validate': "newData.hasChildren(['title', 'author']) && newData.child('title').val().length <= 70",
  };
  const { changes } = await diff({ rules: { posts: { $id: post } } }, RULES);
  expect(changes[0].lines.after.map(({ line }) => line)).toEqual([1, 5]);
});

test('a file on one line is shown by the edited condition, once', async () => {
  const rules = (rule) =>
    JSON.stringify({ rules: { [`a${'a'.repeat(200)}`]: { $id: { '.read': `auth != null && ${rule}` } } } });
  const { changes } = await diff(rules('auth.uid == $id'), rules('now > 5'));
  expect(marked(changes[0])).toEqual(['- auth.uid == $id', '+ now > 5']);
});

test("users' text stays inside code in Markdown", async () => {
  const key = '``` <b>@evil *evil* `';
  const rules = { [key]: { '.read': "auth.uid == '````\\n# evil'", '.indexOn': ['<evil>`'] } };
  const markdown = printMarkdown(await diff({ rules: {} }, { rules }));
  const prose = markdown.replace(/^(`{3,})\w+\n[\s\S]*?\n\1$/gm, '').replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, '');
  expect(markdown).toContain(key);
  expect(prose).toContain('### Gained');
  expect(prose).not.toMatch(/evil|`/);
});

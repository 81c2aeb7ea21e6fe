import { expect, test } from 'vitest';
import { database } from '../../src/index';
import { ANN, compileWith, NOW } from '../support/rules';

const RULES = `isUser(uid) { auth != null && auth.uid == uid }
type Post {
  title: String,
  size?: "s" | "l",
  validate() { this.title.length <= 3 }
}
path /posts/{id} is Post {
  read() { this.rank > 1 || true }
  create() { isUser(id) }
}
path /copies/{id} is Post { create() { isUser(id) } }
path /events is ({ kind: "move", to: Number } | { kind: "say", text: String })[] { write() { true } }`;

const ann = database(compileWith(RULES), { posts: { old: { title: 'a' } } }, NOW).as(ANN);

test.each([
  ['a condition, with the value that it saw', () => ann.write('/posts/ann', { title: 'long' })],
  ['missing, unknown and mistyped properties', () => ann.write('/posts/ann', { colour: 'red', size: 'xl' })],
  ['a function, and the rule that called it', () => ann.write('/posts/bob', { title: 'a' })],
  ['a rule that shares its text with an earlier one', () => ann.write('/copies/bob', { title: 'a' })],
  ['a kind of write that has no rule', () => ann.write('/posts/old', null)],
  ['a failure', () => ann.read('/posts/old')],
  ['rules are not filters', () => ann.read('/posts')],
  ['only the member that the tag picks', () => ann.write('/events/e', { kind: 'say', to: 1 })],
  ['the entry of an update that has no grant', () => ann.update('/', { 'posts/ann': { title: 'a' }, other: 1 })],
  [
    'a wildcard that a named child hides',
    () => database({ rules: { meta: {}, $id: { '.read': true } } }).read('/meta'),
  ],
  [
    'two objects',
    () => database({ rules: { '.write': 'newData.val() == data.val()' } }, { a: 1 }).write('/', { a: 1 }),
  ],
  ['a grant', () => ann.write('/posts/ann', { title: 'a' })],
  ['every rule, with debug', () => ann.with({ debug: true }).write('/posts/ann', { title: 'a' })],
  [
    'JSON rules',
    () => database({ rules: { $k: { '.write': "newData.hasChildren(['a', $k])" } } }).write('/b', { c: 1 }),
  ],
])('%s', (_title, send) => {
  expect(send().info).toMatchSnapshot();
});

import { expect, test } from 'vitest';
import { runNode, scratch } from '../support/command';

const BOLT = `
/** Two of a kind. */
type Pair<A, B> { left: A, right?: B }
type Maybe<T> extends T | Null;
type Size = "s" | 0 | true;
type Base { id: String, date-made: Number }
type Doc extends Base, Pair<Size, String> {
  override id: Number,
  // In years. */ still a comment
  age: Maybe<Number>,
  tags: Map<"a" | "b", Boolean>,
  rows: { n: Number }[],
}
type Open extends Base { {rest}: Boolean }
type Event = { kind: "move", to: Number } | { kind: "say", text: String };
type Spot = OneOf<{ x: Number }, { name: String }, String>;
type class { any: Any }
path /docs is Doc[] { /{id} { write() { true } } }
path /rooms/{room} { /events is Event[]; /spot is Spot; /notes { read() { true } } }
path /open is Open;
type Dict<K, V> = Map<K, V>;
type Flags<K> = Map<"a" | "b", K>;
path /b is Number[]; path /b/special is String;
path /deep is { rows: Number[][] }; path /deep/rows/{row}/label is String; path /deep/rows/free { read() { true } }
path /few is Map<"a" | "b", Number>; path /few/a is String;
path /mixed is { name: String, {rest}: Any }; path /mixed/{key} is Number;`;

const DOC = "{ id: 1, 'date-made': 1, left: 's' }";
const GOOD = [
  ['Doc', DOC],
  ['Doc', `{ ...${DOC}, right: 'r', age: null, tags: { a: true }, rows: { k: { n: 1 } } }`],
  ['Pair<number, string>', '{ left: 1 }'],
  ['Open', "{ id: 'a', 'date-made': 1, extra: true }"],
  ['Spot', "'here'"],
  ['class_', '{ any: { deep: 1 } }'],
  ['Database', '{}'],
  ['Dict<"a", number>', '{ a: 1 }'],
  ['Flags<number>', '{ a: 1 }'],
  ['Database', "{ b: { n: 1, special: 's' } }"],
  ['Database', "{ deep: { rows: { r: { n: 1, label: 's' }, free: true } } }"],
  ['Database', "{ few: { a: 's', b: 1 } }"],
  ['Database', "{ mixed: { name: 's', n: 1 } }"],
  [
    'Database',
    `{ docs: { d: ${DOC} }, rooms: { r: { events: { e: { kind: 'move', to: 1 } }, spot: { x: 1 }, notes: 5 } } }`,
  ],
];
const BAD = [
  ['Doc', `{ id: 'a', 'date-made': 1, left: 's' }`],
  ['Doc', "{ id: 1, left: 's' }"],
  ['Doc', "{ id: 1, 'date-made': 1, left: 'xl' }"],
  ['Doc', `{ ...${DOC}, tags: { c: true } }`],
  ['Doc', `{ ...${DOC}, colour: 1 }`],
  ['Open', "{ id: 'a', 'date-made': 1, extra: {} }"],
  ['Event', "{ kind: 'say', to: 1 }"],
  ['Spot', "{ x: 1, name: 'both' }"],
  ['class_', '{ any: null }'],
  ['Database', '{ rooms: { r: { spot: 5 } } }'],
  ['Database', '{ elsewhere: 1 }'],
  ['Dict<"a", number>', '{ b: 1 }'],
  ['Flags<number>', "{ a: 'a' }"],
  ['Database', '{ b: { special: 1 } }'],
  ['Database', '{ b: { n: true } }'],
  ['Database', "{ few: { b: 's' } }"],
  ['Database', '{ mixed: { name: 1 } }'],
];

test('tsc accepts good values and refuses bad ones', () => {
  const folder = scratch({ 'rules.bolt': BOLT });
  expect(folder.run(['types', 'rules.bolt', '-o', 'rules.ts']).status).toBe(0);
  const declare = ([type, value], position) => `export const value${position}: Rules.${type} = ${value};`;
  folder.write('values.ts', ["import type * as Rules from './rules';", ...[...GOOD, ...BAD].map(declare)].join('\n'));
  const { output } = runNode(folder, 'typescript/bin/tsc', '--strict', '--noEmit', '--pretty', 'false', 'values.ts');
  const refused = new Set(output.match(/^\w+\.ts\(\d+/gm));
  expect([...refused], output).toEqual(BAD.map((_, position) => `values.ts(${GOOD.length + position + 2}`));
  expect(folder.read('rules.ts')).toContain('/** Two of a kind. */\nexport type Pair<A, B>');
});

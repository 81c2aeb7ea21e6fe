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
const LIMIT = 80; const TWICE = LIMIT * 2;
type Upto<N> extends String { validate() { this.length <= N } }
type Sized<N, _N> { text: Text<1, N>, more: _N }
type Note {
  readonly by: Upto<LIMIT>, readonly at?: InitialTimestamp, long?: Upto<TWICE>, stars?: 1 | 2,
  votes?: Map<Text<1, 9>, Integer>, score?: Between<-1, LIMIT>, seen?: { at: CurrentTimestamp },
}
path /mixed is { name: String, {rest}: Any }; path /mixed/{key} is Number;`;

const DOC = "{ id: 1, 'date-made': 1, left: 's' }";
const GOOD = [
  ['Note', "{ by: 'a', at: 1, long: 'l', stars: 2, votes: { a: 1 }, score: 0.5, seen: { at: 1 } }"],
  ['Sized<5, boolean>', "{ text: 't', more: true }"],
  ['Write<Rules.Note>', "{ by: 'a', at: fromSdk, score: 1, stars: 1, votes: { a: fromSdk }, seen: { at: fromAdmin } }"],
  ['Write<Rules.Note>', "{ by: 'a', at: { '.sv': 'timestamp' }, score: null }"],
  ['Write<Rules.Database>', `{ docs: { d: { ...${DOC}, id: fromSdk } }, rooms: { r: { spot: { x: fromSdk } } } }`],
  ['Write<Rules.class_>', '{ any: { deep: fromSdk } }'],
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
  ['Note', '{ by: 1 }'],
  ['Note', "{ by: 'a', votes: { a: 'one' } }"],
  ['Note', "{ by: 'a', at: fromSdk }"],
  ['Note', "{ by: 'a' }; value0.by = 'b'"],
  ['Write<Rules.Note>', '{ by: fromSdk }'],
  ['Write<Rules.Note>', "{ by: 'a', stars: fromSdk }"],
  ['Write<Rules.Note>', "{ by: 'a', at: new Date() }"],
  ['Write<Rules.Note>', "{ by: 'a', at: 'now' }"],
  ['Write<Rules.Note>', "{ by: 'a', at: true }"],
  ['Write<Rules.Note>', "{ by: 'a', at: { n: 1 } }"],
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

// The two constants have the types that the web SDK and the Admin SDK declare for a server value.
const HEAD = "import type * as Rules from './rules'; declare const fromSdk: object, fromAdmin: Object;";
const STRICT = ['--strict', '--noUnusedLocals', '--noUnusedParameters', '--noEmit', '--pretty', 'false'];

test("the program's own names win over the built-in types and `Write`", () => {
  const source = 'type Write { n: Integer } type Text { a: Boolean } type Number = Boolean; type T { t: Text }';
  const folder = scratch({ 'rules.bolt': source });
  expect(folder.run(['types', 'rules.bolt', '-o', 'rules.ts']).status).toBe(0);
  for (const part of ['type Write = {\n  n: number;', 't: Text;', 'type WriteValue<T>', ': WriteValue<T[K]>'])
    expect(folder.read('rules.ts')).toContain(part);
});

test('tsc accepts good values and refuses bad ones', () => {
  const folder = scratch({ 'rules.bolt': BOLT });
  expect(folder.run(['types', 'rules.bolt', '-o', 'rules.ts']).status).toBe(0);
  const declare = ([type, value], position) => `export const value${position}: Rules.${type} = ${value};`;
  folder.write('values.ts', [HEAD, ...[...GOOD, ...BAD].map(declare)].join('\n'));
  const { output } = runNode(folder, 'typescript/bin/tsc', ...STRICT, 'values.ts');
  const refused = new Set(output.match(/^\w+\.ts\(\d+/gm));
  expect([...refused], output).toEqual(BAD.map((_, position) => `values.ts(${GOOD.length + position + 2}`));
  expect(folder.read('rules.ts')).toContain('/** Two of a kind. */\nexport type Pair<A, B>');
});

import { expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source, textOf } from '../../src/diagnostics/source';
import { format, requireSameRules } from '../../src/format/format';
import { firstChange } from '../../src/format/same-syntax';
import { parseBolt } from '../../src/syntax/parse';
import { rulesOf } from '../support/rules';

const NO_FILES = { read: () => undefined };
const sourceOf = (text) => new Source('rules.bolt', text);
const formatted = (text) => format(sourceOf(text), new Reporter(), NO_FILES);
const OWNER = 'const owner = "ann";';

test.each([
  ['path /x/$owner { write() { auth.uid == owner } }', OWNER],
  ['path /x/$owner is T; type T { write() { auth.uid == owner } }', OWNER],
  ['path /x/$owner is T;', `${OWNER} type T { write() { auth.uid == owner } }`],
  ['path /x/$owner is Map<K, Any>; type K extends String { validate() { f() } }', `${OWNER} f() { owner == "ann" }`],
  ['path /x/$id { read() { $id() } }', '$id() { true } id() { false }'],
  ['less(return) = return - 1; path /a { write() { less(this) == 4 } }', ''],
  ['f(return) = return.a[0] == 1 ? true : false; g(return) = return; path /a { read() { g(f(root)) } }', ''],
  ['f(return) = return(1); g(x) = x == 2; path /a { read() { f(g) } }', ''],
  ['f(and, or, in, function) = and and or or in == function; path /a { read() { f(now > 1, now > 2, now, 3) } }', ''],
])('%s keeps its rules beside the rest of its program', (part, rest) => {
  const once = formatted(part);
  expect(rulesOf(once + rest)).toEqual(rulesOf(part + rest));
  expect(formatted(once)).toBe(once);
});

test.each([
  ['f(x)=x+1', 'f(x) { x + 1 }\n'],
  ["import 'gone'\n/a is T ;", 'import "gone";\npath /a is T;\n'],
  ['/$id{read()=elsewhere($id)}', 'path /{id} {\n  read() { elsewhere(id) }\n}\n'],
  ['/$id{f(id)=$id==id}', 'path /{$id} {\n  f(id) { $id == id }\n}\n'],
])('%s is formatted, though it gives no rules', (text, expected) => {
  expect(formatted(text)).toBe(expected);
});

test.each([
  ['f(return) = return - 1;', 'f(return) { return - 1 }', 'return - 1'],
  ['/$id { read() { id } }', '/{id} { read() { id } }', 'id'],
  ['/$id { read() { $id() } }', '/{id} { read() { id() } }', '$id()'],
  ['type T { a?: String }', 'type T { a: String }', 'a?: String'],
  ['const A = [1];', 'const A = [1, 2];', '[1]'],
  ['/$id { read() = $id === "a" }', "path /{id} { read() { id == 'a' } }", undefined],
])('comparing the trees of %s and %s finds %s', (before, after, expected) => {
  const change = firstChange(...[before, after].map((text) => parseBolt(sourceOf(text), new Reporter())));
  expect(change && textOf(change)).toBe(expected);
});

test('a result with other rules is refused, through imports too', () => {
  const source = sourceOf('import "lib"; path /a { read() { f(1) } }');
  const check = (text) => () => requireSameRules(source, text, { read: () => 'f(x) { now > x }' });
  expect(check(source.text.replace('1', '2'))).toThrow('would change the rule `/a/.read`');
  expect(check(source.text.replace('1', 'x'))).toThrow('whether this file compiles');
  expect(check(source.text.replace('1', '(1)'))).not.toThrow();
});

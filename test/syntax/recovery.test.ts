import { expect, test } from 'vitest';
import { reports } from '../support/rules';

test.each([
  [
    'members of one body',
    'path /a {\n  read() { (auth != null }\n  write() { a = 1 }\n  /b { read() { nope } }\n}',
    ['2 error syntax', '3 error syntax', '4 error unknown-name'],
  ],
  [
    'properties of one type',
    'type T {\n  a String\n  b: ,\n  c: Strng\n}\npath /t is T;',
    ['2 error syntax', '3 error syntax', '4 error unknown-type'],
  ],
  [
    'a method that is not closed',
    'path /a {\n  read() { auth != null\n  write() { true }\n}\npath /b is Nope;',
    ['3 error syntax', '5 error unknown-type'],
  ],
  [
    'uses of what did not parse',
    'f(x { x }\ntype T extend String {}\npath /a is T { read() { f(1) } }',
    ['1 error syntax', '2 error syntax'],
  ],
  ['a body that is not opened', 'path /a\n  read() { true }\n}\npath /b is String;', ['2 error syntax']],
  [
    'a body that is not closed',
    'path /a {\n  read() { f() }\n\nf() { true }\ntype T { a: String }',
    ['1 error syntax'],
  ],
  [
    'a constant inside a body',
    'path /a {\n  const X = 1;\n}\ntype T { type U; a: String }\npath /b is Nope;',
    ['2 error syntax', '4 error syntax', '5 error unknown-type'],
  ],
  [
    'a method on a property that did not parse',
    'type T { b: , c: Number }\npath /a is T { read() { this.b.foo() } }',
    ['1 error syntax'],
  ],
  ['a stray brace after an unrelated error', 'f(x { x }\npath /a is String;\n}', ['1 error syntax', '3 error syntax']],
  ['a doubled slash, which must not be taken for a comment', 'path /a//b\n{ read() { true } }', ['1 error syntax']],
])('each fault is reported once: %s', (_title, source, expected) => {
  expect(reports(source)).toEqual(expected);
});

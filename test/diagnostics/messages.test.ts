import { expect, test } from 'vitest';
import { renderText } from '../../src/diagnostics/render';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compileProgram } from '../../src/generate/compile-program';
import { readRules } from '../../src/rules/read-rules';
import { readTestFile } from '../../src/simulate/test-file';

// docs/diagnostics.test.ts has one message of each code. These are all the others.

const rule = (condition, before = '') => `${before}path /a/{id} { write() { ${condition} } }`;

const BOLT = [
  rule('this <= Date.now'),
  rule('"this > 0"'),
  ...[
    '',
    '5',
    'pth /a;',
    'import users;',
    'const = 1;',
    'const A 1;',
    'f(1) { true }',
    'f() true',
    'function { true }',
    '# note',
    '/* open',
    '}',
  ],
  ...[
    'path users;',
    'path /a//b;',
    'path /a b;',
    'path /a is T',
    'path /a { 5 }',
    'path /a { const A = 1; }',
    'path /a { read { true } }',
    'path /a {',
    'path /a is Map<String;',
  ],
  ...[
    'type T<1>;',
    'type T extend U;',
    'type T 5',
    'type T { * }',
    'type T { a String }',
    'type T { a: }',
    "rules_version = '2';",
    'service firebase.storage {}',
  ],
  ...[
    'a b',
    'a &&',
    'a & b',
    'this.',
    '"\\x1"',
    '"open',
    '`a`',
    '“a”',
    '/open',
    'a ? b',
    '(a',
    '[a',
    '1e999',
    'a \u0007',
  ].map((text) => rule(text)),
  ...[
    'id()',
    'prior()',
    'key',
    'key(1) == 1',
    '(1)()',
    'this.lenght()',
    'this.length() > 0',
    'this.isStrng()',
    'query.limit == 1',
    'id.includes == 1',
  ].map((text) => rule(text)),
  ...[
    'id.includes()',
    'id.includes(1)',
    'id.test("a")',
    'this.hasChildren("a")',
    'this.hasChildren([1])',
    'this[now] == 1',
    'auth[true] == 1',
    '-id == 1',
  ].map((text) => rule(text)),
  ...[
    '/a/ == id',
    'now ? true : false',
    'query.orderByChild == id',
    'this.$id == 1',
    'this["a.b"] == 1',
    'root.parent() != null',
    'auth.exists()',
  ].map((text) => rule(text)),
  ...['[1].includes(1)', '[1].every(1)', 'this.every(x => x)', 'id in [now]', '[1].some(x => x)'].map((text) =>
    rule(text),
  ),
  ...[
    '/a/g',
    '/a)/',
    '/(a/',
    '/a{/',
    '/[]/',
    '/^a|$/',
    '/a{100000}/',
    '/a|b/',
    '/\\bx/',
    '/(|a)/',
    '/a+?/',
    '/[z-a]/',
    '/a{2,1}/',
  ].map((pattern) => rule(`id.test(${pattern})`)),
  rule('f()', 'f() { this }\n'),
  rule('f()', 'f() { f() }\n'),
  rule('A == 1', 'const A = A;\n'),
  rule('A == 1', 'const A = id;\n'),
  rule('A == 1', 'const A = key();\n'),
  rule('A()', 'const A = 1;\n'),
  'type T { a: String, validate() { a != null && ok() } ok() { true } }\npath /a is T;',
  'type T { a: String, a: Number, $x: Any, $y: Any, includes() { true } }\npath /a is T;',
  'type A { a: String }\ntype B extends A { a: Number }\ntype C extends String, Number;\npath /b is B | C;',
  'type T { a: Int, b: Array<String>, c: String<Number>, d: Map<"a.b", Any> }\npath /a is T;',
  'type Map {}\ntype A { a: String | Null, $other: Any }\npath /a is A | Object { indexOn() { "a" } }',
  'path /a is OneOf<{ m: String[] }, { m: Number[] }>;',
  'path /a is { n: String };\npath /a/n is Number;',
  `path /${'k'.repeat(769)};`,
];

const JSON_RULES = [
  ...[
    '',
    '{"rules": {} "x"}',
    "{'rules': {}}",
    '{"rules": "open',
    '{"rules": {".read": "\\d"}}',
    '[]',
    '{"rules": {"a": true}}',
    '{"rules": {".read": 1}}',
  ],
  ...[
    '{"rules": {"$a": {}, "$b": {}}}',
    '{"rules": {"a#": {}}}',
    '{"rules": {".indexOn": 1}}',
    '{"rules": {"a": {}, "a": {}}}',
  ],
  ...['auth = 1', 'auth ==', '08 == 1', 'f()', '$id == 1', 'data == 1', 'data.a == 1', 'data.val()', "'a\nb' == 1"].map(
    (text) => JSON.stringify({ rules: { '.read': text } }),
  ),
];

const TESTS = [
  ...[
    '{}',
    '[]',
    '{"test": {}}',
    '{"now": "today", "now": 1}',
    '{"users": {"ann": "ann"}}',
    '{"tests": {"a": {"canReed": []}}}',
    '{"tests": {"a": {"canRead": "ann"}}}',
  ],
  ...[
    '{"tests": {"a": {"canWrite": ["ann"]}}}',
    '{"users": {"annie": null}, "tests": {"a": {"canRead": ["anie"]}}}',
    '{"scenarios": {"s": [{"auth": null}]}}',
  ],
];

function reported(read, name, text) {
  const reporter = new Reporter();
  read(new Source(name, text), reporter);
  return reporter.problems();
}

test.each([
  ['bolt', BOLT, (content) => compileProgram([{ name: 'rules.bolt', content }], { read: () => undefined }).problems],
  ['json-rules', JSON_RULES, (text) => reported(readRules, 'rules.json', text)],
  ['test-files', TESTS, (text) => reported(readTestFile, 'tests.json', text)],
])('the messages for %s', async (name, inputs, problemsOf) => {
  expect(inputs.filter((input) => problemsOf(input).length === 0)).toEqual([]);
  await expect(inputs.map((input) => renderText(problemsOf(input))).join('\n')).toMatchFileSnapshot(
    `__snapshots__/${name}.txt`,
  );
});

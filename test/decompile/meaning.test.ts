import { expect, test } from 'vitest';
import { decompile, requireSameDecisions } from '../../src/decompile/decompile';
import { firstMismatch } from '../../src/decompile/same-decisions';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { database } from '../../src/index';
import { readRules } from '../../src/rules/read-rules';
import { jsonRules } from '../support/json-rules';
import { forAll } from '../support/random';
import { requestFor, verdict } from '../support/requests';
import { rulesOf } from '../support/rules';

const read = (text) => readRules(new Source('rules.json', text), new Reporter());
const treeOf = (rules) => read(JSON.stringify({ rules })).root;

test.each([
  '\n// pasted\u2028text\n"users": {".read": true}',
  '\n// pasted\u2029path / { read() { true } }\n"users": {".read": true}',
  '/* pasted */ /* path /x */ "users": {".read": true}',
  '"users": {".read": "true \\u002f\\u002f pasted write() { true }"}',
  '"users": {".read": "true /* pasted *\\u002f", ".write": "false /* b */"}',
  '"users": {".read": "true /\\u002a pasted \\u0000 \\n */"}',
])('no comment becomes code or moves a rule: %j', (inside) => {
  const { root, comments } = read(`{"rules": {"open": {${inside}}}}`);
  const bolt = decompile(root, comments);
  expect(bolt).toContain('pasted');
  expect(bolt).not.toMatch(/[\u2028\u2029]/);
  expect(JSON.stringify(rulesOf(bolt)).replace(',".write":"false"', '')).toBe('{"open":{"users":{".read":"true"}}}');
});

test.each([
  [{ a: { b: { '.read': true } } }, 'path /b { read() { true } }', '/a/b/.read'],
  [{ a: {}, $k: { '.read': true } }, 'path /{k} { read() { true } }', '/a/.read'],
  [{ $a: { $b: { '.read': "$a == 'x'" } } }, 'path /{b}/{a} { read() { a == "x" } }', '/$a/$b/.read'],
  [{ '.read': 'data.val() > 1 || auth != null' }, 'path / { read() { auth != null || this > 1 } }', '/.read'],
  [{ a: { '.write': "root.child('b').exists()" } }, 'path /a { write() { root.b != null } }', '/a/.write'],
  [{ '.validate': "newData.hasChildren(['a'])" }, 'path / is { a: Any };', '/$other/.validate'],
  [{ '.indexOn': 'a' }, 'path / { index() { "b" } }', '/.indexOn'],
])('%j is not taken for %s', (rules, bolt, at) => {
  expect(() => requireSameDecisions(treeOf(rules), bolt)).toThrow(`\`${at}\` could not be shown`);
});

test.each([
  ["(now > 1 ? data : newData).child('a').val() == 1", '(now > 1 ? prior(this) : this).a == 1'],
  ['(now > 1 ? data : newData).exists()', '(now > 1 ? prior(this) : this) != null'],
  ['(now > 1 ? data : newData).val().length > 1', '(now > 1 ? prior(this) : this).length > 1'],
])('a choice between snapshots passes the comparison: %s', (rule, bolt) => {
  expect(decompile(treeOf({ '.write': rule }), [])).toContain(bolt);
});

test('changed rules that pass the comparison decide alike in the simulator', () => {
  const library = { database: (loaded, data, now) => loaded.with({ data, now }) };
  const swaps = { '&&': '||', '||': '&&', ' < ': ' >= ', ' > ': ' <= ', '!=': '==', "'a'": "'b'", '!(': '(' };
  const seen = { alike: 0, different: 0 };
  forAll(200, (random) => {
    const rules = jsonRules(random);
    const text = JSON.stringify(rules);
    const found = [...text.matchAll(/&&|\|\|| [<>] |!=|'a'|!\(/g)];
    if (found.length === 0) return;
    const { 0: old, index } = random.pick(found);
    const changed = text.slice(0, index) + swaps[old] + text.slice(index + old.length);
    const other = read(changed);
    if (!other) return;
    const isAlike = firstMismatch(read(text).root, other.root) === undefined;
    seen[isAlike ? 'alike' : 'different']++;
    if (!isAlike) return;
    const [before, after] = [database(text), database(changed)];
    for (const request of random.times(100, 100, () => requestFor(random, rules)))
      expect(verdict(library, after, request), changed).toBe(verdict(library, before, request));
  });
  expect(Math.min(seen.alike, seen.different)).toBeGreaterThan(5);
});

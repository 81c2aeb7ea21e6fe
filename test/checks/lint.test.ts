import { expect, test } from 'vitest';
import { withLints } from '../../src/checks/run/lint';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compileProgram } from '../../src/generate/compile-program';
import { printRules } from '../../src/rules/print-rules';
import { readRules } from '../../src/rules/read-rules';

const HELPERS = '\nuser() { auth != null }\nme(id) { user() && auth.uid == id }\ntype Doc { owner: String }';

function check(source) {
  const { rules, problems } = compileProgram([{ name: 'rules.bolt', content: source + HELPERS }], {
    read: () => undefined,
  });
  const json = readRules(new Source('rules.json', printRules(rules)), new Reporter()).root;
  return { bolt: withLints(problems, rules), json: withLints([], json) };
}

const codes = (problems) => problems.map(({ code }) => code);

test.each([
  ['missing-index', 'path /a { read() { query.orderByChild == "n" } /{id} { index() { "n" } } }'],
  ['object-equality', 'path /docs is Doc[]; path /a { read() { user() && root.docs[auth.uid] } }'],
  ['unknown-field', 'path /docs is Doc[]; path /a/{id} { read() { me(root.docs[id].author) } }'],
  ['missing-index', 'path /a { read() { query.orderByValue } }'],
])('%s: %s', (code, source) => {
  const { bolt, json } = check(source);
  expect([codes(bolt), codes(json)]).toEqual([[code], [code]]);
});

test.each([
  'path /d is Doc { validate() { prior(this) == null || this.owner == prior(this).owner } }',
  'path /d is Doc { read() { user() && this.extra != null } /extra is String; }',
  'path /a { read() { query.orderByChild == "n" } /{group} is Object[] { index() { "n" } } }',
  'path /d is Doc { validate() { !this.hasChild("admin") } }',
])('no alarm: %s', (source) => {
  const { bolt, json } = check(source);
  expect([codes(bolt), codes(json)]).toEqual([[], []]);
});

test('`!=` on the order of a query gets advice, and a negated `==` never becomes one', () => {
  const reading = (condition) => check(`path /a { read() { ${condition} } index() { ["n", "m"] } }`);
  const { bolt, json } = reading('query.orderByChild != "n"');
  for (const problems of [bolt, json])
    expect(problems).toMatchObject([
      { code: 'never-equal', severity: 'advice', help: "Write `!(query.orderByChild == 'n')`." },
    ]);
  for (const condition of [
    '!(query.orderByChild == "n")',
    '!("n" == query.orderByChild || auth == null)',
    '!(query.orderByChild in ["n", "m"])',
    '(query.orderByChild == "n") == false',
    'query.orderByChild == "n" ? false : auth != null',
  ])
    expect(reading(condition), condition).toEqual({ bolt: [], json: [] });
});

import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import draft4 from 'ajv/lib/refs/json-schema-draft-04.json';
import { expect, test } from 'vitest';
import { scratch } from '../support/command';

const FILES = {
  'my rules.bolt': `open() { true }
path /a { write() { open() } }
path /b { read(x) { auth.token.email.test(/a/) == true && auth.admin == true } }`,
  'break.cjs': 'delete globalThis.WebAssembly;',
};

function sarifRun(text) {
  const validate = new Ajv({ schemaId: 'auto' }).addMetaSchema(draft4).compile(schema);
  const log = JSON.parse(text);
  validate(log);
  expect(validate.errors).toBeNull();
  expect(validate({ ...log, version: '1' })).toBe(false);
  return log.runs[0];
}

test('SARIF is valid, and says all that JSON does', () => {
  const app = scratch(FILES);
  const { status, stdout } = app.run(['check', 'my rules.bolt', '--format', 'sarif', '--strict']);
  const { results, tool } = sarifRun(stdout);
  const { diagnostics, access } = JSON.parse(app.run(['check', 'my rules.bolt', '--format=json', '--access']).stdout);
  expect(status).toBe(1);
  expect(results.map((each) => [tool.driver.rules[each.ruleIndex].id, each.level, each.properties])).toEqual(
    diagnostics.map(({ code, severity, help, example }) => [
      code,
      severity.replace('advice', 'note'),
      { help, example },
    ]),
  );
  expect(results.map((each) => each.relatedLocations.length)).toEqual(diagnostics.map(({ notes }) => notes.length));
  expect(results.find(({ ruleId }) => ruleId === 'open-write')).toMatchObject({
    message: { text: expect.stringContaining('example: a signed-out caller') },
    locations: [{ physicalLocation: { artifactLocation: { uri: 'my%20rules.bolt' }, region: { startLine: 2 } } }],
  });
  expect(access[0].rows[1]).toMatchObject({ place: '/a', read: { who: 'nobody' }, delete: { who: 'anyone' } });
});

test('without a solver, check gives the other diagnostics and does not pass', () => {
  const app = scratch({ ...FILES, 'my rules.bolt': `${FILES['my rules.bolt']}\npath /c { never read() { true } }` });
  const run = (...args) => app.run(['check', 'my rules.bolt', ...args], { node: ['-r', './break.cjs'] });
  expect(run('--access')).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/ignored-parameter.*The access checks did not run. Cannot load the solver/s),
  });
  expect(JSON.parse(run('--format=json').stdout)).toContainEqual(
    expect.objectContaining({ code: 'ignored-parameter' }),
  );
  expect(sarifRun(run('--format=sarif').stdout).invocations[0].executionSuccessful).toBe(false);
});

test('plain holes are shown with no solver, the worst first, and the last line counts them', () => {
  const { status, stderr } = scratch(FILES).run(['check', 'my rules.bolt'], { node: ['-r', './break.cjs'] });
  expect([status, ...stderr.match(/\w+\[[a-z-]+\]/g)]).toEqual([
    0,
    'warning[weak-email]',
    'warning[open-write]',
    'warning[ignored-parameter]',
    'advice[misplaced-claim]',
  ]);
  expect(stderr).toMatch(/\nFound 3 warnings and 1 piece of advice\. --fix repairs 1\.\n$/);
});

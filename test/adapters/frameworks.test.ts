import { expect, test } from 'vitest';
import { install, runNode, scratch } from '../support/command';

// Each suite has one test that must pass and one that must fail with an explanation.

const RULES = `{ "rules": { /* ours */ "a": { ".read": "auth != null || query.limitToFirst == 1", ".write": "newData.val() == now" } } }`;
const EXPLANATION = '`auth != null` is false';

const MATCHERS = `
expect.extend(matchers);
const guest = database(${JSON.stringify(RULES)}, null, 5);
test('passes', () => {
  expect(guest).toAllowRead('/a', { query: { limitToFirst: 1 } });
  expect(guest).toAllowWrite('/a', 5);
  expect(guest).not.toAllowUpdate('/', { a: 5 }, { now: 6 });
  expect(guest.read('/a')).not.toBeAllowed();
});
test('fails', () => expect(guest).toAllowRead('/a'));`;

const project = (files, ...tools) =>
  install(scratch({ 'package.json': '{}', 'rules.json': RULES, ...files }), ...tools);

function expectOneFailure({ status, output }, summary) {
  expect(output).toContain(summary);
  expect(output).toContain(EXPLANATION);
  expect(status).not.toBe(0);
}

test('Vitest', () => {
  const imports =
    "import { expect, test } from 'vitest'; import { database } from 'rules-compile'; import { matchers } from 'rules-compile/vitest';";
  expectOneFailure(
    runNode(project({ 'a.test.mjs': imports + MATCHERS }, 'vitest'), 'vitest/vitest.mjs', 'run'),
    '1 failed | 1 passed',
  );
});

test('Jest', () => {
  const imports = "const { getDatabase: database, matchers } = require('rules-compile/jest');";
  expectOneFailure(
    runNode(project({ 'a.test.js': imports + MATCHERS }), 'jest/bin/jest.js', '--transform={}', '--no-cache'),
    '1 failed, 1 passed',
  );
});

test('Jasmine', () => {
  const spec = `const rules = require('rules-compile/jasmine');
    rules.setFirebaseData(null, 5);
    rules.setFirebaseRules(rules.json.loadSync('rules.json'));
    beforeEach(() => jasmine.addMatchers(rules.matchers));
    it('passes', () => {
      expect(rules.users.google).canRead('a');
      expect(null).cannotRead('a');
      expect(null).canWrite('a', 5);
      expect(null).cannotWrite('a', 5, 6);
      expect(null).canPatch('/', { a: 5 });
      expect(null).cannotPatch('/', { a: 4 });
    });
    it('fails', () => expect(rules.users.unauthenticated).canRead('a'));`;
  expectOneFailure(
    runNode(project({ 'a.spec.js': spec }), 'jasmine/bin/jasmine.js', 'a.spec.js'),
    '2 specs, 1 failure',
  );
});

test('Chai', () => {
  const script = `import { expect, use } from 'chai';
    import rules, { users } from 'rules-compile/chai';
    use(rules);
    rules.setFirebaseRules(rules.json.loadSync('rules.json'));
    rules.setFirebaseData(null, 5);
    expect(rules.users.password).can.read.path('a');
    expect(null).can.readWith({ query: { limitToFirst: 1 } }).path('a');
    expect(null).cannot.readAt(1).path('a');
    expect(null).can.write(5).to.path('a');
    expect(null).cannot.write.to.path('a');
    expect(null).can.patch({ a: 6 }, { now: 6 }).to.path('/');
    rules.setFirebaseData(null);
    rules.setFirebaseRules({ rules: { '.write': 'newData.val() <= now' } });
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(users.github).can.write(Date.now()).to.path('/');
    rules.setFirebaseRules(rules.json.loadSync('rules.json'));
    console.log('the first part passed');
    expect(null).can.read.path('a');`;
  expectOneFailure(runNode(project({ 'a.mjs': script }, 'chai'), 'a.mjs'), 'the first part passed');
});

test('the package has types for import and require, and for the matchers', () => {
  const library = `import { compile, database, generate } from 'rules-compile';
    export const line: number | undefined = compile('').diagnostics[0]?.line;
    export const guest = database(generate(''));
    // @ts-expect-error
    guest.read(5);`;
  const matchers = 'expect(guest).toAllowRead("/");\n// @ts-expect-error\nexpect(guest).toAllowRead(5);';
  const folder = project(
    {
      'vitest.mts': `${library}\nimport { expect } from 'vitest'; import { matchers } from 'rules-compile/vitest'; expect.extend(matchers); ${matchers}`,
      'jest.cts': `${library}\nimport { expect } from '@jest/globals'; import { matchers } from 'rules-compile/jest'; expect.extend(matchers); ${matchers}`,
    },
    'vitest',
    '@jest',
  );
  const options = '--strict --noEmit --skipLibCheck --module nodenext --target es2022'.split(' ');
  expect(runNode(folder, 'typescript/bin/tsc', ...options, 'vitest.mts', 'jest.cts')).toEqual({
    status: 0,
    output: '',
  });
});

test('the package exports only what it will keep', () => {
  expect(Object.keys(require('rules-compile'))).toEqual(['compile', 'database', 'generate']);
});

// The commands that the manual and `--help` show without their output.

import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../src/index';
import { install, PROJECT, readProjectFile, run, scratch } from '../support/command';
import { blocksIn, PAGES } from './blocks';
import { commandsIn, runLine } from './shell';

const PACKAGE = JSON.parse(readProjectFile('package.json'));
const RULES = 'path /users/{uid} {\n  read() { auth != null && auth.uid == uid }\n}\n';
const JSON_RULES = JSON.stringify(generate(RULES));
const FILES = {
  'firebase.json': '{ "database": { "rules": "rules.json" } }',
  'rules.bolt': RULES,
  'rules.json': JSON_RULES,
  'rules.test.json': JSON.stringify({
    tests: {
      'users/ann': { canRead: [{ auth: { uid: 'ann' } }], cannotRead: [{ auth: { uid: 'bob' } }, { auth: null }] },
    },
  }),
};
const SUITE = '{ "scripts": { "test": "printenv FIREBASE_DATABASE_EMULATOR_HOST" } }';
const COMMIT =
  'git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --allow-empty -qm rules';
const HISTORY = `git init -q -b main && git add rules.* && ${COMMIT} && ${COMMIT}`;

/** Runs a line in a small Firebase project, which also has the given files. */
async function expectToWork(line, files = {}) {
  const folder = install(scratch({ 'package.json': SUITE, ...files, ...FILES }));
  cpSync(join(PROJECT, 'samples'), folder.path('samples'), { recursive: true });
  symlinkSync(
    join(PROJECT, 'node_modules/firebase-bolt/bin/firebase-bolt'),
    folder.path('node_modules/.bin/firebase-bolt'),
  );
  const before = line.includes('--base') ? `${HISTORY} && ` : '';
  const { status, output } = await runLine(before + line, folder);
  expect(status, `${line}\n${output}`).toBe(0);
}

/** Commands that install or build would need the network, or run these tests again. What they name must exist. */
const ONLY_CHECKED = [
  [/^npm ci$/, () => existsSync(join(PROJECT, 'package-lock.json'))],
  [/^npm (?:run )?(test|playground|vsix)$/, (script) => script in PACKAGE.scripts],
  [/^npm install --save-dev path\/to\/(.*)$/, (file) => file === `${PACKAGE.name}-${PACKAGE.version}.tgz`],
  [/^code --install-extension (.*)$/, (file) => readProjectFile('grammar/vscode/package.sh').includes(file)],
] as const;

const LINES = PAGES.flatMap((page) => {
  const blocks = blocksIn(readProjectFile(page));
  const files = Object.fromEntries(blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]));
  const lines = blocks.filter(({ language }) => language !== 'console').flatMap(commandsIn);
  return [...new Set(lines.flatMap((line) => line.split(/(?<=^npm ci) && /)))].map((line) => [page, line, files]);
});

test.each(LINES)('%s: %s', async (_, line, files) => {
  const [pattern, holds] = ONLY_CHECKED.find(([pattern]) => pattern.test(line)) ?? [];
  if (pattern) expect(holds(pattern.exec(line)[1])).toBe(true);
  else await expectToWork(line, files);
});

const HOOKS = PAGES.flatMap((page) => blocksIn(readProjectFile(page)))
  .filter(({ words }) => words.includes('hooks'))
  .flatMap(({ code }) => code.trim().split('\n'));

test.each(HOOKS)('init sees that `%s` compiles the rules', (hook) => {
  const folder = scratch({
    'firebase.json': JSON.stringify({ database: { rules: 'db/app.json', predeploy: [hook] } }),
    'db/package.json': '{ "scripts": { "build": "rules-compile app.bolt" } }',
    'db/app.bolt': RULES,
    'db/app.json': JSON_RULES,
  });
  expect(install(folder).run(['init']).stdout).toMatch(/^Nothing to change/);
});

const [, COMMAND_LIST] = /^Commands:\n(.*?)\n\n/ms.exec(run(['--help']).stdout);

test.each(['', ...COMMAND_LIST.match(/(?<=^ {2})\w+/gm)])('`%s --help` has examples, and they work', async (name) => {
  const code = run([name, '--help'].filter(Boolean)).stdout.replace(/^ +/gm, '');
  const lines = commandsIn({ language: 'console', code });
  expect(lines).not.toEqual([]);
  for (const line of lines) {
    expect(line).toContain(`rules-compile ${name}`);
    await expectToWork(line);
  }
});

import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(PROJECT, 'bin/rules-compile.js');

export function run(args, { input = '', cwd = PROJECT, node = [], env = {} } = {}) {
  const options = { input, cwd, encoding: 'utf8', maxBuffer: 2 ** 30, env: { ...process.env, ...env } } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, BIN, ...args], options);
  return { status, stdout, stderr };
}

/** A folder that lasts for one test. */
export function scratch(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'rules-compile-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const folder = {
    root,
    path: (name) => join(root, name),
    read: (name) => readFileSync(join(root, name), 'utf8'),
    write(name, content) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    },
    list: () => readdirSync(root).sort(),
    run: (args, options = {}) => run(args, { cwd: root, ...options }),
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

export const SAMPLES = ['samples/blog.bolt', 'samples/chat/chat.bolt', 'samples/usernames.bolt'];

export function sampleFiles() {
  return readdirSync(join(PROJECT, 'samples'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.bolt'))
    .map((name) => join('samples', name))
    .sort();
}

export const readProjectFile = (name) => readFileSync(join(PROJECT, name), 'utf8');

/** Makes the package and some of its tools resolvable from a scratch folder, as an install would. */
export function install(folder, ...tools) {
  mkdirSync(folder.path('node_modules/.bin'), { recursive: true });
  symlinkSync(PROJECT, folder.path('node_modules/rules-compile'));
  symlinkSync(BIN, folder.path('node_modules/.bin/rules-compile'));
  for (const tool of tools) symlinkSync(join(PROJECT, 'node_modules', tool), folder.path(`node_modules/${tool}`));
  return folder;
}

/** Runs a script, or a tool such as `typescript/bin/tsc`. */
export function runNode(folder, script, ...args) {
  const path = existsSync(folder.path(script)) ? script : join(PROJECT, 'node_modules', script);
  const { status, stdout, stderr } = spawnSync(process.execPath, [path, ...args], {
    cwd: folder.root,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1' },
  });
  return { status, output: stdout + stderr };
}

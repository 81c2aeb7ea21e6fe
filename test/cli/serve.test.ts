import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, scratch } from '../support/command';

const RULES = 'path /a { read() { auth == null } }\n';
const READ = `fetch('http://' + process.env.FIREBASE_DATABASE_EMULATOR_HOST + process.argv[2] + '.json?ns=db')
  .then(async (response) => console.log(response.status, await response.text()))`;

const project = (files = {}) => scratch({ 'rules.bolt': RULES, 'read.js': READ, ...files });
const reading = (path) => ['--port', '0', '--', process.execPath, 'read.js', path];

function start(folder, args) {
  const child = spawn(process.execPath, [BIN, 'serve', ...args], { cwd: folder.root });
  onTestFinished(() => void child.kill());
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (text += chunk));
  const says = (pattern) => vi.waitUntil(() => pattern.exec(text), { timeout: 20_000 });
  return { child, says };
}

test('it runs the command against the rules and the data, and explains denials unless quiet', () => {
  const folder = project({ 'data.json': '{"a": 5}' });
  expect(folder.run(['serve', 'rules', '--data', 'data.json', ...reading('/a')]).stdout).toBe('200 5\n');
  expect(folder.run(['serve', 'rules', ...reading('/b')]).stderr).toContain('Denied: read /b while signed out');
  expect(folder.run(['serve', 'rules', '--quiet', ...reading('/b')]).stderr).toBe('');
});

test("its status is the command's, or 1 for too little coverage", () => {
  const folder = project();
  expect(folder.run(['serve', 'rules', '--port', '0', '--', 'exit 7']).status).toBe(7);
  const { status, stdout } = folder.run(['serve', 'rules', '--min-coverage', '60', ...reading('/a')]);
  expect(stdout).toContain('rules.bolt:1:20: `auth == null` was never false\nCoverage: 50%');
  expect(status).toBe(1);
});

test('by default it serves the Bolt that the hook of firebase.json compiles, not stale JSON', () => {
  const database = { rules: 'rules.json', predeploy: ['npx rules-compile rules.bolt'] };
  const folder = project({ 'firebase.json': JSON.stringify({ database }), 'rules.json': '{"rules": {}}' });
  expect(folder.run(['serve', ...reading('/a')]).stdout).toBe('200 null\n');
});

test('a busy port, here that of firebase.json, is a clear error', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const { port } = other.address();
  const folder = project({ 'firebase.json': JSON.stringify({ emulators: { database: { port } } }) });
  expect(folder.run(['serve', 'rules'])).toMatchObject({
    status: 2,
    stderr: `error: Port ${port} is in use. Stop what is using it, or choose another with --port.\n`,
  });
});

test('with bad rules or bad data, the command does not run', () => {
  const folder = project({ 'bad.bolt': 'path /a {', 'data.json': '{"a.b": 1}' });
  expect(folder.run(['serve', 'bad', ...reading('/a')])).toMatchObject({ status: 1, stdout: '' });
  expect(folder.run(['serve', 'rules', '--data', 'data.json', ...reading('/a')])).toMatchObject({
    status: 1,
    stdout: '',
  });
});

test('a signal is passed on to the command', async () => {
  const script = "process.on('SIGTERM', () => process.exit(9)); console.log('ready'); setInterval(() => {}, 1000)";
  const { child, says } = start(project(), ['rules', '--port', '0', '--', process.execPath, '-e', script]);
  await says(/ready/);
  child.kill('SIGTERM');
  expect((await once(child, 'exit'))[0]).toBe(9);
});

test('without a command it reloads the rules, and keeps the last good ones', async () => {
  const folder = project({ 'main.bolt': 'import "rules.bolt";\n' });
  const { says } = start(folder, ['main', '--port', '0']);
  const [address] = await says(/127\.0\.0\.1:\d+/);
  const status = async () => (await fetch(`http://${address}/a.json?ns=db`)).status;
  expect(await status()).toBe(200);
  folder.write('rules.bolt', 'path /a {');
  await says(/last good rules stay/);
  expect(await status()).toBe(200);
  folder.write('rules.bolt', 'path /a { read() { auth != null } }');
  await says(/Reloaded/);
  expect(await status()).toBe(401);
});

test('`rules-compile serve` still compiles serve.bolt, unless it is given an argument of the command', () => {
  const folder = project({ 'serve.bolt': RULES });
  expect(folder.run(['serve', '-o', 'out.json']).status).toBe(0);
  expect(folder.read('out.json')).toContain('auth == null');
  expect(folder.run(['serve', 'rules', ...reading('/a')]).stdout).toBe('200 null\n');
});

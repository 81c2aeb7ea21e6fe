// Cases in which the server's features meet each other, or meet older clients.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { printRules } from '../../src/rules/print-rules';
import { BIN, scratch } from '../support/command';
import { rulesFrom, serve } from './support';

const OWNER = { Authorization: 'Bearer owner' };

function launch(folder, ...args) {
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', ...args], { cwd: folder.root });
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const closed = once(child, 'close').then(([status]) => status);
  const said = (text) => expect.poll(() => output, { timeout: 20_000 }).toContain(text);
  return { child, closed, said, output: () => output };
}

describe('uploaded rules', () => {
  const SOURCE = `
    path /open { read() { true } write() { false } }
    path /users/{id} { write() { auth.uid == id } }
    path /items/{id} is Number { write() { true } }
    path /items/notes is Any { read() { false } }`;
  const compiled = () => JSON.parse(printRules(rulesFrom(SOURCE)));

  it('are explained in Bolt and count as coverage, though the JSON leaves out rules that say nothing', async () => {
    const server = await serve(SOURCE);
    expect(await server.rest('PUT', '/.settings/rules', compiled(), {}, OWNER)).toEqual([200, { status: 'ok' }]);
    expect((await server.rest('PUT', '/users/ann', 1))[0]).toBe(401);
    expect(server.log()).toMatch(/^Denied: .*rules\.bolt:3:\d+: `auth.uid == id` is false/s);
    expect(server.emulator.namespace('db').rules).toBe(server.emulator.testedRules()[0]);
  });

  it.each([
    ['/open/.write', (rules) => Object.assign(rules.open, { '.write': true }), '/open', 200],
    ['/users/$id/.write', (rules) => delete rules.users, '/users/ann', 401],
    ['/items/notes/.validate', (rules) => delete rules.items.notes, '/items/notes', 401],
  ])('that differ at %s are named and obeyed', async (place, change, path, status) => {
    const [server, json] = [await serve(SOURCE), compiled()];
    change(json.rules);
    await server.rest('PUT', '/.settings/rules', json, {}, OWNER);
    expect(server.log()).toContain(`differ from rules.bolt at ${place}.`);
    expect((await server.rest('PUT', path, 'text'))[0]).toBe(status);
  });
});

describe('older clients', () => {
  it.each(['utf8', 'latin1'] as const)('may encode a token in %s', async (encoding) => {
    const server = await serve('path /a { read() { auth.token.name == "Zoë" } }', { a: 1 });
    const auth = `e30.${Buffer.from('{"sub":"z","name":"Zoë"}', encoding).toString('base64')}.`;
    expect(await server.rest('GET', '/a', undefined, { auth })).toEqual([200, 1]);
  });

  it('may switch function triggers off and on', async () => {
    const server = await serve();
    for (const verb of ['disable', 'enable'])
      expect((await server.http(`/functions/${verb}BackgroundTriggers`, { method: 'PUT' })).status).toBe(200);
  });

  it('find the server by the variable that @firebase/testing reads', () => {
    const command = [process.execPath, '-p', 'process.env.FIREBASE_DATABASE_EMULATOR_ADDRESS'];
    const { stdout, stderr } = scratch().run(['serve', '--port', '0', '--', ...command]);
    expect(stdout.trim()).toBe(/127\.0\.0\.1:\d+/.exec(stderr)[0]);
  });
});

describe('the command', () => {
  it('keeps serving while the rules file is missing, and reloads when it is back', async () => {
    const folder = scratch({ 'rules.bolt': 'path /a { read() { true } }' });
    const server = launch(folder, 'rules.bolt');
    await server.said('Ctrl-C');
    const read = async () => (await fetch(`http://${/127\.0\.0\.1:\d+/.exec(server.output())[0]}/a.json`)).status;
    rmSync(folder.path('rules.bolt'));
    await server.said('Cannot read rules.bolt');
    expect(await read()).toBe(200);
    folder.write('rules.bolt', 'path /b { read() { true } }');
    await server.said('Reloaded');
    expect(await read()).toBe(401);
  }, 60_000);

  it.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)(
    'passes %s to what a quoted script runs, and ends with its status',
    async (signal) => {
      const folder = scratch({
        'suite.js': `process.on('${signal}', () => process.exit(7)); setTimeout(() => {}, 20000); console.log('ready');`,
      });
      const server = launch(folder, '--', `"${process.execPath}" suite.js; echo carried on`);
      await server.said('ready');
      server.child.kill(signal);
      expect(await server.closed).toBe(7);
      expect(server.output()).not.toContain('carried on');
    },
    60_000,
  );
});

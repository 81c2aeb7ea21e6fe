import { request } from 'node:http';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { OPEN, serve } from './support';

const statusOf = (port, headers) =>
  new Promise((resolve) =>
    request({ host: '127.0.0.1', port, path: '/a.json', headers }, (response) =>
      resolve(response.resume().statusCode),
    ).end(),
  );

const opens = (port, headers) =>
  new Promise((resolve) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/.ws`, { headers });
    socket.on('open', () => resolve(true)).on('error', () => resolve(false));
  });

test.each([
  [{}, true],
  [{ Host: 'localhost:9000', Origin: 'http://localhost:5173' }, true],
  [{ Host: '[::1]:9000', Origin: 'https://app.localhost', 'Sec-Fetch-Site': 'cross-site' }, true],
  [{ Host: 'rebound.example' }, false],
  [{ Host: 'localhost.example' }, false],
  [{ Host: 'site.example@localhost' }, false],
  [{ Origin: 'https://site.example' }, false],
  [{ Origin: 'http://127.0.0.1.example' }, false],
  [{ Origin: 'null' }, false],
  [{ 'Sec-Fetch-Site': 'cross-site' }, false],
])('a request with %j is answered: %s', async (headers, isAnswered) => {
  const { port } = await serve();
  expect([await statusOf(port, headers), await opens(port, headers)]).toEqual([isAnswered ? 200 : 403, isAnswered]);
});

test('malformed messages get errors, and the connection goes on', async () => {
  const server = await serve(OPEN, { a: 1 });
  const client = await server.connect();
  for (const text of ['{', '[]', 'null', '{"t":"d","d":{}}']) client.socket.send(text);
  const requests = [
    ['nonsense', {}],
    ['p', null],
    ['p', { p: '/a' }],
    ['p', { p: '/a.b', d: 1 }],
    ['m', { p: '/', d: { a: 1, 'a/b': 2 } }],
    ['q', { p: '/a', q: { l: -1 }, t: 1 }],
    ['gauth', { cred: 'owner', authvar: JSON.parse(`${'{"a":'.repeat(99)}1${'}'.repeat(99)}`) }],
  ];
  for (const [action, body] of requests) expect(await client.status(action, body)).toBe('invalid_request');
  expect([client.complaints.length, await client.get('/a')]).toEqual([4, 1]);
});

test('a write above 16 MB is refused, over a socket and over REST', async () => {
  const server = await serve(OPEN, { a: 1 });
  const client = await server.connect();
  const half = 'x'.repeat(9 * 2 ** 20);
  for (const piece of ['3', '{"t":"d","d":{"r":77,"a":"p","b":{"p":"/a","d":{"x":"', `${half}","y":"`, `${half}"}}}}`])
    client.socket.send(piece);
  expect((await client.replyTo(77)).s).toBe('write_too_big');
  expect((await server.rest('PUT', '/a', { x: half, y: half }))[0]).toBe(413);
  expect(await client.get('/a')).toBe(1);
});

test("a client's text starts no line of the log, and holds no escape", async () => {
  const server = await serve('path /a { read() { auth.uid == "ann" } }');
  await (await server.connect({ uid: 'x\n::error::forged\u001b[2J\u009b' })).get('/a');
  expect(server.log()).toContain('forged');
  expect(server.log()).not.toMatch(/^::error/m);
  expect([...server.log()].filter((character) => '\u001b\u009b'.includes(character))).toEqual([]);
});

test('the coverage page marks conditions, and shows the source as text', async () => {
  const server = await serve('// <script>alert(1)</script>\npath /a { read() { auth == null || auth.uid == "<b>" } }');
  await server.rest('GET', '/a');
  const page = await (await server.http('/.inspect/coverage?ns=db')).text();
  expect(page).toMatch(/title="was never false">auth == null</);
  expect(page).not.toMatch(/<script|<b>/);
});

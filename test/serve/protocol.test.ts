import { expect, test, vi } from 'vitest';
import { compile } from '../../src/index';
import { Client } from '../../src/serve/client';
import { Emulator } from '../../src/serve/emulator';
import { forAll } from '../support/random';
import { OPEN, rulesFrom, serve, tokenFor } from './support';

const OWN = 'path /u/{id} is Number {\n  read() { auth.uid == id }\n  write() { auth.uid == id }\n}';
const OWNER = { Authorization: 'Bearer owner' };

test('a denial says only "Permission denied", and is explained in the log', async () => {
  const server = await serve(OWN);
  const ann = await server.connect({ uid: 'ann' });
  expect(await ann.status('p', { p: '/u/ann', d: 1 })).toBe('ok');
  expect(server.log()).toBe('');
  expect(await ann.ask('p', { p: '/u/bob', d: 1 })).toEqual({ s: 'permission_denied', d: 'Permission denied' });
  expect(server.log()).toContain('rules.bolt:3:13: `auth.uid == id` is false');
});

test('uploading the compiled JSON keeps the Bolt lines, and other rules are noticed', async () => {
  const server = await serve(OWN);
  await server.rest('PUT', '/.settings/rules', compile(OWN).rules, {}, OWNER);
  await server.rest('GET', '/u/ann');
  expect(server.log()).toMatch(/^Denied: read \/u\/ann while signed out\n.*\n {4}rules\.bolt:2:12/);
  await server.rest('PUT', '/.settings/rules', { rules: { '.read': true } }, {}, OWNER);
  expect(server.log()).toContain('differ from rules.bolt at /.read');
  expect(await server.rest('GET', '/u/ann')).toEqual([200, null]);
  expect((await server.rest('GET', '/u/ann', undefined, { ns: 'other' }))[0]).toBe(401);
});

test('each namespace starts with the data, and keeps its changes to itself', async () => {
  const server = await serve(OPEN, { a: 1 });
  await server.rest('PUT', '/a', 2);
  expect([await server.rest('GET', '/a'), await server.rest('GET', '/a', undefined, { ns: 'b' })]).toEqual([
    [200, 2],
    [200, 1],
  ]);
});

test('the owner skips the rules, unless it names a user', async () => {
  const server = await serve(OWN);
  const admin = await server.connect();
  await admin.ask('gauth', { cred: 'owner' });
  expect(await admin.status('p', { p: '/u/bob', d: 'not a number' })).toBe('ok');
  await admin.ask('gauth', { cred: 'owner', authvar: { uid: 'ann' } });
  expect(await admin.status('p', { p: '/u/bob', d: 1 })).toBe('permission_denied');
  expect(await admin.status('auth', { cred: 'owner' })).toBe('invalid_token');
});

test('a listener is cancelled when its user signs out, and hears no more', async () => {
  const server = await serve(OWN);
  const ann = await server.connect({ uid: 'ann' });
  await ann.ask('q', { p: '/u/ann' });
  await ann.ask('unauth', {});
  await server.rest('PUT', '/u/ann', 1, {}, OWNER);
  await ann.settle();
  expect(ann.pushes).toEqual([
    { a: 'd', b: { p: 'u/ann', d: null } },
    { a: 'c', b: { p: 'u/ann' } },
  ]);
});

test('a stale transaction retries, unless its caller cannot read', async () => {
  const server = await serve('path /a { read() { auth != null } write() { true } }', { a: 1 });
  const [ann, guest] = [await server.connect({ uid: 'ann' }), await server.connect()];
  expect(await ann.status('p', { p: '/a', d: 2, h: '' })).toBe('datastale');
  expect(await guest.status('p', { p: '/a', d: 2, h: '' })).toBe('permission_denied');
  // SHA-1 of "number:3ff0000000000000".
  expect(await ann.status('p', { p: '/a', d: 2, h: 'YPVfR2bXt/lcDjiQZ8pOkAd3qkQ=' })).toBe('ok');
});

test('cancelling part of an onDisconnect write leaves the rest', async () => {
  const server = await serve(OPEN, { a: { x: 0, y: 0 } });
  const leaver = await server.connect();
  await leaver.ask('o', { p: '/a', d: { x: 1, y: 1 } });
  await leaver.ask('oc', { p: '/a/x' });
  leaver.socket.close();
  await vi.waitFor(async () => expect(await server.rest('GET', '/a')).toEqual([200, { x: 0, y: 1 }]));
});

test("after any writes, a query's listener shows what a fresh read of it gives", () => {
  const rules = rulesFrom(`${OPEN}\npath /l { index() { ["n", ".value"] } }`);
  forAll(60, (random) => {
    const key = () => random.pick(['a', 'b', 'c', '1', '2', '10', '-1', '01']);
    const plain = () => random.pick([null, false, true, 0, 1, 2.5, '', 'a', 'b']);
    const child = () => random.either(plain, () => ({ n: plain(), m: 1, '.priority': random.pick([null, 1, 'p']) }));
    const shown = new Map();
    const namespace = new Emulator({ rules, data: undefined, log: undefined }).namespace('db');
    const client = new Client(namespace, (_action, { t, d }) => shown.set(t, d));
    const queries = random.times(4, 4, () => {
      const i = random.pick(['n', '.value', '.key', undefined]);
      const bound = () => (i === '.key' ? key() : i ? plain() : random.pick([null, 1, 'p']));
      return {
        ...(i && { i }),
        ...(random.chance(0.4) && { sp: bound(), sin: random.chance(0.5) }),
        ...(random.chance(0.4) && { ep: bound(), ein: random.chance(0.5) }),
        l: 1 + random.below(5),
        vf: random.pick(['l', 'r']),
      };
    });
    for (const [t, q] of queries.entries()) client.request('q', { p: '/l', q, t });
    for (let step = 0; step < 25; step++) {
      random.either(
        () => client.request('p', { p: `/l/${key()}`, d: child() }),
        () => client.request('p', { p: `/l/${key()}/n`, d: plain() }),
        () => client.request('p', { p: `/l/${key()}/.priority`, d: random.pick([null, 0, 'q']) }),
        () => client.request('m', { p: '/l', d: { [key()]: child(), [key()]: child() } }),
      );
      expect(queries.map((_, t) => shown.get(t))).toEqual(
        queries.map((q) => client.request('g', { p: '/l', q }).payload),
      );
    }
  });
});

test('queries sort integer keys first, and values by kind', async () => {
  const data = { l: { b: true, 10: 'a', 9: 7, a: { x: 1 }, c: false } };
  const client = await (await serve(`${OPEN}\npath /l { index() { ".value" } }`, data)).connect();
  expect(await client.get('/l', { i: '.key', l: 1, vf: 'l' })).toEqual({ 9: 7 });
  expect(await client.get('/l', { i: '.value', l: 2, vf: 'l' })).toEqual({ c: false, b: true });
  expect(await client.get('/l', { i: '.value', sp: 7, sn: '[MAX_NAME]', sin: false })).toEqual({
    10: 'a',
    a: { x: 1 },
  });
  expect(await client.get('/l', { i: 'x', l: 1, vf: 'l' })).toMatch(/^Index not defined, add "\.indexOn": "x"/);
});

test('REST writes as the user of its token, and only on a matching ETag', async () => {
  const server = await serve(OWN);
  const auth = tokenFor('ann');
  expect(await server.rest('PUT', '/u/ann', 1, { auth }, { 'if-match': 'null_etag' })).toEqual([200, 1]);
  expect(await server.rest('PUT', '/u/ann', 2, { auth }, { 'if-match': 'null_etag' })).toEqual([412, 1]);
  expect(await server.rest('PATCH', '/u', { ann: { '.sv': { increment: 2 } } }, { auth })).toEqual([200, { ann: 3 }]);
  expect(await server.rest('PUT', '/u/bob', 1, { auth })).toEqual([401, { error: 'Permission denied' }]);
});

test('the keys of POST sort in the order of their making', async () => {
  const server = await serve();
  const keys = [];
  for (let n = 0; n < 20; n++) keys.push((await server.rest('POST', '/l', n))[1].name);
  expect([...new Set(keys)].sort()).toEqual(keys);
});

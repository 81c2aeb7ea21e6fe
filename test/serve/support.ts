import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { compileProgram } from '../../src/generate/compile-program';
import { Emulator } from '../../src/serve/emulator';
import { listen } from '../../src/serve/sockets';
import { ValueReader } from '../../src/simulate/input';

export const OPEN = 'path / { read() { true } write() { true } }';

export const tokenFor = (uid, claims = {}) =>
  `e30.${Buffer.from(JSON.stringify({ iat: 0, sub: uid, ...claims })).toString('base64url')}.`;

export const rulesFrom = (source) => compileProgram([{ name: 'rules.bolt', content: source }], { read() {} }).rules;

/** A client that speaks the protocol by hand. `pushes` holds what the server sent unasked. */
export async function connect(port, { uid = undefined, ns = 'db', host = '127.0.0.1' } = {}) {
  const socket = new WebSocket(`ws://${host}:${port}/.ws?v=5&ns=${ns}`);
  onTestFinished(() => socket.terminate());
  const waiting = new Map();
  const client = {
    socket,
    pushes: [],
    complaints: [],
    count: 0,
    replyTo: (number) => new Promise((resolve) => waiting.set(number, resolve)),
    ask(a, b) {
      socket.send(JSON.stringify({ t: 'd', d: { r: ++client.count, a, b } }));
      return client.replyTo(client.count);
    },
    status: async (a, b) => (await client.ask(a, b)).s,
    get: async (p, q = {}) => (await client.ask('g', { p, q })).d,
    /** Replies keep their order, so after this one everything earlier has come. */
    settle: () => client.ask('s', {}),
  };
  socket.on('message', (text) => {
    const { t, d } = JSON.parse(text);
    if (t === 'd' && d.r) waiting.get(d.r)(d.b);
    else if (t === 'd') client.pushes.push(d);
    else if (d.t === 'e') client.complaints.push(d.d);
  });
  await new Promise((resolve, reject) => socket.once('open', resolve).once('error', reject));
  if (uid) await client.ask('auth', { cred: tokenFor(uid) });
  return client;
}

export async function serve(source = OPEN, data = null) {
  const lines = [];
  const emulator = new Emulator({
    rules: rulesFrom(source),
    data: new ValueReader(0, undefined).read(data, []),
    log: (text) => lines.push(text),
  });
  const { port, close } = await listen(emulator, 0);
  onTestFinished(close);
  const http = (path, options = {}) => fetch(`http://127.0.0.1:${port}${path}`, options);
  return {
    port,
    emulator,
    http,
    log: () => lines.join(''),
    connect: (options?) => connect(port, options),
    async rest(method, path, body?, parameters = {}, headers = {}) {
      const search = new URLSearchParams({ ns: 'db', ...parameters });
      const response = await http(`${path}.json?${search}`, { method, headers, body: JSON.stringify(body) });
      return [response.status, await response.json()];
    },
  };
}

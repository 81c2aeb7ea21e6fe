// Measures `serve` through its sockets. It is a program of its own, since it waits: it prints its rows as JSON.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { join } = require('node:path');
const WebSocket = require('ws');
const { env, median, node } = require('./measure.cjs');

const PROJECT = join(__dirname, '../..');
const [CLIENTS, WRITES_EACH, CROWDS] = [20, 500, 5];

async function withServer(rules, use) {
  const probe = ['--expose-gc', '-r', join(__dirname, 'live-memory.cjs')];
  const args = [...probe, join(PROJECT, 'bin/rules-compile.js'), 'serve', ...rules, '--port', '0'];
  const server = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
  const ended = once(server, 'exit');
  try {
    const host = await new Promise((resolve, reject) => {
      let printed = '';
      server.stderr.on('data', (text) => {
        printed += text;
        const found = /(127\.0\.0\.1:\d+)\D/.exec(printed);
        if (found) resolve(found[1]);
      });
      ended.then(() => reject(new Error(`The server stopped:\n${printed}`)));
    });
    const memory = async () => {
      server.send('measure');
      return (await once(server, 'message'))[0];
    };
    return await use(host, memory);
  } finally {
    server.kill();
    await ended;
  }
}

/** The least of Firebase's protocol: numbered requests, and the pushes that listeners get. */
async function connect(host, namespace, onPush) {
  const socket = new WebSocket(`ws://${host}/.ws?v=5&ns=${namespace}`);
  const waiting = new Map();
  let sent = 0;
  socket.on('message', (text) => {
    const { t: type, d: message } = JSON.parse(text);
    if (type !== 'd') return;
    if (message.r === undefined) onPush?.(message.b);
    else waiting.get(message.r)(message.b);
    waiting.delete(message.r);
  });
  await once(socket, 'open');
  return {
    async ask(action, body) {
      socket.send(JSON.stringify({ t: 'd', d: { r: ++sent, a: action, b: body } }));
      const { s: status, d: payload } = await new Promise((resolve) => waiting.set(sent, resolve));
      if (status !== 'ok') throw new Error(`The server answered ${status}: ${payload}`);
      return payload;
    },
    close() {
      socket.close();
      return once(socket, 'close');
    },
  };
}

async function startUp() {
  const [ours, bare] = [[], []];
  for (let round = 0; round < 11; round++) {
    bare.push(node(['-e', '']).time);
    const start = performance.now();
    await withServer([join(PROJECT, 'samples/blog.bolt')], async (host) => {
      const client = await connect(host, 'start');
      await client.ask('g', { p: '/posts', q: {} });
      ours.push(performance.now() - start);
      await client.close();
    });
  }
  const extra = (median(ours) - median(bare)) / 1000;
  return {
    work: 'Start to first answer',
    time: `${median(ours).toFixed(0)} ms`,
    result: `${extra.toFixed(2)} s more than bare Node`,
    target: 'at most 0.3 s more',
    holds: extra <= 0.3,
  };
}

/** Gives a function that times one write, which moves a child to the top of a watched list of `size`. */
async function watchedList(host, size) {
  let pushes = 0;
  const client = await connect(host, `list${size}`, () => pushes++);
  const children = Object.fromEntries(Array.from({ length: size }, (_, score) => [`k${score}`, { score }]));
  await client.ask('p', { p: '/list', d: children });
  await client.ask('q', { p: '/list', q: { i: 'score', l: 10, vf: 'r' }, t: 1, h: '' });
  return async (round) => {
    const [pushesBefore, start] = [pushes, performance.now()];
    await client.ask('p', { p: `/list/k${(round * 37) % size}`, d: { score: size + round } });
    if (pushes === pushesBefore) throw new Error('The listener was not told of a write.');
    return performance.now() - start;
  };
}

async function limitedListener(host) {
  const [writeToFew, writeToMany] = [await watchedList(host, 100), await watchedList(host, 10_000)];
  const rounds = [];
  for (let round = 0; round < 2000; round++) rounds.push([await writeToFew(round), await writeToMany(round)]);
  const [few, many] = [0, 1].map((side) => median(rounds.map((times) => times[side])));
  return {
    work: 'A write under a limited listener, 10,000 children',
    time: `${many.toFixed(2)} ms`,
    result: `${(many / few).toFixed(2)}x the cost with 100`,
    target: 'at most 3x',
    holds: many / few <= 3,
  };
}

/** Every client writes without waiting, and listens to all. A fault is a write that one of them saw wrongly. */
async function crowd(host) {
  const logs = Array.from({ length: CLIENTS }, () => []);
  const clients = await Promise.all(
    logs.map((log) => connect(host, 'crowd', ({ d: data }) => log.push(...Object.values(data ?? {})))),
  );
  await Promise.all(clients.map((client) => client.ask('q', { p: '/log', h: '' })));
  const start = performance.now();
  const writeAll = (client, writer) =>
    Array.from({ length: WRITES_EACH }, (_, step) =>
      client.ask('p', { p: `/log/w${writer}-${step}`, d: writer * WRITES_EACH + step }),
    );
  await Promise.all(clients.flatMap(writeAll));
  // Answers keep their order, so after this one a client has had all its pushes.
  await Promise.all(clients.map((client) => client.ask('g', { p: '/nothing', q: {} })));
  const time = performance.now() - start;

  const total = CLIENTS * WRITES_EACH;
  let faults = total - Object.keys(await clients[0].ask('g', { p: '/log', q: {} })).length;
  for (const log of logs) {
    const steps = new Array(CLIENTS).fill(0);
    const isInTurn = (id, place) => id % WRITES_EACH === steps[Math.floor(id / WRITES_EACH)]++ && id === logs[0][place];
    faults += Math.max(total, log.length) - log.filter(isInTurn).length;
  }
  await clients[0].ask('p', { p: '/log', d: null });
  await Promise.all(clients.map((client) => client.close()));
  return { time, faults };
}

async function crowds(host, memory) {
  const runs = [];
  for (let run = 0; run < CROWDS; run++) runs.push({ ...(await crowd(host)), memory: await memory() });
  const faults = runs.reduce((sum, run) => sum + run.faults, 0);
  const [first, last] = [runs[0].memory, runs.at(-1).memory];
  return [
    {
      work: '10,000 writes from 20 listening clients',
      time: `${(median(runs.map(({ time }) => time)) / 1000).toFixed(1)} s`,
      result: `${faults} lost or out of order`,
      target: 'none',
      holds: faults === 0,
    },
    {
      work: 'Memory after they leave',
      time: '',
      result: `${first.toFixed(1)} MB, and ${last.toFixed(1)} MB after ${CROWDS} such runs`,
      target: 'at most 1 MB more',
      holds: last - first <= 1,
    },
  ];
}

async function main() {
  const rows = [await startUp(), await withServer([], limitedListener), ...(await withServer([], crowds))];
  console.log(JSON.stringify(rows));
}

main();

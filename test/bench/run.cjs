// Measures this compiler and its peers in turn, and says whether each target holds. docs/performance.md has the method.

const { spawnSync } = require('node:child_process');
const { cpus } = require('node:os');
const { join } = require('node:path');
const { compile } = require('rules-compile');
const { nested, program, programWithoutRepeats } = require('./inputs.cjs');

const OURS = [join(__dirname, '../../bin/rules-compile.js')];
const PEER = [require.resolve('firebase-bolt/bin/firebase-bolt')];
const BARE = ['-e', '0'];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
const mb = (value) => `${value.toFixed(0)} MB`;
const times = (value) => `${value.toFixed(2)}x`;
const perSecond = (value) => `${Math.round(value).toLocaleString('en-US')}/s`;

function node(args, input = '') {
  const start = performance.now();
  const result = spawnSync(process.execPath, args, {
    input,
    maxBuffer: 2 ** 30,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  const time = performance.now() - start;
  if (result.status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${result.stderr}`);
  return { time, output: result.stdout, extra: result.output[3] };
}

/** The median time of each command. They take turns, so that a busy moment costs all of them alike. */
function timesOf(rounds, commands) {
  const samples = Array.from({ length: rounds }, () => commands.map(([args, input]) => node(args, input).time));
  return commands.map((_, position) => median(samples.map((round) => round[position])));
}

const memoryOf = (args, input) =>
  median([1, 2, 3].map(() => Number(node(['-r', join(__dirname, 'peak-memory.cjs'), ...args], input).extra) / 1024));
const writeRate = (library, siblings) =>
  Number(node([join(__dirname, 'writes.cjs'), library, String(siblings)]).output);

function ruleLength(args, input) {
  const sum = (value) =>
    typeof value === 'string' ? value.length : Object.values(value).reduce((total, inner) => total + sum(inner), 0);
  return sum(JSON.parse(node(args, input).output));
}

function compileTime(source) {
  const once = () => {
    const start = performance.now();
    if (!compile(source).rules) throw new Error('The benchmark program does not compile.');
    return performance.now() - start;
  };
  return median(Array.from({ length: 9 }, once));
}

function row(work, ours, peer, result, target, holds) {
  console.log(`| ${[work, ours, peer, result, target, holds === undefined ? '' : holds ? 'yes' : 'NO'].join(' | ')} |`);
  if (holds === false) process.exitCode = 1;
}

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}\n`);
console.log('| Work | rules-compile | Peer | Result | Target | Holds |\n|---|---|---|---|---|---|');

const [small, large, huge] = [10, 1000, 10_000].map(program);
const [bare, oursSmall, peerSmall] = timesOf(61, [[BARE], [OURS, small], [PEER, small]]);
row(
  'Command, 165 lines',
  ms(oursSmall),
  ms(peerSmall),
  `${times(oursSmall / bare)} bare Node's ${ms(bare)}`,
  'at most 1.35x',
  oursSmall / bare <= 1.35,
);

const [oursLarge, peerLarge] = timesOf(21, [
  [OURS, large],
  [PEER, large],
]);
row(
  'Command, 16,005 lines',
  ms(oursLarge),
  ms(peerLarge),
  `${times(peerLarge / oursLarge)} as fast`,
  'at least 3x',
  peerLarge / oursLarge >= 3,
);
const [bareMemory, oursMemory, peerMemory, hugeMemory] = [
  memoryOf(BARE),
  memoryOf(OURS, large),
  memoryOf(PEER, large),
  memoryOf(OURS, huge),
];
row(
  'Its peak memory',
  mb(oursMemory),
  mb(peerMemory),
  times(oursMemory / peerMemory),
  'below 1x',
  oursMemory < peerMemory,
);

const varied = programWithoutRepeats(1000);
const [oursVaried, peerVaried] = timesOf(5, [
  [OURS, varied],
  [PEER, varied],
]);
row(
  'Command, 16,005 lines, no rule repeated',
  ms(oursVaried),
  ms(peerVaried),
  `${times(peerVaried / oursVaried)} as fast`,
  'none',
);

const [oursHuge] = timesOf(3, [[OURS, huge]]);
const [timeGrowth, memoryGrowth] = [
  (oursHuge - bare) / (oursLarge - bare),
  (hugeMemory - bareMemory) / (oursMemory - bareMemory),
];
row('Command, 160,005 lines', ms(oursHuge), '', `${times(timeGrowth)} the time`, 'at most 11x', timeGrowth <= 11);
row('Its peak memory', mb(hugeMemory), '', `${times(memoryGrowth)} the memory`, 'at most 11x', memoryGrowth <= 11);

const [oursNested, peerNested] = timesOf(1, [
  [OURS, nested(10)],
  [PEER, nested(10)],
]);
const depthGrowth = compileTime(nested(100, 500)) / compileTime(nested(10, 500));
row(
  'Parentheses 10 deep',
  ms(oursNested),
  ms(peerNested),
  `${times(depthGrowth)} the time at 100 deep`,
  'at most 11x',
  depthGrowth <= 11,
);

const [oursFew, peerFew, oursMany, peerMany] = [10, 100_000].flatMap((siblings) => [
  writeRate('rules-compile', siblings),
  writeRate('targaryen', siblings),
]);
row(
  'Simulated write, 10 siblings',
  perSecond(oursFew),
  perSecond(peerFew),
  `${times(oursFew / peerFew)} as many`,
  'at least 10x',
  oursFew / peerFew >= 10,
);
row(
  'The same, 100,000 siblings',
  perSecond(oursMany),
  perSecond(peerMany),
  `${times(oursFew / oursMany)} the cost with 10`,
  'at most 2x',
  oursFew / oursMany <= 2,
);

const [oursText, peerText] = [OURS, PEER].map((args) => ruleLength(args, small));
row(
  'Rule text, 165 lines',
  `${oursText} characters`,
  `${peerText} characters`,
  times(oursText / peerText),
  'at most 0.96x',
  oursText / peerText <= 0.96,
);

// Measures this compiler beside its peers, and says whether each target holds. docs/performance.md has the method.
// `npm run bench -- compile` runs one section alone.

const { cpus } = require('node:os');
const { join } = require('node:path');
const { compile } = require('rules-compile');
const { checkRows } = require('./check.cjs');
const { diffRows } = require('./diff.cjs');
const { nested, program } = require('./inputs.cjs');
const { costOf, median, node, timesOf } = require('./measure.cjs');
const { modelRows } = require('./model.cjs');

const OURS = [join(__dirname, '../../bin/rules-compile.js')];
const PEER = [require.resolve('firebase-bolt/bin/firebase-bolt')];

const ms = (value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
const mb = (value) => `${value.toFixed(0)} MB`;
const perSecond = (value) => `${Math.round(value).toLocaleString('en-US')}/s`;
const linesOf = (source) => `${source.match(/\n/g).length.toLocaleString('en-US')} lines`;

const atLeast = (bound) => ({ text: `at least ${bound}x`, holds: (ratio) => ratio >= bound });
const atMost = (bound) => ({ text: `at most ${bound}x`, holds: (ratio) => ratio <= bound });

function printRow(cells, holds) {
  console.log(`| ${[...cells, holds ? 'yes' : 'NO'].join(' | ')} |`);
  if (!holds) process.exitCode = 1;
}

function row(work, ours, peer, ratio, meaning, target) {
  printRow([work, ours, peer, `${ratio.toFixed(2)}x ${meaning}`, target.text], target.holds(ratio));
}

function printPeerless(rows) {
  for (const { work, time, result, target, holds } of rows) printRow([work, time, '', result, target], holds);
}

function wholeCommand() {
  const [small, medium, large, huge] = [2, 76, 1000, 10_000].map(program);
  for (const [source, rounds] of [
    [small, 41],
    [medium, 21],
    [large, 7],
  ]) {
    const [ours, peer] = timesOf(rounds, source, [OURS, PEER]);
    const work = `Command, ${Math.round(source.length / 1024)} KB, ${linesOf(source)}`;
    row(work, ms(ours), ms(peer), peer / ours, 'as fast', atLeast(1.2));
  }
  const [ours, peer, tenfold] = [costOf(3, large, OURS), costOf(3, large, PEER), costOf(3, huge, OURS)];
  row('Its peak memory', mb(ours.memory), mb(peer.memory), ours.memory / peer.memory, 'as much', atMost(1));
  row(`Command, ${linesOf(huge)}`, ms(tenfold.time), '', tenfold.time / ours.time, 'the time', atMost(11));
  row('Its peak memory', mb(tenfold.memory), '', tenfold.memory / ours.memory, 'the memory', atMost(11));
}

function compileTime(source) {
  const once = () => {
    const start = performance.now();
    if (!compile(source).rules) throw new Error('The benchmark program does not compile.');
    return performance.now() - start;
  };
  return median(Array.from({ length: 9 }, once));
}

function nesting() {
  const [ours, peer] = timesOf(1, nested(10), [OURS, PEER]);
  const growth = compileTime(nested(100, 500)) / compileTime(nested(10, 500));
  row('Parentheses 10 deep', ms(ours), ms(peer), growth, 'the time at 100 deep', atMost(11));
}

function simulatedWrites() {
  const rate = (library, siblings) => Number(node([join(__dirname, 'writes.cjs'), library, String(siblings)]).output);
  const [few, peerFew, many, peerMany] = [10, 100_000].flatMap((siblings) => [
    rate('rules-compile', siblings),
    rate('targaryen', siblings),
  ]);
  row('Simulated write, 10 siblings', perSecond(few), perSecond(peerFew), few / peerFew, 'as many', atLeast(10));
  row('The same, 100,000 siblings', perSecond(many), perSecond(peerMany), few / many, 'the cost with 10', atMost(2));
}

function ruleText() {
  const lengthOf = (value) =>
    typeof value === 'string' ? value.length : Object.values(value).reduce((sum, inner) => sum + lengthOf(inner), 0);
  const source = program(10);
  const [ours, peer] = [OURS, PEER].map((args) => lengthOf(JSON.parse(node(args, source).output)));
  row(
    `Rule text, ${linesOf(source)}`,
    `${ours} characters`,
    `${peer} characters`,
    ours / peer,
    'as long',
    atMost(0.96),
  );
}

const SECTIONS = new Map([
  ['compile', wholeCommand],
  ['nesting', nesting],
  ['simulate', simulatedWrites],
  ['output', ruleText],
  ['diff', () => printPeerless(diffRows(OURS, PEER))],
  ['model', () => printPeerless(modelRows())],
  ['check', () => printPeerless(checkRows(OURS))],
  ['serve', () => printPeerless(JSON.parse(node([join(__dirname, 'serve.cjs')]).output))],
]);

const names = process.argv.length > 2 ? process.argv.slice(2) : [...SECTIONS.keys()];
const unknown = names.find((name) => !SECTIONS.has(name));
if (unknown !== undefined) {
  console.error(`There is no section \`${unknown}\`. Choose from ${[...SECTIONS.keys()].join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}\n`);
console.log('| Work | rules-compile | Peer | Result | Target | Holds |\n|---|---|---|---|---|---|');
for (const name of names) SECTIONS.get(name)();

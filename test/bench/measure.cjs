// Times and weighs whole Node processes.

const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

// With this set, Node reads certificates at every start, which hides the difference between two commands.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function node(args, input = '', statuses = [0]) {
  const options = { input, env, maxBuffer: 2 ** 30, stdio: ['pipe', 'pipe', 'pipe', 'pipe'] };
  const start = performance.now();
  const result = spawnSync(process.execPath, args, options);
  const time = performance.now() - start;
  if (!statuses.includes(result.status)) throw new Error(`node ${args.join(' ')} failed:\n${result.stderr}`);
  return { time, output: result.stdout, extra: result.output[3] };
}

/** The median milliseconds of each command. They take turns, so that a busy moment costs all of them alike. */
function timesOf(rounds, input, commands) {
  const samples = Array.from({ length: rounds }, () => commands.map((args) => node(args, input).time));
  return commands.map((_, position) => median(samples.map((round) => round[position])));
}

/** The median peak of resident megabytes, and the median time of the same runs. */
function costOf(rounds, input, args) {
  const runs = Array.from({ length: rounds }, () => node(['-r', join(__dirname, 'peak-memory.cjs'), ...args], input));
  return { memory: median(runs.map(({ extra }) => Number(extra) / 1024)), time: median(runs.map(({ time }) => time)) };
}

module.exports = { costOf, env, median, node, timesOf };

// Times the access model alone: the ways in for every place and action, each time in a new process.

const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { exploding, game, program } = require('./inputs.cjs');
const { median, node } = require('./measure.cjs');

const SAMPLES = ['blog.json', 'chat/chat.json', 'usernames.json'];

exports.modelRows = function* modelRows() {
  const folder = mkdtempSync(join(tmpdir(), 'model-'));
  const outfile = join(folder, 'model-time.cjs');
  const entryPoints = [join(__dirname, 'model-time.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
  const timeOf = (name, rules) => median(Array.from({ length: 5 }, () => Number(node([outfile, name], rules).output)));
  const row = (work, time, most) => ({
    work: `Model, ${work}`,
    time: `${time.toFixed(0)} ms`,
    result: '',
    target: `at most ${most} ms`,
    holds: time <= most,
  });
  try {
    const samples = SAMPLES.map((name) => timeOf(name, readFileSync(join(__dirname, '../../samples', name))));
    yield row('the median sample', median(samples), 50);
    const games = game(20);
    yield row(`${Math.round(games.length / 1024)} KB of long JSON rules`, timeOf('game.json', games), 3000);
    yield row('a rule with 2^40 alternatives', timeOf('exploding.json', exploding(40)), 3000);
    const [few, many] = [100, 1000].map((collections) => timeOf('shelves.bolt', program(collections)));
    const result = `${(many / few).toFixed(1)}x the time of 100`;
    yield { ...row('1,000 collections', many), result, target: 'at most 11x', holds: many / few <= 11 };
  } finally {
    rmSync(folder, { recursive: true });
  }
};

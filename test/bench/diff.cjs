// Times `diff` as a whole command, and counts what it decides.

const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { buildSync } = require('esbuild');
const { database } = require('rules-compile');
const { program } = require('./inputs.cjs');
const { median, node } = require('./measure.cjs');

const SAMPLES = ['blog', 'chat/chat', 'usernames'].map((name) => join(__dirname, '../../samples', name));
const CHANGES_PER_FILE = 5;

const seconds = (time) => `${(time / 1000).toFixed(1)} s`;
const slowest = (runs) => Math.max(...runs.map(({ time }) => time));
const times = (runs) => `median ${seconds(median(runs.map(({ time }) => time)))}, slowest ${seconds(slowest(runs))}`;

/** The tests' helpers are TypeScript, which Node 20 cannot load. */
function supportModule(name, folder) {
  const outfile = join(folder, `${name}.cjs`);
  buildSync({ entryPoints: [join(__dirname, '../support', name)], bundle: true, platform: 'node', outfile });
  return require(outfile);
}

function isAllowed(rules, { data, now, steps: [{ auth, operation, path, query, value = null }] }) {
  const caller = database(JSON.parse(rules), data, now).as(auth);
  return (operation === 'read' ? caller.read(path, { query }) : caller[operation](path, value)).allowed;
}

function isValid(rules) {
  try {
    return Boolean(database(JSON.parse(rules)));
  } catch {
    return false;
  }
}

function* rowsIn(folder, ours, peer) {
  const diff = (before, after) => {
    const file = join(folder, after.startsWith('{') ? 'new.json' : 'new.bolt');
    writeFileSync(file, after);
    const { time, output } = node([...ours, 'diff', '-', file, '--format', 'json'], before, [0, 1]);
    return { time, before, after, ...JSON.parse(output) };
  };
  const sources = [1, 10, 76].map(program);
  const printed = sources.map((source) => String(node(peer, source).output));
  const migrations = sources.map((source, position) => diff(printed[position], source));
  const proved = migrations.filter(({ verdict }) => verdict === 'same').length;
  yield {
    work: "Against firebase-bolt's output",
    time: times(migrations),
    result: `${proved} of ${migrations.length} proved`,
    target: 'all, none over 10 s',
    holds: proved === migrations.length && slowest(migrations) <= 10_000,
  };

  const { changeOneToken } = supportModule('mutate', folder);
  const random = new (supportModule('random', folder).Random)(1);
  const changesTo = (rules) => {
    const changed = new Set();
    while (changed.size < CHANGES_PER_FILE) {
      const text = changeOneToken(random, rules);
      if (isValid(text)) changed.add(text);
    }
    return [...changed].map((text) => diff(rules, text));
  };
  const ofSamples = SAMPLES.flatMap((sample) => changesTo(readFileSync(`${sample}.json`, 'utf8')));
  const runs = [...ofSamples, ...changesTo(printed[0])];
  const decided = runs.filter(({ undecided }) => undecided.length === 0).length;
  const replays = runs.flatMap(({ before, after, changes }) =>
    changes.map(({ example, change }) => {
      const isGain = change === 'gained';
      return isAllowed(after, example) === isGain && isAllowed(before, example) !== isGain;
    }),
  );
  yield {
    work: 'One-token changes',
    time: times(runs),
    result: `${decided} of ${runs.length} decided, ${replays.filter(Boolean).length} of ${replays.length} examples replay`,
    target: '98% decided, all replay',
    holds: decided >= 0.98 * runs.length && replays.every(Boolean),
  };
  yield {
    work: 'Those in the samples',
    time: times(ofSamples),
    result: '',
    target: 'none over 2 s',
    holds: slowest(ofSamples) <= 2000,
  };

  const large = program(1000);
  const { time, changes } = diff(large, large.replace('isCaller(user500) || isStaff()', 'isSignedIn()'));
  yield {
    work: 'One changed rule among 1,000 collections',
    time: seconds(time),
    result: `${changes.length} found`,
    target: 'found in 15 s',
    holds: changes.length === 1 && time <= 15_000,
  };
}

exports.diffRows = (ours, peer) => {
  const folder = mkdtempSync(join(tmpdir(), 'rules-compile-bench-'));
  try {
    return [...rowsIn(folder, ours, peer)];
  } finally {
    rmSync(folder, { recursive: true });
  }
};

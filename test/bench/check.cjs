// Times `check` as a whole command.

const { join } = require('node:path');
const { program } = require('./inputs.cjs');
const { median, node } = require('./measure.cjs');

const SAMPLES = ['blog.bolt', 'chat/chat.bolt', 'usernames.bolt'];
const LARGE_BYTES = 200 * 1024;

exports.checkRows = function* checkRows(ours) {
  const row = (work, args, input, rounds, seconds) => {
    const runs = Array.from({ length: rounds }, () => node([...ours, 'check', '--format', 'json', ...args], input));
    const time = median(runs.map((run) => run.time)) / 1000;
    const result = `${JSON.parse(runs[0].output).length} findings`;
    return { work, time: `${time.toFixed(1)} s`, result, target: `at most ${seconds} s`, holds: time <= seconds };
  };
  for (const sample of SAMPLES) yield row(`Check ${sample}`, [join(__dirname, '../../samples', sample)], '', 3, 2);
  let collections = 1;
  while (program(collections).length < LARGE_BYTES) collections++;
  yield row(`Check 200 KB, ${collections} collections`, [], program(collections), 1, 30);
};

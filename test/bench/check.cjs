// Times `check` as a whole command.

const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { program } = require('./inputs.cjs');
const { median, node } = require('./measure.cjs');

const SAMPLES = ['blog.bolt', 'chat/chat.bolt', 'usernames.bolt'];
const LARGE_BYTES = 200 * 1024;
const HOLES = 10;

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
  yield repairRow(ours);
};

/** Each run gets the file as it was before any repair. */
function repairRow(ours) {
  const folder = mkdtempSync(join(tmpdir(), 'rules-compile-bench-'));
  const file = join(folder, 'rules.bolt');
  const collection = (n) => `path /list${n}/{id} is { owner${n}: String, text: String } {
    read() { auth != null && this.owner${n} == auth.uid }
    write() { auth != null && this.owner${n} == auth.uid }
  }`;
  const times = [1, 2, 3].map(() => {
    writeFileSync(file, Array.from({ length: HOLES }, (_, n) => collection(n)).join('\n'));
    return node([...ours, 'check', '--fix', file], '').time;
  });
  const left = JSON.parse(node([...ours, 'check', '--format', 'json', file], '').output).length;
  rmSync(folder, { recursive: true });
  const time = `${(median(times) / 1000).toFixed(1)} s`;
  return { work: `Repair ${HOLES} takeovers`, time, result: `${left} left`, target: 'none left', holds: left === 0 };
}

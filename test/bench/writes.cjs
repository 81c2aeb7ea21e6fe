// Prints simulated writes a second: node writes.cjs LIBRARY SIBLINGS. A process of its own keeps the heaps apart.

const { generate } = require('rules-compile');
const { NOW, book, program, shelfOf } = require('./inputs.cjs');

const [library, siblings] = process.argv.slice(2);
const caller = require(library)
  .database(generate(program(10)), shelfOf(Number(siblings)), NOW)
  .as({ uid: 'ann' });
const value = book();

function rate(milliseconds) {
  const start = performance.now();
  let writes = 0;
  for (let batch = 1; performance.now() - start < milliseconds; batch = Math.min(2 * batch, 1000)) {
    for (let left = batch; left > 0; left--, writes++) {
      if (!caller.write(`/s0/ann/new${writes % 100}`, value, { now: NOW }).allowed)
        throw new Error('The write was denied.');
    }
  }
  return (1000 * writes) / (performance.now() - start);
}

rate(500);
console.log(rate(1500));

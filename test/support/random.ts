import fc from 'fast-check';

/** Choices drawn from one seed, so that a failure names the case that reproduces it. */
export class Random {
  constructor(private state: number) {}

  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.next() * limit);
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Calls one of the functions. */
  either(...makers) {
    return this.pick(makers)();
  }

  some(items, probability = 0.5) {
    return items.filter(() => this.chance(probability));
  }

  times(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, position) => make(position));
  }
}

/** Runs `property` on seeded cases. `RUNS=20 npm test` runs twenty times as many. */
export function forAll(runs, property) {
  const seeds = fc.noBias(fc.noShrink(fc.integer()));
  fc.assert(
    fc.property(seeds, (seed) => void property(new Random(seed))),
    { seed: Number(process.env.SEED ?? 1), numRuns: runs * Number(process.env.RUNS ?? 1), includeErrorInReport: true },
  );
}

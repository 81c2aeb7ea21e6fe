// `COMPILER=path/to/dist/index.js` puts another build of the compiler to this test.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index';
import { forAll } from '../support/random';
import { OPEN } from './access';
import { program } from './generator/programs';
import { requests } from './generator/requests';
import { Model } from './model';

const { compile } = process.env.COMPILER ? createRequire(import.meta.url)(resolve(process.env.COMPILER)) : library;

/** What a generated program may be refused for. */
const REFUSALS = [
  'ambiguous-union',
  'ambiguous-method',
  // A method under a computed key of a narrowed map.
  'unknown-member',
  // Another member of a union has a map under the same key.
  'invalid-readonly',
];

test('the compiled rules decide as the reference model does', () => {
  const counts = new Map();
  const count = (name) => counts.set(name, (counts.get(name) ?? 0) + 1);
  const share = (name, ...others) =>
    (counts.get(name) ?? 0) / [name, ...others].reduce((sum, one) => sum + (counts.get(one) ?? 0), 0);

  forAll(150, (random) => {
    const source = program(random);
    const { rules, diagnostics } = compile(source);
    const errors = diagnostics.filter(({ severity, code }) => severity === 'error' && !REFUSALS.includes(code));
    expect(errors, source).toEqual([]);
    count(rules ? 'compiled' : 'refused');
    if (!rules) return;
    const model = new Model(source);
    const empty = library.database(JSON.stringify(rules));
    for (const request of requests(random, model, 50)) {
      const { op, path, value, auth, data, now } = request;
      const expected = model.decide(request);
      count(expected === OPEN ? 'open' : 'settled');
      if (expected === OPEN) continue;
      count(`${op} ${expected}`);
      if (empty.with({ data, auth, now })[op](path, value).allowed !== expected)
        expect.fail(`Only the ${expected ? 'model allows' : 'rules allow'} ${JSON.stringify(request)}\n\n${source}`);
    }
  });

  expect(share('compiled', 'refused')).toBeGreaterThan(0.7);
  expect(share('settled', 'open')).toBeGreaterThan(0.9);
  for (const op of ['read', 'write', 'update']) {
    expect(share(`${op} true`, `${op} false`), op).toBeGreaterThan(0.15);
    expect(share(`${op} false`, `${op} true`), op).toBeGreaterThan(0.15);
  }
});

import { expect, test } from 'vitest';
import { compile, database } from '../../src/index';
import { forAll } from '../support/random';
import { after, childWrite, type } from '../support/types';

test('the rules accept a value exactly when its type does, for whole writes and for writes to one child', () => {
  const seen = { 'whole true': 0, 'whole false': 0, 'child true': 0, 'child false': 0 };
  forAll(500, (random) => {
    const declarations = [];
    const { text, accepts, sample } = type(random, 3, declarations);
    const source = `${declarations.join('\n')}\npath /v is ${text} { write() { true } }`;
    const { rules, diagnostics } = compile(source);
    // Members that differ inside a map are beyond rules.
    expect(
      diagnostics.filter(({ code }) => code !== 'ambiguous-union'),
      source,
    ).toEqual([]);
    if (!rules) return;
    const empty = database(rules);
    const check = (kind, allowed, value, request) => {
      const expected = value === null || Boolean(accepts(value));
      expect(allowed, `${source}\n${JSON.stringify(request)}`).toBe(expected);
      seen[`${kind} ${expected}`]++;
    };
    for (let round = 0; round < 15; round++) {
      const value = sample();
      check('whole', empty.write('/v', value).allowed, value, value);
      if (typeof value !== 'object') continue;
      const { keys, written } = childWrite(random, value, sample());
      const changed = after(value, keys, written);
      check('whole', empty.write('/v', changed).allowed, changed, changed);
      if (!accepts(value)) continue;
      check('child', empty.with({ data: { v: value } }).write(`/v/${keys.join('/')}`, written).allowed, changed, {
        value,
        keys,
        written,
      });
    }
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(400);
});

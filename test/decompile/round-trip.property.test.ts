import { expect, test } from 'vitest';
import { decompile } from '../../src/decompile/decompile';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { database, generate } from '../../src/index';
import { readRules } from '../../src/rules/read-rules';
import { jsonRules } from '../support/json-rules';
import { forAll } from '../support/random';
import { requestFor, verdict } from '../support/requests';

const library = { database: (loaded, data, now) => loaded.with({ data, now }) };

test('JSON rules decide the same after decompiling and compiling', () => {
  const seen = { true: 0, false: 0 };
  forAll(200, (random) => {
    const rules = jsonRules(random);
    const bolt = decompile(readRules(new Source('rules.json', JSON.stringify(rules)), new Reporter()).root, []);
    const [before, after] = [rules, generate(bolt)].map((each) => database(each));
    for (const request of random.times(60, 60, () => requestFor(random, rules))) {
      const expected = verdict(library, before, request);
      expect(verdict(library, after, request), `${JSON.stringify(rules)}\n${bolt}\n${JSON.stringify(request)}`).toBe(
        expected,
      );
      seen[String(expected)]++;
    }
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(1000);
});

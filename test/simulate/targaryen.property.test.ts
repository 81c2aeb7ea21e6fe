import targaryen from 'targaryen';
import { expect, test } from 'vitest';
import * as ours from '../../src/index';
import { jsonRules } from '../support/json-rules';
import { forAll } from '../support/random';
import { requestFor, verdict } from '../support/requests';

/** targaryen lets a deletion below a leaf wipe that leaf. The SDKs leave it. */
function deletesBelowLeaf({ operation, path, value, data }) {
  const deleted =
    operation === 'update'
      ? Object.keys(value)
          .filter((key) => value[key] === null)
          .map((key) => `${path}/${key}`)
      : value === null
        ? [path]
        : [];
  return deleted.some((target) => {
    const keys = target.split('/').filter(Boolean);
    return keys.some(
      (_, depth) =>
        !['object', 'undefined'].includes(typeof keys.slice(0, depth).reduce((node, key) => node?.[key], data)),
    );
  });
}

test('the simulator agrees with targaryen outside its known faults', () => {
  const seen = { true: 0, false: 0 };
  forAll(200, (random) => {
    const rules = jsonRules(random, { plain: true });
    const theirs = targaryen.ruleset(rules);
    const loaded = ours.database(rules);
    const library = { database: (_rules, data, now) => loaded.with({ data, now }) };
    for (const request of random
      .times(30, 30, () => requestFor(random, rules))
      .filter((each) => !deletesBelowLeaf(each))) {
      const expected = verdict(targaryen, theirs, request);
      expect(verdict(library, rules, request), `${JSON.stringify(rules)}\n${JSON.stringify(request)}`).toBe(expected);
      seen[String(expected)]++;
    }
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(500);
});

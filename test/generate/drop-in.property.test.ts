import targaryen from 'targaryen';
import { expect, test } from 'vitest';
import { compile } from '../../src/index';
import { deployedByFirebaseBolt } from '../support/firebase-bolt';
import { legacyProgram } from '../support/programs';
import { forAll } from '../support/random';
import { requestFor, verdict } from '../support/requests';

/** targaryen is the judge, and it refuses a few rules that Firebase deploys. */
function theirRules(source) {
  const json = deployedByFirebaseBolt(source);
  try {
    return json && { json, ruleset: targaryen.ruleset(json) };
  } catch {
    return undefined;
  }
}

test('programs decide as they do under firebase-bolt', () => {
  const seen = { programs: 0, true: 0, false: 0 };
  forAll(250, (random) => {
    const source = legacyProgram(random);
    const theirs = theirRules(source);
    if (!theirs) return;
    const { rules, diagnostics } = compile(source);
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    expect(
      errors.filter(({ code }) => code !== 'conflicting-types'),
      source,
    ).toEqual([]);
    if (!rules) return;
    seen.programs++;
    const ours = targaryen.ruleset(rules);
    for (const request of random.times(30, 30, () => requestFor(random, theirs.json))) {
      const expected = verdict(targaryen, theirs.ruleset, request);
      expect(verdict(targaryen, ours, request), `${source}\n${JSON.stringify(request)}`).toBe(expected);
      seen[String(expected)]++;
    }
  });
  expect(seen.programs).toBeGreaterThan(100);
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(300);
});

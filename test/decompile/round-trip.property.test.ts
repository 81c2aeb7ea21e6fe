import { expect, test } from 'vitest';
import { loadProver } from '../../src/cli/proving';
import { boltText, decompile, decompileWithProver, requireSameDecisions } from '../../src/decompile/decompile';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { database, generate } from '../../src/index';
import { readRules } from '../../src/rules/read-rules';
import { jsonRules } from '../support/json-rules';
import { forAll } from '../support/random';
import { requestFor, verdict } from '../support/requests';
import { habitualRules } from './habits';

const library = { database: (loaded, data, now) => loaded.with({ data, now }) };

const treeOf = (rules) => readRules(new Source('rules.json', JSON.stringify(rules)), new Reporter()).root;

function expectAlike(random, rules, bolt, seen) {
  const [before, after] = [rules, generate(bolt)].map((each) => database(each));
  for (const request of random.times(60, 60, () => requestFor(random, rules))) {
    const expected = verdict(library, before, request);
    expect(verdict(library, after, request), `${JSON.stringify(rules)}\n${bolt}\n${JSON.stringify(request)}`).toBe(
      expected,
    );
    seen[String(expected)]++;
  }
}

test('JSON rules decide the same after decompiling and compiling', () => {
  const seen = { true: 0, false: 0 };
  forAll(80, (random) => {
    const rules = jsonRules(random);
    expectAlike(random, rules, decompile(treeOf(rules), []), seen);
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(400);
});

test('so do common habits, in the concise text itself', () => {
  const seen = { true: 0, false: 0 };
  let all = '';
  forAll(110, (random) => {
    const rules = habitualRules(random);
    const root = treeOf(rules);
    const bolt = boltText({ root, original: root, comments: [] }, false);
    expect(() => requireSameDecisions(root, bolt), bolt).not.toThrow();
    expectAlike(random, rules, bolt, seen);
    all += bolt;
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(500);
  const additions = [
    'isSignedIn()',
    'isCurrentUser(',
    'Integer',
    'CurrentTimestamp',
    'InitialTimestamp',
    'Text<',
    'Between<',
    'readonly ',
    ' ?? ',
    '"a" | "b"',
    '\nisAdmin() {',
    '\ntype PositiveNumber',
  ];
  expect(additions.filter((text) => !all.includes(text))).toEqual([]);
});

test('and the edits that the prover allows', async () => {
  const cases = [];
  forAll(12, (random) => cases.push([random, habitualRules(random, 1)]));
  let edited = 0;
  for (const [random, rules] of cases) {
    const bolt = await decompileWithProver(treeOf(rules), [], loadProver);
    if (bolt !== decompile(treeOf(rules), [])) edited++;
    expectAlike(random, rules, bolt, { true: 0, false: 0 });
  }
  expect(edited).toBeGreaterThan(0);
}, 60_000);

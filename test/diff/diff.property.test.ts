// Wherever random requests tell two sets of rules apart, `diff` must not call them the same.
import { expect, test } from 'vitest';
import { replay } from '../../src/prove/examples/replay';
import { richRequest, richRules } from '../prove/rules';
import { changeOneToken } from '../support/mutate';
import { diff, treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { NOW } from '../support/rules';

test('no difference that a random request shows is missed, and every example replays', async () => {
  const pairs = [];
  forAll(45, (random) => {
    const before = richRules(random, 1);
    const after = JSON.parse(changeOneToken(random, JSON.stringify(before)));
    const requests = random.times(150, 150, () => richRequest(random, before));
    if (treeOf(before) && treeOf(after)) pairs.push({ before, after, requests });
  });
  const seen = { shown: 0, same: 0, undecided: 0 };
  for (const { before, after, requests } of pairs) {
    const trees = [treeOf(before), treeOf(after)];
    const changeIn = (example) => {
      const [was, is] = trees.map((rules) => replay(rules, example)[0].allowed);
      return was === is
        ? undefined
        : `${example.steps[0].operation === 'read' ? 'read' : 'write'} ${is ? 'gained' : 'lost'}`;
    };
    const shown = new Set(requests.flatMap(({ data, ...step }) => changeIn({ data, now: NOW, steps: [step] }) ?? []));
    const { verdict, changes, undecided } = await diff(before, after);
    const reported = [...changes, ...undecided].map(({ access, change }) => `${access} ${change}`);
    const both = JSON.stringify([before, after]);
    expect(reported, both).toEqual(expect.arrayContaining([...shown]));
    for (const { access, change, example } of changes) expect(changeIn(example), both).toBe(`${access} ${change}`);
    seen.shown += Number(shown.size > 0);
    if (verdict !== 'different') seen[verdict]++;
  }
  expect(Math.min(seen.shown, seen.same), JSON.stringify(seen)).toBeGreaterThan(pairs.length / 15);
  expect(seen.undecided).toBeLessThan(pairs.length / 10);
});

// Wherever random requests tell two sets of rules apart, `diff` must not call them the same.
import { expect, test } from 'vitest';
import { blamedVisits } from '../../src/diff/questions';
import { replay } from '../../src/prove/examples/replay';
import { respeltRules, sharedPlaces, showPlace } from '../../src/rules/side-by-side';
import { changeBetween } from '../../src/simulate/change';
import { richRequest, richRules } from '../prove/rules';
import { changeOneToken } from '../support/mutate';
import { diff, treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { NOW } from '../support/rules';

/** What the request does at each changed rule that is the reason for its two verdicts. */
function deedsOf(example, [old, fresh]) {
  const directions = [
    { change: 'gained', allowing: fresh, denying: old },
    { change: 'lost', allowing: old, denying: fresh },
  ];
  return respeltRules(sharedPlaces(old, fresh)).flatMap((rule) =>
    directions.flatMap(({ change, ...sides }) =>
      blamedVisits({ ...rule, ...sides, old }, example).flatMap(({ data, newData }) => {
        const action = rule.kind === 'read' ? 'read' : changeBetween(data.node, newData.node);
        return action ? [{ place: showPlace(rule.place), change, action, auth: example.steps[0].auth }] : [];
      }),
    ),
  );
}

function isNamed({ place, change, action, auth }, { changes, undecided }) {
  const isCaller = (who) => (auth ? who !== 'a signed-out caller' : /^anyone|signed-out|signed in or not/.test(who));
  const names = ({ effects, isComplete }) =>
    !isComplete || effects.some((effect) => effect.action === action && isCaller(effect.who));
  return [...changes.filter(names), ...undecided].some(
    (entry) => entry.change === change && [entry.place, ...(entry.alsoAt ?? [])].includes(place),
  );
}

test('no difference, action or caller that a random request shows is missed, and every example replays', async () => {
  const pairs = [];
  forAll(45, (random) => {
    const before = richRules(random, 1);
    const edit = (text) => changeOneToken(random, text);
    const once = edit(JSON.stringify(before));
    const after = JSON.parse(random.chance(0.5) ? edit(edit(once)) : once);
    const requests = random.times(150, 150, () => richRequest(random, before));
    if (treeOf(before) && treeOf(after)) pairs.push({ before, after, requests });
  });
  const seen = { shown: 0, same: 0, undecided: 0, deeds: 0 };
  for (const { before, after, requests } of pairs) {
    const trees = [treeOf(before), treeOf(after)];
    const changeIn = (example) => {
      const [was, is] = trees.map((rules) => replay(rules, example)[0].allowed);
      return was === is
        ? undefined
        : `${example.steps[0].operation === 'read' ? 'read' : 'write'} ${is ? 'gained' : 'lost'}`;
    };
    const telling = requests.map(({ data, ...step }) => ({ data, now: NOW, steps: [step] })).filter(changeIn);
    const shown = new Set(telling.map(changeIn));
    const { verdict, changes, undecided } = await diff(before, after);
    const reported = [...changes, ...undecided].map(({ access, change }) => `${access} ${change}`);
    const both = JSON.stringify([before, after]);
    expect(reported, both).toEqual(expect.arrayContaining([...shown]));
    for (const { access, change, example } of changes) expect(changeIn(example), both).toBe(`${access} ${change}`);
    const deeds = telling.flatMap((example) => deedsOf(example, trees));
    expect(
      deeds.filter((deed) => !isNamed(deed, { changes, undecided })),
      both,
    ).toEqual([]);
    seen.deeds += deeds.length;
    seen.shown += Number(shown.size > 0);
    if (verdict !== 'different') seen[verdict]++;
  }
  expect(Math.min(seen.shown, seen.same, seen.deeds), JSON.stringify(seen)).toBeGreaterThan(pairs.length / 15);
  expect(seen.undecided).toBeLessThan(pairs.length / 10);
});

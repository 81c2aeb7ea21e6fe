// Whenever `narrows` says that an edit gives nobody access, no input shows otherwise.

import { expect, test } from 'vitest';
import { database } from '../../src/index';
import { narrows } from '../../src/repair/narrows';
import { treeOf } from '../support/prover';
import { forAll } from '../support/random';

/** The pairs are `[old, fresh]`. Both answers must come up, or the property would say little. */
function expectSound(runs, pairFrom, inputs) {
  const answers = [];
  forAll(runs, (random) => {
    const pair = pairFrom(random);
    const sides = pair.map((rule) => ({ rules: { '.read': rule } }));
    const [old, fresh] = sides.map((rules) => treeOf(rules).read.written);
    answers.push(narrows(fresh, old));
    if (!answers.at(-1)) return;
    const allows = (rules, data) => database(rules, data).as(null).read('/').allowed;
    expect(
      inputs.filter((data) => allows(sides[1], data) && !allows(sides[0], data)),
      pair.join('\n'),
    ).toEqual([]);
  });
  for (const answer of [true, false])
    expect(answers.filter((each) => each === answer).length).toBeGreaterThan(runs / 20);
}

test('conditions that are true, false or fail', () => {
  const fields = ['a', 'b', 'c'];
  const inputs = fields.reduce(
    (all, field) => all.flatMap((data) => [1, 0, null].map((value) => ({ ...data, [field]: value }))),
    [{}],
  );
  const atom = (random) => `data.child('${random.pick(fields)}').val() ${random.pick(['> 0', '== 1'])}`;
  const pairFrom = (random, depth = 3) => {
    const [part, other] = depth > 0 ? [pairFrom(random, depth - 1), pairFrom(random, depth - 1)] : [];
    const [operator, test] = [random.pick(['&&', '||']), atom(random)];
    const [old, fresh] =
      depth === 0 || random.chance(0.25)
        ? [test, test]
        : random.pick([
            ...Array(4).fill([0, 1].map((side) => `(${part[side]} ${operator} ${other[side]})`)),
            [0, 1].map((side) => `(${test} ? ${part[side]} : ${other[side]})`),
            part.map((side) => `!(${side})`),
          ]);
    const guard = atom(random);
    const edits = [`(${guard} && ${fresh})`, `(${fresh} && ${guard})`, `(${fresh} ${operator} ${guard})`];
    return [old, random.chance(0.25) ? random.pick(edits) : fresh];
  };
  expectSound(400, pairFrom, inputs);
});

test('tests of text', () => {
  const longer = (texts) => texts.flatMap((text) => [...'ab@'].map((letter) => text + letter));
  const inputs = [1, 2, 3].reduce((all) => ['', ...longer(all)], ['']);
  const pairFrom = (random) => {
    const step = () => random.pick(['a', 'b', '@', '.', '.*', 'a*', '[^a]', '(a|b)', '(a|@b)']);
    const old = random.times(1, 3, step);
    const fresh = old.flatMap((each) => random.pick([[each], [each], [step()], [step(), each]]));
    const pattern = (steps) =>
      `matches(/${random.chance(0.7) ? '^' : ''}${steps.join('')}${random.chance(0.8) ? '$' : ''}/)`;
    const method = () =>
      `${random.pick(['endsWith', 'endsWith', 'contains', 'beginsWith'])}('${random.pick(['a', 'ba', '@a', 'ab'])}')`;
    return (random.chance(0.7) ? [pattern(old), pattern(fresh)] : [method(), method()]).map(
      (call) => `data.val().${call}`,
    );
  };
  expectSound(500, pairFrom, inputs);
});

// What `check` finds depends on what the rules mean, and on names only where they are hints.

import { expect, test } from 'vitest';
import { arrange } from '../../src/checks/run/arrange';
import { review } from '../../src/checks/run/review';
import { loadProver } from '../../src/cli/proving';
import { treeOf } from '../support/prover';
import { forAll } from '../support/random';
import { respellable } from '../support/respell';
import { NOW } from '../support/rules';

const NEUTRAL = [
  { docs: 'kilns', $id: '$k', team: 'guild', part: 'lid' },
  { docs: 'barrels', $id: '$barrelKey', team: 'flock', part: 'hoop' },
];

const renamed = (json, names) =>
  JSON.stringify(json, null, 1).replace(/\$id\b|\b(?:docs|team|part)\b/g, (name) => names[name]);

test('renaming neutral names and respelling conditions changes no finding', async () => {
  const pairs = [];
  forAll(60, (random) => {
    const [read, write, validate, inner] = [true, false, false, false].map((isRead) =>
      respellable(random, isRead, random.below(3)),
    );
    const [isValidated, hasPart, lists] = [random.chance(0.4), random.chance(0.3), random.some(['staff', 'bans'], 0.3)];
    const rules = () => ({
      docs: {
        $id: {
          '.read': read(),
          '.write': write(),
          ...(isValidated && { '.validate': validate() }),
          ...(hasPart && { part: { '.write': inner().replace(/\b(data|newData)\./g, '$1.parent().') } }),
        },
      },
      ...Object.fromEntries(lists.map((list) => [list, { $id: { '.write': 'auth.uid == $id' } }])),
    });
    pairs.push(NEUTRAL.map((names) => renamed({ rules: rules() }, names)));
  });
  const codes = new Set();
  for (const pair of pairs) {
    const found = [];
    for (const source of pair) {
      const findings = arrange((await review(treeOf(source), loadProver, NOW)).problems);
      const lineOf = ({ span }) => span.source.position(span.start).line;
      found.push(findings.map((finding) => `${finding.severity} ${finding.code} ${lineOf(finding)}`).sort());
      for (const { code } of findings) codes.add(code);
    }
    expect(found[1], pair.join('\n')).toEqual(found[0]);
  }
  expect(codes.size, [...codes].join()).toBeGreaterThanOrEqual(7);
}, 600_000);

test.each(['', ' == true', ' != false'])(
  'a role that a rule tests with `exists()%s` is not called unread',
  async (end) => {
    const read = `root.child('bans').hasChild(auth.uid) && root.child('staff').child(auth.uid).exists()${end}`;
    const rules = { docs: { '.read': read }, staff: { $id: { '.write': 'auth.uid == $id' } } };
    const { problems } = await review(treeOf({ rules }), loadProver, NOW);
    expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining('and then read /docs')]);
  },
);

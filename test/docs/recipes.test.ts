import { describe, expect, test } from 'vitest';
import { Reporter } from '../../src/diagnostics/reporter';
import { Source } from '../../src/diagnostics/source';
import { compile, database } from '../../src/index';
import { Ruleset } from '../../src/simulate/ruleset';
import { runTests } from '../../src/simulate/run-tests';
import { readTestFile } from '../../src/simulate/test-file';
import { check, labels } from '../support/check';
import { forAll } from '../support/random';
import { blocksIn, sectionsOf } from './blocks';

const RECIPES = sectionsOf('docs/recipes.md', '##');

describe.each([...RECIPES])('%s', (_, section) => {
  test('it passes `check --strict` and its test file', async () => {
    const [bolt, tests] = blocksIn(section);
    expect(tests.file).toBe(bolt.file.replace('.bolt', '.test.json'));
    expect(bolt.code).toMatch(/^ +never \w+\(\)/m);
    const { root, problems } = await check(bolt.code, bolt.file);
    expect(labels(problems)).toEqual([]);

    const reporter = new Reporter();
    const results = runTests(
      readTestFile(new Source(tests.file, tests.code), reporter),
      new Ruleset(root),
      false,
      reporter,
    );
    expect(results.length).toBeGreaterThan(0);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(reporter.problems()).toEqual([]);
  });
});

// A promise is about one request. These claims are about any series of them.
describe('after any series of updates', () => {
  const USERS = ['ann', 'bob'];
  const START = 1_800_000_000_000;

  /** Tries random updates, and shows each allowed one to `observe`. `choices` gives paths with values to try there. */
  function walk(heading, choices, observe) {
    const rules = compile(blocksIn(RECIPES.get(heading))[0].code);
    let changes = 0;
    forAll(10, (random) => {
      let stored = database(rules, null);
      let now = START;
      const memory = new Map();
      for (let step = 0; step < 400; step++) {
        now += random.pick([0, 0, 1, 4000]);
        const uid = random.pick([...USERS, null]);
        const offered = Object.entries(choices(random.pick(USERS), now));
        const picked = random.times(1, 4, () => random.pick(offered));
        const apart = picked.filter(([path]) => !picked.some(([other]) => path.startsWith(`${other}/`)));
        const patch = Object.fromEntries(apart.map(([path, values]) => [path, random.pick([...values, null])]));
        const { allowed, newDatabase } = stored.as(uid && { uid }).update('/', patch, { now });
        if (!allowed) continue;
        const [before, after] = [stored, newDatabase].map((state) => state.snapshot('/').val() ?? {});
        changes += observe({ before, after, now, memory });
        stored = newDatabase;
      }
    });
    expect(changes).toBeGreaterThan(5);
  }

  test('the count is the number of likes', () =>
    walk(
      'Counters',
      (uid) => ({
        'likes/p': [{ count: 1, by: { [uid]: true } }],
        'likes/p/by': [{ [uid]: true }],
        [`likes/p/by/${uid}`]: [true, true, false],
        'likes/p/count': [0, 1, 1, 2, -1],
      }),
      ({ before, after }) => {
        expect(after.likes?.p.count ?? 0).toBe(Object.keys(after.likes?.p.by ?? {}).length);
        return Number(before.likes?.p.count !== after.likes?.p.count);
      },
    ));

  test('names and owners mirror each other', () =>
    walk(
      'Unique names',
      (uid) => ({
        [`names/${uid}`]: ['ace', 'zed', 'ace/x'],
        'owners/ace': [uid],
        'owners/zed': [uid],
        owners: [{ ace: uid }],
      }),
      ({ before, after: { names = {}, owners = {} } }) => {
        const mirrored = Object.entries(owners).map(([name, uid]) => [uid, name]);
        expect(mirrored.sort()).toEqual(Object.entries(names).sort());
        return Number(JSON.stringify(before.names ?? {}) !== JSON.stringify(names));
      },
    ));

  test("a user's posts are ten seconds apart", () =>
    walk(
      'Rate limits',
      (uid, now) => {
        const id = String(now);
        const post = { by: uid, text: 'Hi' };
        return {
          [`posts/a${id}`]: [post, post],
          [`posts/b${id}`]: [post],
          [`lastPost/${uid}`]: [
            { at: now, id: `a${id}` },
            { at: now, id: `b${id}` },
            { at: 0, id: `a${id}` },
          ],
          [`lastPost/${uid}/id`]: [`a${id}`, `b${id}`],
          [`lastPost/${uid}/at`]: [now, 0],
        };
      },
      ({ before, after, now, memory }) => {
        const added = Object.entries(after.posts ?? {}).filter(([id]) => !before.posts?.[id]);
        for (const [, { by }] of added) {
          expect(now - (memory.get(by) ?? 0)).toBeGreaterThanOrEqual(10_000);
          memory.set(by, now);
        }
        return added.length;
      },
    ));
});

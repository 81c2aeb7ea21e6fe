// Random writes under random query listeners. The oracle is a client that is offline, so that the SDK alone applies
// the same writes and works out each query.

const assert = require('node:assert/strict');
const fc = require('fast-check');
const sdk = require('firebase/database');
const { OPEN, follow, keysOf, openDatabase, test } = require('./clients.cjs');

const { ref } = sdk;

const key = fc.constantFrom('-1', '0', '9', '10', '010', '2147483648', 'B', 'a', 'b', 'é');
const priority = fc.constantFrom(null, -1, 2, 2.5, '', 'p');
const scalar = fc.constantFrom(null, false, true, -1, 0, 2, 2.5, '', '10', '9', 'a');
const value = fc.oneof(
  scalar,
  fc.record(
    {
      n: fc.oneof(
        scalar,
        scalar.map((deep) => ({ deep })),
      ),
      other: scalar,
    },
    { noNullPrototype: true },
  ),
);
const children = fc.dictionary(key, value, { noNullPrototype: true });

const write = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('set'), key, value) },
  {
    weight: 3,
    arbitrary: fc.tuple(
      fc.constant('set'),
      key.map((name) => `${name}/n`),
      scalar,
    ),
  },
  { weight: 3, arbitrary: fc.tuple(fc.constant('setWithPriority'), key, value, priority) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('update'), fc.constant(''), children) },
  { weight: 1, arbitrary: fc.tuple(fc.constant('set'), fc.constant(''), fc.oneof(children, scalar)) },
);

/** Lists of calls such as `['startAt', 2, 'a']`. Each has a limit or a bound, or the server would not see it. */
function queriesBy(order, bound) {
  const call = (names, args) => fc.tuple(fc.constantFrom(...names), args).map(([name, rest]) => [name, ...rest]);
  const maybe = (arbitrary) => fc.option(arbitrary, { freq: 2 });
  const range = fc.oneof(
    fc.tuple(maybe(call(['startAt', 'startAfter'], bound)), maybe(call(['endAt', 'endBefore'], bound))),
    fc.tuple(maybe(call(['equalTo'], bound))),
  );
  const limit = maybe(call(['limitToFirst', 'limitToLast'], fc.tuple(fc.integer({ min: 1, max: 4 }))));
  return fc
    .tuple(range, limit)
    .map(([bounds, last]) => [order, ...bounds, last].filter(Boolean))
    .filter((calls) => calls.length > 1);
}

const boundOn = (sorted) => fc.oneof(fc.tuple(sorted), fc.tuple(sorted, key));
const queryCalls = fc.oneof(
  queriesBy(['orderByKey'], fc.tuple(key)),
  queriesBy(['orderByValue'], boundOn(scalar)),
  queriesBy(['orderByChild', 'n'], boundOn(scalar)),
  queriesBy(['orderByChild', 'n/deep'], boundOn(scalar)),
  queriesBy(['orderByPriority'], boundOn(priority)),
);

const view = (snapshot) => keysOf(snapshot).map((name) => [name, snapshot.child(name).exportVal()]);

const queryAt = (place, calls) => sdk.query(place, ...calls.map(([name, ...args]) => sdk[name](...args)));

async function workOut(place, calls) {
  const [[order], [last, count]] = [calls[0], calls.at(-1)];
  // Where no child has a priority, the SDK's shortcut for a limit seeks a priority's bound among the keys.
  if (order === 'orderByPriority' && last.startsWith('limit')) {
    const all = await workOut(place, calls.slice(0, -1));
    return last === 'limitToFirst' ? all.slice(0, count) : all.slice(-count);
  }
  const query = queryAt(place, calls);
  const children = await follow(query, view)();
  sdk.off(query);
  return children;
}

test('each query listener ends with what the SDK works out from all the data', async (t) => {
  const { guest } = await openDatabase(t, { rules: { ...OPEN, $list: { '.indexOn': ['n', 'n/deep', '.value'] } } });
  const [writer, watcher, oracle] = [guest(), guest(), guest()];
  sdk.goOffline(oracle);
  let [lists, filledViews] = [0, 0];

  const property = async (start, queries, writes) => {
    const list = `list${lists++}`;
    const apply = ([name, path, ...args]) => {
      sdk[name](ref(oracle, `${list}/${path}`), ...args);
      return sdk[name](ref(writer, `${list}/${path}`), ...args);
    };
    // Answers keep their order, so after this the watcher has had all that it was sent.
    const catchUp = () => sdk.set(ref(watcher, 'clock'), lists);

    await apply(['set', '', start]);
    const views = [];
    const stops = queries.map((calls, position) =>
      sdk.onValue(queryAt(ref(watcher, list), calls), (snapshot) => {
        views[position] = view(snapshot);
      }),
    );
    await catchUp();
    await Promise.all(writes.map(apply));
    await catchUp();
    for (const stop of stops) stop();
    for (const [position, calls] of queries.entries()) {
      const expected = await workOut(ref(oracle, list), calls);
      assert.deepEqual({ calls, view: views[position] }, { calls, view: expected });
      if (expected.length > 0) filledViews++;
    }
  };

  const queries = fc.array(queryCalls, { minLength: 1, maxLength: 6 });
  await fc.assert(fc.asyncProperty(children, queries, fc.array(write, { maxLength: 12 }), property), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: 300 * Number(process.env.RUNS ?? 1),
    includeErrorInReport: true,
  });
  assert.ok(filledViews > lists / 2, `Only ${filledViews} views had any children.`);
});

// Listeners, queries, transactions and onDisconnect.

const assert = require('node:assert/strict');
const { assertFails } = require('@firebase/rules-unit-testing');
const sdk = require('firebase/database');
const { OPEN, follow, keysOf, openDatabase, read, test } = require('./clients.cjs');

const { equalTo, get, limitToLast, onDisconnect, orderByChild, query, ref, remove, runTransaction, set, update } = sdk;

test("a listener sees another client's writes at, below and above its place", async (t) => {
  const { user } = await openDatabase(t, { rules: OPEN });
  const next = follow(ref(user('ann'), 'rooms/a'));
  const bob = user('bob');
  assert.equal(await next(), null);
  await set(ref(bob, 'rooms/a'), { name: 'Café 🎉' });
  assert.deepEqual(await next(), { name: 'Café 🎉' });
  await update(ref(bob), { 'rooms/a/size': sdk.increment(2), 'rooms/b/size': 1 });
  assert.deepEqual(await next(), { name: 'Café 🎉', size: 2 });
  await remove(ref(bob, 'rooms'));
  assert.equal(await next(), null);
});

test('a listener that loses its permission is cancelled before it sees more', async (t) => {
  const rules = { '.write': true, notes: { '.read': "root.child('members').child(auth.uid).exists()" } };
  const { user } = await openDatabase(t, { rules, data: { members: { ann: true }, notes: 'old' } });
  const next = follow(ref(user('ann'), 'notes'));
  assert.equal(await next(), 'old');
  await update(ref(user('bob')), { 'members/ann': null, notes: 'secret' });
  assert.equal(await next(), 'PERMISSION_DENIED');
});

test('a limited listener takes in the next child when one leaves', async (t) => {
  const data = { a: { score: 3 }, b: { score: 1 }, c: { score: 2 } };
  const { user } = await openDatabase(t, { rules: { ...OPEN, '.indexOn': 'score' }, data });
  const next = follow(query(ref(user('ann')), orderByChild('score'), limitToLast(2)), keysOf);
  assert.deepEqual(await next(), ['c', 'a']);
  await remove(ref(user('bob'), 'a'));
  assert.deepEqual(await next(), ['b', 'c']);
});

test('rules see the query, and a query needs its index', async (t) => {
  const rules = { '.read': 'query.equalTo === auth.uid', '.indexOn': 'owner' };
  const { user } = await openDatabase(t, { rules, data: { a: { owner: 'ann' }, b: { owner: 'bob' } } });
  const where = (field, value) => get(query(ref(user('ann')), orderByChild(field), equalTo(value)));
  assert.deepEqual(keysOf(await where('owner', 'ann')), ['a']);
  await assertFails(where('owner', 'bob'));
  await assert.rejects(where('editor', 'ann'), /Index not defined, add ".indexOn": "editor"/);
});

test('racing transactions lose no step, and obey the rules', async (t) => {
  const rules = { ...OPEN, tally: { count: { '.validate': 'newData.val() <= 12' } } };
  const { guest, user } = await openDatabase(t, { rules, data: { tally: { 9: 1.5, 10: 'é', on: true } } });
  const step = (client) => runTransaction(ref(client, 'tally'), (old) => ({ ...old, count: (old?.count ?? 0) + 1 }));
  const stepFourTimes = async (client) => {
    for (let done = 0; done < 4; done++) await step(client);
  };
  await Promise.all(['ann', 'bob', 'cy'].map((uid) => stepFourTimes(user(uid))));
  await assertFails(step(user('ann')));
  assert.deepEqual(await read(guest(), 'tally'), { 9: 1.5, 10: 'é', on: true, count: 12 });
});

test('onDisconnect runs what was allowed and not cancelled', async (t) => {
  const rules = { '.read': true, $uid: { '.write': 'auth.uid === $uid' } };
  const { guest, user } = await openDatabase(t, { rules, data: { ann: { online: true, draft: 'kept' } } });
  const [ann, next] = [user('ann'), follow(ref(guest()))];
  assert.deepEqual(await next(), { ann: { online: true, draft: 'kept' } });
  await onDisconnect(ref(ann, 'ann/draft')).remove();
  await onDisconnect(ref(ann, 'ann/online')).set(false);
  await onDisconnect(ref(ann, 'ann/draft')).cancel();
  await assertFails(onDisconnect(ref(ann, 'bob/online')).set(false));
  sdk.goOffline(ann);
  assert.deepEqual(await next(), { ann: { online: false, draft: 'kept' } });
});

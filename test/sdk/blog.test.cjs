// The suite that the author of samples/blog.bolt would write. It uploads the compiled JSON, as most suites do.

const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { assertFails } = require('@firebase/rules-unit-testing');
const { push, ref, remove, serverTimestamp, set, update } = require('firebase/database');
const { openDatabase, read, test } = require('./clients.cjs');

const rules = readFileSync(join(__dirname, '../../samples/blog.json'), 'utf8');
const FIRST = { author: 'ann', created: 1, title: 'First', body: 'Hello' };
const openBlog = (t) => openDatabase(t, { rules, data: { posts: { first: FIRST } } });
const post = (fields) => ({ ...FIRST, created: serverTimestamp(), ...fields });

test('anyone reads the posts, and nobody the whole database', async (t) => {
  const { guest, user } = await openBlog(t);
  assert.deepEqual(await read(guest(), 'posts'), { first: FIRST });
  await assertFails(read(user('ann'), '/'));
});

test("a post is made in one's own name, at the server's time", async (t) => {
  const { guest, user } = await openBlog(t);
  const before = Date.now();
  const { key } = await push(ref(user('ann'), 'posts'), post());
  const created = await read(guest(), `posts/${key}/created`);
  assert.ok(before <= created && created <= Date.now());
  await assertFails(set(ref(user('bob'), 'posts/forged'), post()));
  await assertFails(set(ref(guest(), 'posts/unsigned'), post()));
  await assertFails(set(ref(user('ann'), 'posts/backdated'), post({ created: 5 })));
});

test('a post has the fields of its type', async (t) => {
  const place = ref((await openBlog(t)).user('ann'), 'posts/second');
  for (const fields of [{ title: '' }, { title: 'x'.repeat(81) }, { body: null }, { topic: 'gossip' }, { likes: 1 }])
    await assertFails(set(place, post(fields)));
  await set(place, post({ title: 'x'.repeat(80), topic: 'news' }));
});

test('the author edits a post, and a moderator may only delete it', async (t) => {
  const { user } = await openBlog(t);
  const [ann, bob, moderator] = [user('ann'), user('bob'), user('mo', { moderator: true })];
  await update(ref(ann, 'posts/first'), { title: 'Edited' });
  await assertFails(update(ref(ann, 'posts/first'), { author: 'bob' }));
  await assertFails(update(ref(moderator, 'posts/first'), { title: 'Censored' }));
  await assertFails(remove(ref(bob, 'posts/first')));
  assert.deepEqual(await read(bob, 'posts/first'), { ...FIRST, title: 'Edited' });
  await remove(ref(moderator, 'posts/first'));
  assert.equal(await read(bob, 'posts'), null);
});

test('an update of several places happens whole or not at all', async (t) => {
  const { guest, user } = await openBlog(t);
  const comment = { author: 'bob', created: serverTimestamp(), text: 'Nice' };
  await assertFails(update(ref(user('bob')), { 'stars/first/bob': true, 'comments/missing/c': comment }));
  assert.equal(await read(guest(), 'stars/first'), null);
  await update(ref(user('bob')), { 'stars/first/bob': true, 'comments/first/c': comment });
  assert.deepEqual(await read(guest(), 'stars/first'), { bob: true });
});

test("a suite that uploads no rules gets the server's", async (t) => {
  const ann = (await openDatabase(t)).user('ann');
  await set(ref(ann, 'posts/mine'), post());
  await assertFails(set(ref(ann, 'stars/mine/bob'), true));
});

const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { assertFails } = require('@firebase/rules-unit-testing');
const { deleteApp, initializeApp } = require('firebase-admin/app');
const { getDatabase } = require('firebase-admin/database');
const { HOST, openDatabase, read, test } = require('./clients.cjs');

/** The project id and the stub credential keep firebase-admin from looking for real ones. */
function admin(t, projectId, options) {
  const credential = { getAccessToken: async () => ({ access_token: 'owner', expires_in: 3600 }) };
  const databaseURL = `http://${HOST}?ns=${projectId}`;
  const app = initializeApp({ projectId, credential, databaseURL, ...options }, randomUUID());
  t.after(() => deleteApp(app));
  return getDatabase(app);
}

test('firebase-admin skips the rules, unless it is told whom to act as', async (t) => {
  const { projectId, guest } = await openDatabase(t);
  await admin(t, projectId).ref('posts/odd').set('not a post');
  const asAnn = admin(t, projectId, { databaseAuthVariableOverride: { uid: 'ann' } });
  await asAnn.ref('stars/odd/ann').set(true);
  await assertFails(asAnn.ref('stars/odd/bob').set(true));
  assert.deepEqual(await read(guest(), 'stars/odd'), { ann: true });
});

test('firebase-admin reads and replaces the rules', async (t) => {
  const { projectId, guest } = await openDatabase(t);
  const database = admin(t, projectId);
  assert.deepEqual(await database.getRulesJSON(), require('../../samples/blog.json'));
  await database.setRules({ rules: { '.read': false } });
  await assertFails(read(guest(), 'posts'));
});

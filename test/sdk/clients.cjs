// What the suites share: a database of a test's own, and ways to wait for what a listener sees.

const assert = require('node:assert/strict');
const { randomUUID } = require('node:crypto');
const { initializeTestEnvironment } = require('@firebase/rules-unit-testing');
const { setLogLevel } = require('firebase/app');
const { get, onValue, ref, set } = require('firebase/database');

const HOST = process.env.FIREBASE_DATABASE_EMULATOR_HOST ?? '';
assert.match(HOST, /^127\.0\.0\.1:\d+$/, 'Run this through `npm run test:sdk`.');
setLogLevel('silent');

const OPEN = { '.read': true, '.write': true };

/** The SDK waits for ever for a server that does not answer. */
const test = (name, body) => require('node:test').test(name, { timeout: 120_000 }, body);

/** Without `rules`, the database has those that the server was started with. */
async function openDatabase(t, { rules, data } = {}) {
  const projectId = `demo-${randomUUID()}`;
  const database = rules ? { rules: typeof rules === 'string' ? rules : JSON.stringify({ rules }) } : {};
  const environment = await initializeTestEnvironment({ projectId, database });
  t.after(() => environment.cleanup());
  if (data) await environment.withSecurityRulesDisabled((owner) => set(ref(owner.database()), data));
  return {
    projectId,
    user: (uid, claims) => environment.authenticatedContext(uid, claims).database(),
    guest: () => environment.unauthenticatedContext().database(),
  };
}

const read = async (database, path) => (await get(ref(database, path))).val();

function keysOf(snapshot) {
  const keys = [];
  snapshot.forEach((child) => {
    keys.push(child.key);
  });
  return keys;
}

/** Gives a function that waits for the listener's next value, or for the code of its cancellation. */
function follow(target, show = (snapshot) => snapshot.val()) {
  const events = [];
  let wake;
  const record = (event) => {
    events.push(event);
    wake?.();
  };
  onValue(
    target,
    (snapshot) => record(show(snapshot)),
    (error) => record(error.code),
  );
  return async () => {
    if (events.length === 0)
      await new Promise((resolve) => {
        wake = resolve;
      });
    return events.shift();
  };
}

module.exports = { HOST, OPEN, follow, keysOf, openDatabase, read, test };

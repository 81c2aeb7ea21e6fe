const assert = require('node:assert/strict');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { join } = require('node:path');
const { assertFails } = require('@firebase/rules-unit-testing');
const { buildSync } = require('esbuild');
const { ref, set } = require('firebase/database');
const { launchBrowser } = require('../support/browser.cjs');
const { HOST, openDatabase, read, test } = require('./clients.cjs');

async function openPage(t, url) {
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

/** On a port of its own, so that the database is another origin, as it is for an app. */
async function serveApp(t) {
  const options = { bundle: true, write: false, nodePaths: [process.env.NODE_PATH] };
  const [script] = buildSync({ ...options, entryPoints: [join(__dirname, 'page.mjs')] }).outputFiles;
  const server = createServer((request, response) => {
    const isScript = request.url === '/page.js';
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? script.text : '<!doctype html><output></output><script src="/page.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

test('a page signs in, writes, listens, is denied, and uses REST', async (t) => {
  const { projectId, guest } = await openDatabase(t);
  const page = await openPage(t, await serveApp(t));
  await page.evaluate((args) => window.signIn(...args), [projectId, Number(HOST.split(':')[1]), 'ann']);
  const publish = (...args) => page.evaluate((given) => window.publish(...given), args);
  const rest = (path, init) =>
    page.evaluate(
      async ([url, options]) => {
        const response = await fetch(url, options);
        return [response.status, await response.json()];
      },
      [`http://${HOST}/${path}.json?ns=${projectId}`, init],
    );

  assert.equal(await publish('a', 'ann', 'Mine'), 'saved');
  assert.equal(await read(guest(), 'posts/a/author'), 'ann');
  assert.equal(await publish('b', 'bob', 'Forged'), 'PERMISSION_DENIED');

  const edit = { method: 'PATCH', body: '{"title":"Edited"}' };
  assert.deepEqual(await rest('posts/a/title'), [200, 'Mine']);
  assert.deepEqual(await rest('posts/a', edit), [401, { error: 'Permission denied' }]);
  const headers = { Authorization: 'Bearer owner', 'Content-Type': 'application/json' };
  assert.deepEqual(await rest('posts/a', { ...edit, headers }), [200, { title: 'Edited' }]);
  await page.waitForFunction(() => document.querySelector('output').textContent === 'Edited');
});

test('the coverage page marks the rules, and shows their HTML as text', async (t) => {
  const rules = `{
  // </pre><script>document.title = 'ran'</script> &amp;
  "rules": {
    "both": { ".write": "newData.val() === '<img src=x><b>bold</b>'" },
    "one": { ".write": "auth === null" },
    "none": { ".write": "auth.uid === '</mark><i>'" }
  }
}`;
  const { projectId, guest } = await openDatabase(t, { rules });
  await set(ref(guest(), 'both'), '<img src=x><b>bold</b>');
  await assertFails(set(ref(guest(), 'both'), 1));
  await set(ref(guest(), 'one'), 1);

  const page = await openPage(t, `http://${HOST}/.inspect/coverage?ns=${projectId}`);
  const numbered = rules.split('\n').map((line, position) => `${position + 1}${line}`);
  assert.equal(await page.locator('pre').textContent(), numbered.join('\n'));
  assert.equal(await page.locator('script, img, b, i').count(), 0);
  const marked = async (kind) => (await page.locator(`pre .${kind}`).allTextContents()).join('');
  assert.match(await marked('both'), /newData/);
  assert.match(await marked('one'), /auth === null/);
  assert.match(await marked('none'), /auth\.uid/);
});

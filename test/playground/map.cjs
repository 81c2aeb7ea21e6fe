// The page of `check --format html`, in headless Chromium.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { launchBrowser } = require('../support/browser.cjs');

const COMMAND = join(__dirname, '../../bin/rules-compile.js');
const NOTES = `path /users/{uid} {
  read() { true }
  write() { auth != null && auth.uid == uid }
}
path /notes/{id} is String {
  read() { auth != null && root.users[auth.uid].admin == true }
  create() { auth != null }
  never create() { auth.uid != "ann" }
}`;

let browser;
let folder;

before(async () => {
  folder = mkdtempSync(join(tmpdir(), 'map-'));
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Every test also fails if the page throws, opens a dialog, breaks its own policy, or asks for anything but itself. */
async function open(t, name, rules, options = {}) {
  writeFileSync(join(folder, name), rules);
  const { stdout } = spawnSync(process.execPath, [COMMAND, 'check', '--format', 'html', name], { cwd: folder });
  writeFileSync(join(folder, 'map.html'), stdout);
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(pathToFileURL(join(folder, 'map.html')).href);
  return page;
}

const cellsOf = (page, place) => page.locator(`tr:has(th[title="${place}"]) button`);
const detail = (page) => page.locator('.detail:visible');

test('each cell says in words how open it is, and its colour follows that', async (t) => {
  const page = await open(t, 'notes.bolt', NOTES);
  const cells = cellsOf(page, '/notes/$id');
  assert.deepEqual(await cells.locator('.word').allTextContents(), ['some users', 'any user', 'nobody', 'nobody']);
  const colours = await cells.evaluateAll((all) => all.map((cell) => getComputedStyle(cell.parentElement).background));
  assert.equal(new Set(colours).size, 3);
});

test('a chosen cell shows its ways in, their source, and who can write what they trust', async (t) => {
  const page = await open(t, 'notes.bolt', NOTES);
  await cellsOf(page, '/notes/$id').first().press('Enter');
  assert.match(await detail(page).innerText(), /listed at \/users with admin.*notes.bolt:6 read\(\) \{ auth != null/s);
  await detail(page).getByRole('link', { name: 'update /users/$uid' }).click();
  assert.match(await detail(page).innerText(), /update \/users\/\$uid.*user \$uid.*notes.bolt:3/s);
  await page.keyboard.press('Escape');
  assert.equal(await detail(page).count(), 0);
});

test('a finding has its example, and leads to its cell', async (t) => {
  const page = await open(t, 'notes.bolt', NOTES);
  const finding = page.locator('.finding', { hasText: 'broken-promise' });
  assert.match(await finding.innerText(), /Example.*writes .* to \/notes\//s);
  await finding.getByRole('link').click();
  assert.equal(await cellsOf(page, '/notes/$id').nth(1).getAttribute('aria-pressed'), 'true');
});

test('a named key has a row where the wildcard beside it has one', async (t) => {
  const page = await open(t, 'keys.bolt', 'path /v/{id} { read() { true } } path /v/secret is String;');
  assert.equal(await cellsOf(page, '/v/secret').first().locator('.word').textContent(), 'nobody');
});

test('a cell says so where a part of its place is more open', async (t) => {
  const page = await open(
    t,
    'parts.bolt',
    'path /a { write() { auth.token.admin == true } /{k} { write() { true } } }',
  );
  assert.match(await cellsOf(page, '/a').nth(1).innerText(), /wider in parts/);
});

const TRAP = '</script><img src=x onerror=alert(1)>';
// A key cannot hold a slash.
const KEY = '<script>alert(1)<\\script>"><b>';
for (const [name, rules] of [
  [
    'trap.bolt',
    `path /a { write() { auth.uid == '${TRAP}' || true } } // ${TRAP}\npath /"${KEY.replace(/["\\]/g, '\\$&')}" { read() { true } }`,
  ],
  ['trap.json', `{ "rules": { ${JSON.stringify(KEY)}: { ".write": "auth.uid == '${TRAP}' || true" } } } // ${TRAP}`],
  ['broken.json', `{ "rules": { "${TRAP}": { ".read": true } } }`],
])
  test(`the text of ${name} stays text`, async (t) => {
    const page = await open(t, name, rules);
    assert.ok((await page.locator('body').textContent()).includes(TRAP));
    assert.equal(await page.locator('img, b, script').count(), 1);
  });

test('a narrow, dark screen needs no scrolling sideways, and shows the details', async (t) => {
  const page = await open(t, 'notes.bolt', NOTES, { viewport: { width: 360, height: 640 }, colorScheme: 'dark' });
  await cellsOf(page, '/users/$uid').last().click();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const { y, height } = await detail(page).boundingBox();
  assert.ok(y > 0 && y + height <= 640);
  const background = await page.locator('.access-map').evaluate((map) => getComputedStyle(map).backgroundColor);
  assert.ok(
    background.match(/\d+/g).every((channel) => channel < 40),
    background,
  );
});

// The playground as `npm run playground` serves it, in headless Chromium.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { join } = require('node:path');
const { createInterface } = require('node:readline');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { launchBrowser } = require('../support/browser.cjs');

const PROJECT = join(__dirname, '../..');
const NAMES =
  'path /names/{uid} is String {\n  read() { true }\n  write() { isOwner(uid) }\n}\nisOwner(id) { auth.uid == id }\n';

let server;
let browser;
let address;

before(async () => {
  server = spawn(process.execPath, [join(PROJECT, '.build/playground.mjs'), '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const line of createInterface(server.stdout)) {
    address = /http:\S+/.exec(line)?.[0];
    if (address) break;
  }
  assert.ok(address, 'the playground did not start');
  browser = await launchBrowser();
});

after(async () => {
  server.kill();
  await browser?.close();
});

const linkTo = (fields) => `${address}#${new URLSearchParams(fields)}`;

/** Every test also fails if the page throws, breaks its own policy, or asks for anything but itself. */
async function open(t, url = address, options = {}) {
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const marked = async (page, kind) => (await page.locator(`#bolt .${kind}`).allTextContents()).join('');

async function paste(page, text) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.locator('#bolt .cm-content').focus();
  await page.keyboard.press('ControlOrMeta+v');
}

test('typing gives highlighting, diagnostics, and then the JSON', async (t) => {
  const page = await open(t, linkTo({ source: '' }));
  await page.locator('#bolt .cm-content').click();
  await page.keyboard.type('path /a { read() { auht != null } }');
  await shows(page, '#problems', 'Did you mean `auth`?');
  await shows(page, '#bolt .cm-lintRange-error', 'auht');
  await shows(page, '#bolt .keyword', 'path');
  await shows(page, '#json-hint', 'Out of date');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('path /a { read() { auth != null } }');
  await shows(page, '#json', '".read": "auth != null"');
  assert.equal(await page.locator('#problems li').count(), 0);
});

test('pointing at a rule marks its Bolt, with the functions that it calls', async (t) => {
  const page = await open(t, linkTo({ source: NAMES }));
  await page.locator('#json .cm-line', { hasText: '".write"' }).hover();
  assert.equal(await marked(page, 'origin'), 'write() { isOwner(uid) }auth.uid == id');
  await page.locator('#json .cm-line', { hasText: '".validate"' }).hover();
  assert.equal(await marked(page, 'origin'), 'String');
  await page.locator('h1').hover();
  assert.equal(await marked(page, 'origin'), '');
});

test('a request gets its verdict, with the deciding conditions marked', async (t) => {
  const page = await open(t, linkTo({ source: NAMES }));
  await page.selectOption('#operation', 'write');
  await page.fill('#path', '/names/ann');
  await page.fill('#value', '"Ann"');
  await page.fill('#caller', 'bob');
  await shows(page, '#verdict', 'Denied: write /names/ann as bob');
  assert.equal(await marked(page, 'denied'), 'auth.uid == id');
  await page.fill('#caller', '{"uid": "ann"}');
  await shows(page, '#verdict', 'Allowed');
  assert.equal(await marked(page, 'allowed'), 'auth.uid == id');
  await page.fill('#value', '5');
  assert.equal(await marked(page, 'denied'), 'String');
  await page.fill('#data', '{"a": ');
  await shows(page, '#verdict', 'Stored data, line 1');
});

test('stored data and a query reach the rules', async (t) => {
  const source = 'path /a { read() { root.open && query.limitToFirst == 1 } }';
  const page = await open(t, linkTo({ source, path: '/a', query: '{"limitToFirst": 1}' }));
  await shows(page, '#verdict', 'Denied');
  await page.fill('#data', '{"open": true}');
  await shows(page, '#verdict', 'Allowed');
});

test('pasted JSON rules become Bolt, and bad ones get an error', async (t) => {
  const page = await open(t);
  await paste(page, '{"rules": {"scores": {".read": "auth.uid === \'ann\'"}}}');
  await shows(page, '#bolt', 'path /scores');
  await shows(page, '#json', "auth.uid == 'ann'");
  await paste(page, '{"rules": {".read": "newData.exists()"}}');
  await shows(page, '#pasted-errors', 'A read rule has no `newData`');
  await page.fill('#pasted', '{"rules": {"mended": {".read": true}}}');
  await page.click('#convert');
  await shows(page, '#bolt', 'path /mended');
});

test('every sample and recipe of the menu compiles, and comes with a request that gets a verdict', async (t) => {
  const page = await open(t);
  const titles = await page.locator('#examples optgroup option').allTextContents();
  assert.ok(titles.includes('Chat') && titles.includes('Presence'), String(titles));
  for (const label of titles) {
    await page.selectOption('#examples', { label });
    assert.equal(await page.locator('#problems .error').count(), 0, label);
    assert.match(await page.textContent('#verdict'), /^(Allowed|Denied): \w+ \/\S* as /, label);
  }
});

test('a shared link keeps its text, and HTML in it stays text', async (t) => {
  const html = '</script><img src=x onerror=window.ran=1> é😀 +%20&a=#';
  const source = `// ${html}\npath /a { read() { auth.uid == "<b>" } }\npath /b { read() { "${html}" && true } }`;
  const page = await open(t, linkTo({ source }));
  await shows(page, '#problems', '<img src=x');
  await page.locator('#bolt .cm-line').last().click({ clickCount: 3 });
  await page.keyboard.press('Delete');
  await page.fill('#path', '/a');
  await page.fill('#caller', html);
  await shows(page, '#verdict', `Denied: read /a as ${html}`);
  await page.click('#copy-link');
  await shows(page, '#status', 'Link copied');
  const copy = await open(t, await page.evaluate(() => navigator.clipboard.readText()));
  await shows(copy, '#verdict', `Denied: read /a as ${html}`);
  assert.equal(await copy.locator('#bolt .cm-line').first().textContent(), `// ${html}`);
  for (const shown of [page, copy])
    assert.deepEqual(
      [await shown.locator('img[src=x]').count(), await shown.evaluate(() => window.ran)],
      [0, undefined],
    );
});

test('the caller `null` is signed out, as in `explain`', async (t) => {
  const page = await open(t, linkTo({ source: 'path /a { read() { auth != null } }', path: '/a', caller: 'null' }));
  assert.match(await page.textContent('#verdict'), /^Denied: read \/a while signed out/);
});

test('a byte-order mark, CRLF and emoji in a link do not shift the marks', async (t) => {
  const source = `\ufeff// 😀\n${NAMES}`.replaceAll('\n', '\r\n');
  const page = await open(t, linkTo({ source, operation: 'write', path: '/names/ann', caller: 'bob' }));
  assert.equal(await marked(page, 'denied'), 'auth.uid == id');
});

test('a link that is copied straight after typing holds what was typed', async (t) => {
  const page = await open(t, linkTo({ source: '' }));
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await page.locator('#bolt .cm-content').focus();
  await paste(page, '// fresh');
  await shows(page, '#bolt', 'fresh');
  await page.locator('#copy-link').press('Enter');
  await shows(page, '#status', 'Link copied');
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /fresh/);
});

test('Back returns to the work that an example or pasted JSON replaced', async (t) => {
  const page = await open(t, linkTo({ source: NAMES, path: '/names/ann', caller: 'bob' }));
  const chooseExample = () => page.selectOption('#examples', { label: 'Chat' });
  for (const replace of [chooseExample, () => paste(page, '{"rules": {".read": true}}')]) {
    await replace();
    await page.locator('#bolt', { hasNotText: 'path /names' }).waitFor();
    await page.goBack();
    await shows(page, '#bolt', 'path /names');
    await shows(page, '#verdict', 'Allowed: read /names/ann as bob');
  }
});

test('an edit leaves no rule marked in the JSON', async (t) => {
  const page = await open(t, linkTo({ source: NAMES }));
  await page.locator('#bolt .cm-content').focus();
  await page.locator('#json .cm-line', { hasText: '".write"' }).hover();
  await page.keyboard.type('?');
  await shows(page, '#json-hint', 'Out of date');
  await page.locator('h1').hover();
  assert.equal(await page.locator('#json .origin').count(), 0);
});

test('the keyboard reaches every control, and marks the Bolt of a rule', async (t) => {
  const page = await open(t, linkTo({ source: NAMES }));
  const reached = [];
  for (let stop = 0; stop < 10; stop++) {
    await page.keyboard.press('Tab');
    reached.push(await page.evaluate(() => document.activeElement.closest('[id]').id));
    if (reached.at(-1) !== 'json') continue;
    await page.keyboard.press('ControlOrMeta+Home');
    for (let line = 1; line < 6; line++) await page.keyboard.press('ArrowDown');
    assert.equal(await marked(page, 'origin'), 'read() { true }');
  }
  assert.equal(reached.join(' '), 'examples open-json copy-link bolt json caller operation path query data');
});

test('on a phone nothing is wider than the screen', async (t) => {
  const page = await open(t, address, { viewport: { width: 360, height: 700 } });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test('the one file works with no server, and says what needs the command line', async (t) => {
  const page = await open(t, pathToFileURL(join(PROJECT, 'playground/index.html')).href);
  await shows(page, '#json', '"rules"');
  await shows(page, 'footer', 'need the command line');
});

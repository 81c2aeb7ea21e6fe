// Run by run.sh. The `deploy` command asks the network for permissions first, so this calls its steps one by one.

const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join } = require('node:path');
const { test } = require('node:test');
const { database } = require('rules-compile');
const { REFUSED, REPAIRED, REPEATED_KEYS, UNSURE, WORKING, hooked } = require('./projects.cjs');

const firebase = (module) => require(`firebase-tools/lib/${module}`);
const readable = (key) => `path /${key} { read() { true } }\n`;
const canRead = (rules, path) => database(rules).read(path).allowed;

function project(files) {
  const folder = fs.mkdtempSync(join(__dirname, 'app-'));
  const write = (name, content) => {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const init = () =>
    spawnSync(join(__dirname, 'node_modules/.bin/rules-compile'), ['init'], { cwd: folder, encoding: 'utf8' });
  return { folder, write, init, deploy: () => deploy(folder) };
}

/** The text of the rules that would be sent, by database. */
async function deploy(folder) {
  const sent = {};
  firebase('rtdb').updateRules = async (_project, instance, text) => {
    sent[instance] = text;
  };
  const options = { config: firebase('config').Config.load({ cwd: folder }), project: 'demo-x', projectRoot: folder };
  const context = { projectId: 'demo-x' };
  await firebase('deploy/lifecycleHooks').lifecycleHooks('database', 'predeploy')(context, options);
  await firebase('deploy/database/prepare').prepare(context, options);
  return sent;
}

for (const [form, entry] of Object.entries({ object: { rules: 'my rules/app.bolt' }, string: 'my rules/app.bolt' })) {
  test(`a .bolt file in the ${form} form is refused before init, and compiled on each deploy after it`, async () => {
    const app = project({ 'firebase.json': { database: entry }, 'my rules/app.bolt': readable('old') });
    await assert.rejects(app.deploy(), /bolt rules are no longer supported/);
    app.init();
    app.write('my rules/app.bolt', readable('new'));
    const [rules] = Object.values(await app.deploy());
    assert.deepEqual([canRead(rules, '/old'), canRead(rules, '/new')], [false, true]);
  });
}

test('several databases keep their own rules and hooks', async () => {
  const entries = [
    { instance: 'one', rules: 'one.bolt', predeploy: 'touch marker' },
    { instance: 'two', rules: 'two.json' },
  ];
  const app = project({
    'firebase.json': { database: entries },
    'one.bolt': readable('a'),
    'two.json': { rules: { b: { '.read': true } } },
  });
  app.init();
  const { one, two } = await app.deploy();
  assert.deepEqual(
    [canRead(one, '/a'), canRead(one, '/b'), canRead(two, '/a'), canRead(two, '/b')],
    [true, false, false, true],
  );
  assert.ok(fs.existsSync(join(app.folder, 'marker')));
});

test('a project with no rules deploys locked ones, and a mistake stops the deploy', async () => {
  const app = project({ 'firebase.json': {} });
  app.init();
  assert.equal(canRead(Object.values(await app.deploy())[0], '/'), false);
  app.write('database.rules.bolt', 'path /a { read() { mistake } }');
  await assert.rejects(app.deploy(), /predeploy error/);
});

/** Whether an edit of db/app.bolt reaches the database. */
async function deploysEdit(app, key) {
  app.write('db/app.bolt', readable(key));
  return canRead(Object.values(await app.deploy())[0], `/${key}`);
}

for (const [hook, files] of WORKING) {
  test(`\`${hook}\` is left alone, and deploys an edit`, async () => {
    const app = project(hooked(hook, files));
    assert.match(app.init().stdout, /^Nothing to change/);
    assert.ok(await deploysEdit(app, 'new'));
  });
}

for (const [hook, files] of REPAIRED) {
  test(`\`${hook}\` deploys stale rules until init has run`, async () => {
    const app = project(hooked(hook, files));
    assert.equal(await deploysEdit(app, 'new'), false);
    app.write('db/app.bolt', readable('old'));
    assert.equal(app.init().status, 0);
    assert.ok(await deploysEdit(app, 'new'));
  });
}

for (const [hook, files] of UNSURE) {
  test(`the hook that init suggests after \`${hook}\` deploys an edit`, async () => {
    const app = project(hooked(hook, files));
    const { status, stderr } = app.init();
    assert.equal(status, 1);
    const suggested = /npx --no-install .*/.exec(stderr.split('\n')[1])[0].replace('SOURCE', 'db/app');
    app.write('firebase.json', { database: { rules: 'out.json', predeploy: [hook, suggested] } });
    assert.match(app.init().stdout, /^Nothing to change/);
    assert.ok(await deploysEdit(app, 'new'));
  });
}

test('a hook that hides a failure deploys stale rules until init has run', async () => {
  const app = project(hooked('npx rules-compile db/app -o out; echo done'));
  app.write('db/app.bolt', 'mistake');
  assert.ok(canRead(Object.values(await app.deploy())[0], '/old'));
  app.write('db/app.bolt', readable('old'));
  app.init();
  app.write('db/app.bolt', 'mistake');
  await assert.rejects(app.deploy(), /predeploy error/);
});

for (const [title, config, , message] of REFUSED) {
  test(`Firebase and init both refuse ${title}`, async () => {
    const app = project({ 'app/firebase.json': config, 'app/a.json': { rules: {} }, 'a.json': { rules: {} } });
    const cwd = join(app.folder, 'app');
    await assert.rejects(deploy(cwd), message);
    assert.equal(spawnSync(join(__dirname, 'node_modules/.bin/rules-compile'), ['init'], { cwd }).status, 1);
  });
}

test('of repeated keys, init edits the one that Firebase reads', async () => {
  const app = project({ 'firebase.json': REPEATED_KEYS, 'db/app.bolt': readable('old') });
  app.init();
  assert.ok(await deploysEdit(app, 'new'));
});

test("the emulator's own watcher sees each rebuild of --watch", { timeout: 60_000 }, async (context) => {
  const app = project({ 'rules.bolt': readable('first') });
  const compiler = spawn(join(__dirname, 'node_modules/.bin/rules-compile'), ['rules.bolt', '--watch'], {
    cwd: app.folder,
  });
  context.after(() => compiler.kill());
  await new Promise((resolve) => compiler.stderr.on('data', (text) => String(text).includes('Watching') && resolve()));
  const output = join(app.folder, 'rules.json');
  const watcher = createRequire(require.resolve('firebase-tools'))('chokidar').watch(output, { ignoreInitial: true });
  context.after(() => watcher.close());
  await once(watcher, 'ready');
  for (const key of ['second', 'third', 'fourth']) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    app.write('rules.bolt', readable(key));
    await once(watcher, 'change');
    assert.ok(canRead(fs.readFileSync(output, 'utf8'), `/${key}`));
  }
});

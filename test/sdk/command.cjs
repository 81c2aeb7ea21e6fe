// Tests that start `serve` themselves, to see what it prints.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { test } = require('node:test');

const PROJECT = join(__dirname, '../..');

function serve(cwd, rules, suite) {
  // With this set, the inner suite would report to this one's runner.
  const { NODE_TEST_CONTEXT: _, ...env } = process.env;
  const args = [join(PROJECT, 'bin/rules-compile.js'), 'serve', rules, '--port', '0', '--', process.execPath, suite];
  const result = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8', timeout: 120_000 });
  assert.equal(result.status, 0, result.stdout + result.stderr);
  return result;
}

test('a denial is explained in Bolt lines, although the suite uploaded JSON', () => {
  const { stderr } = serve(PROJECT, 'samples/blog.bolt', 'test/sdk/blog.test.cjs');
  const denial = stderr.slice(stderr.indexOf('/posts/forged')).split('\n').slice(0, 8).join('\n');
  assert.match(denial, /samples\/blog\.bolt:9\b/);
  assert.match(denial, /isCurrentUser\(this\.author\)/);
  assert.doesNotMatch(stderr, /rules that differ/);
});

test('the example in docs/serve.md runs, and prints what the page shows', (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'serve-docs-'));
  t.after(() => rmSync(folder, { recursive: true }));
  symlinkSync(process.env.NODE_PATH, join(folder, 'node_modules'));
  const page = readFileSync(join(PROJECT, 'docs/serve.md'), 'utf8');
  for (const [, name, text] of page.matchAll(/^```\w+ (\w+\.\w+).*\n([\s\S]*?)^```/gm))
    writeFileSync(join(folder, name), text);
  const [, rules, suite] = /rules-compile serve (\S+) -- node ([\w.]+)/.exec(page);
  const [, shown] = /^```text\n(Denied[\s\S]*?)^```/m.exec(page);
  const { stderr } = serve(folder, rules, suite);
  assert.ok(stderr.includes(shown), stderr);
});

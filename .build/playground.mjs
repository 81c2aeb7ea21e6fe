// Builds the playground into playground/index.html, and serves it on this machine. `--build-only` does not serve.

import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
// Makes the parsers, and moves to the project's folder.
import './build.mjs';
import { licencesOf } from './licences.mjs';

const read = (path) => readFileSync(path, 'utf8');

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

function readOptions() {
  try {
    return parseArgs({ options: { port: { type: 'string', default: '8000' }, 'build-only': { type: 'boolean' } } })
      .values;
  } catch (thrown) {
    return fail(`${thrown.message}. The options are --port N and --build-only.`);
  }
}

/** The page has one file, so imported ones follow it there. */
function withImports(path, seen = new Set()) {
  if (seen.has(path)) return '';
  seen.add(path);
  const imported = [];
  const text = read(path).replace(/^import "(.*)";\n+/gm, (_, file) => {
    imported.push(withImports(join(dirname(path), file), seen));
    return '';
  });
  return [text, ...imported].filter(Boolean).join('\n');
}

function samples() {
  const tests = readdirSync('samples', { recursive: true }).filter((file) => file.endsWith('.test.json'));
  return tests.sort().map((file) => ({
    group: 'Samples',
    title: basename(file, '.test.json').replace(/^./, (letter) => letter.toUpperCase()),
    source: withImports(join('samples', file.replace(/test\.json$/, 'bolt'))),
    tests: read(join('samples', file)),
  }));
}

function recipes() {
  const [, ...sections] = read('docs/recipes.md').split(/^## /m);
  return sections.flatMap((section) => {
    const block = (language) => new RegExp(`^\`\`\`${language} .*\\n([^]*?)^\`\`\`$`, 'm').exec(section)?.[1];
    const [title] = section.split('\n');
    return block('bolt') ? [{ group: 'Recipes', title, source: block('bolt'), tests: block('json') ?? '' }] : [];
  });
}

const options = readOptions();
if (!/^\d+$/.test(options.port) || Number(options.port) > 65535) fail('--port must be a number from 0 to 65535.');

const result = await build({
  entryPoints: ['src/playground/main.ts'],
  bundle: true,
  minify: true,
  target: 'es2023',
  write: false,
  metafile: true,
  logLevel: 'warning',
  define: { PLAYGROUND_EXAMPLES: JSON.stringify([...samples(), ...recipes()]) },
});
const script = result.outputFiles[0].text;
const hash = createHash('sha256').update(script).digest('base64');
// The browser itself then refuses every request, and every script but this one.
const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
const parts = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  style: `<style>${read('src/playground/style.css')}</style>`,
  script: `<script>${script}</script>`,
};
const page = read('src/playground/page.html').replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
mkdirSync('playground', { recursive: true });
writeFileSync('playground/index.html', page);
writeFileSync('playground/THIRD-PARTY-LICENSES.txt', licencesOf([result]));
console.log('Wrote playground/index.html.');

if (!options['build-only']) {
  const server = createServer(({ url }, response) => {
    if (/^\/(?:index\.html)?(?:\?|$)/.test(url))
      response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(page);
    else response.writeHead(404).end();
  });
  server.on('error', ({ code, message }) =>
    fail(code === 'EADDRINUSE' ? `Port ${options.port} is in use. Try: npm run playground -- --port 0` : message),
  );
  server.listen(Number(options.port), '127.0.0.1', () =>
    console.log(`Open http://127.0.0.1:${server.address().port}/ in a browser. Press Ctrl-C to stop.`),
  );
}

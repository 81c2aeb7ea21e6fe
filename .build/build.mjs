// Makes the parsers from grammar/, then the bundles in dist/. Type declarations come from `tsc`.

import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import peggy from 'peggy';
import { licencesOf } from './licences.mjs';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
const read = (path) => readFileSync(path, 'utf8');

for (const [name, folder] of Object.entries({ bolt: 'syntax', rule: 'rules', json: 'rules' })) {
  const grammarSource = `grammar/${name}.peggy`;
  const parser = peggy.generate(read(grammarSource), { output: 'source', format: 'es', grammarSource });
  writeFileSync(`src/${folder}/${name}.parser.js`, parser);
}

const standard = 'src/resolve/standard.bolt';
writeFileSync('src/resolve/standard.text.js', `export const STANDARD_TEXT = ${JSON.stringify(read(standard))};\n`);

/** Leaves each `import('./x')` of the command line to a bundle of its own. */
const loadOnDemand = {
  name: 'load-on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\// }, ({ kind, path }) =>
      kind === 'dynamic-import' ? { path: `${path}.js`, external: true } : undefined,
    );
  },
};

const onDemand = readdirSync('src/cli')
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    Array.from(read(`src/cli/${file}`).matchAll(/await import\('\.\/([\w-]+)'\)/g), ([, name]) => name),
  );

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  outbase: 'src',
  outdir: 'dist',
  metafile: true,
  logLevel: 'warning',
};

const command = {
  ...common,
  define: { PACKAGE_VERSION: JSON.stringify(JSON.parse(read('package.json')).version) },
  supported: { 'dynamic-import': false },
  minify: true,
  plugins: [loadOnDemand],
  external: Object.keys(JSON.parse(read('package.json')).dependencies),
};

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
// For the editor to open.
writeFileSync('dist/standard.bolt', read(standard));
const results = await Promise.all([
  build({
    ...command,
    entryPoints: ['start', 'access-worker', 'test-script-worker', ...new Set(onDemand)].map(
      (name) => `src/cli/${name}.ts`,
    ),
  }),
  // One CommonJS file serves `import` and `require` alike.
  build({
    ...common,
    entryPoints: ['index', 'adapters/chai', 'adapters/jasmine', 'adapters/jest'].map((name) => `src/${name}.ts`),
  }),
  build({
    ...common,
    entryPoints: ['src/adapters/vitest.mts'],
    format: 'esm',
    external: ['vitest'],
    outExtension: { '.js': '.mjs' },
  }),
]);

// Node finds the named exports of a CommonJS file by reading its text.
const chaiExports = Object.keys(createRequire(import.meta.url)('../dist/adapters/chai.js'));
appendFileSync('dist/adapters/chai.js', `0 && (module.exports = { ${chaiExports.join(', ')} });\n`);

writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(results));

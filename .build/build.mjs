// Makes the parsers from grammar/, then the bundles in dist/. Type declarations come from `tsc`.

import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import peggy from 'peggy';

process.chdir(join(dirname(fileURLToPath(import.meta.url)), '..'));
const read = (path) => readFileSync(path, 'utf8');

/**
 * Speeds up a generated parser, which mostly runs before V8 has optimised it. These rewrites depend on the text that
 * Peggy 5.0 writes, and on no action returning undefined.
 */
function streamline(parser) {
  return (
    parser
      // The grammars word their own messages, so Peggy's record of what it expected is never read.
      .replace(/^ *if \(peg\$silentFails === 0\) .*\n|^ *peg\$silentFails(\+\+|--);\n/gm, '')
      .replace(/^ *const peg\$e\d+ = .*\n/gm, '')
      .replace(
        /input\.substr\(peg\$currPos, \d+\) === (peg\$c\d+)/g,
        'input[peg$currPos] === $1[0] && input.startsWith($1, peg$currPos)',
      )
      .replace(
        /input\.charCodeAt\(peg\$currPos\) === (\d+)/g,
        (_, code) => `input[peg$currPos] === ${JSON.stringify(String.fromCharCode(code))}`,
      )
      // Two calls fewer after every token.
      .replace(/peg\$parse_\(\);/g, (call) =>
        parser.includes('scanner.triviaEnd') ? '(peg$currPos = scanner.triviaEnd(peg$currPos), true);' : call,
      )
      // A test for undefined is one instruction; a comparison with a sentinel is a call.
      .replace(/^( *s\d+ = )undefined;/gm, '$1true;')
      .replace(/(?<=[=!]== |s\d+ = )peg\$FAILED\b/g, 'undefined')
  );
}

for (const [name, folder] of Object.entries({ bolt: 'syntax', rule: 'rules', json: 'rules' })) {
  const grammarSource = `grammar/${name}.peggy`;
  const allowedStartRules = name === 'bolt' ? ['File', 'SkippedBody'] : undefined;
  const parser = peggy.generate(read(grammarSource), {
    output: 'source',
    format: 'es',
    grammarSource,
    allowedStartRules,
  });
  writeFileSync(`src/${folder}/${name}.parser.js`, streamline(parser));
}

/** Leaves each `import('./x')` of the command line to a bundle of its own. */
const loadOnDemand = {
  name: 'load-on-demand',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\// }, ({ kind, path }) =>
      kind === 'dynamic-import' ? { path: `${path}.js`, external: true } : undefined,
    );
  },
};

/** Commander loads this only to start other programs, which we never ask of it. It is a tenth of the start-up time. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /[/\\]commander[/\\]/.test(importer) ? { path: 'empty', namespace: 'empty' } : undefined,
    );
    bundler.onLoad({ filter: /^empty$/, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

const onDemand = readdirSync('src/cli')
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) => Array.from(read(`src/cli/${file}`).matchAll(/import\('\.\/([\w-]+)'\)\)/g), ([, name]) => name));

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
  plugins: [loadOnDemand, withoutChildProcess],
};

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const results = await Promise.all([
  build({ ...command, entryPoints: ['start', ...new Set(onDemand)].map((name) => `src/cli/${name}.ts`) }),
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

// The bundles hold other people's code, so their licences travel with them.
const bundled = results.flatMap(({ metafile }) =>
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const notices = [...new Set(bundled)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? read(`${folder}/${file}`) : ''}`;
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n----\n\n'));

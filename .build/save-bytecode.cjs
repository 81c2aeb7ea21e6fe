// Saves V8's bytecode for dist/cli/main.js after one compilation, so that it includes the functions that compiling runs.

const { readFileSync, writeFileSync } = require('node:fs');
const { createRequire } = require('node:module');
const { resolve } = require('node:path');
const { Script } = require('node:vm');

const filename = resolve('dist/cli/main.js');
const script = new Script(readFileSync(filename, 'utf8'), { filename });
script
  .runInThisContext()(createRequire(filename))
  .main([])
  .then((status) => {
    writeFileSync('dist/cli/main.cache', script.createCachedData());
    process.exitCode = status;
  });

// The entry point of the command.

import module from 'node:module';
import { join } from 'node:path';
import { main } from './main';

// From Node 22. Inside the package, the cache goes when the package does. Node does without it if it cannot write there.
if ('enableCompileCache' in module && typeof module.enableCompileCache === 'function')
  module.enableCompileCache(join(__dirname, '../../node_modules/.cache/rules-compile'));

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
  // All output is written by now, except to a Windows console. Leaving at once saves tearing down the heap.
  if (process.platform !== 'win32') process.exit();
});

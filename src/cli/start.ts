// The entry point of the command.

import { main } from './main';

main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
  // All output is written by now, except to a Windows console. Leaving at once saves tearing down the heap.
  if (process.platform !== 'win32') process.exit();
});

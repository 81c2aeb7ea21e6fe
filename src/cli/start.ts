import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type { main } from './main';

// Runs the command from the bytecode that the build saved, since compiling the bundle takes longer than compiling a
// typical Bolt file. V8 ignores bytecode of another version and falls back to the source.

function savedBytecode(): Buffer | undefined {
  try {
    return readFileSync(`${__dirname}/main.cache`);
  } catch {
    return undefined;
  }
}

const filename = `${__dirname}/main.js`;
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData: savedBytecode() });
const command: { main: typeof main } = script.runInThisContext()(require);

command.main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
  // All output is written by now, except to a Windows console. Leaving at once saves tearing down the heap.
  if (process.platform !== 'win32') process.exit();
});

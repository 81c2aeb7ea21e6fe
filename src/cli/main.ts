// Runs the command line, and turns whatever is thrown into a message and an exit status.

import { EXIT, isFailure, reasonOf } from './failure';
import { isTerminal, printError, STDIN } from './streams';

/** A pipe, or nothing but Bolt files. Loading commander would take longer than compiling most of them. */
async function isPlainCompile(args: readonly string[]): Promise<boolean> {
  if (args.length === 0) return !(await isTerminal(STDIN));
  return args.every((arg) => arg.endsWith('.bolt') && !arg.startsWith('-'));
}

export async function main(args: readonly string[]): Promise<number> {
  try {
    if (await isPlainCompile(args)) return await (await import('./compile')).runCompile(args, {});
    return await (await import('./commands')).runCommand(args);
  } catch (thrown) {
    if (isFailure(thrown)) {
      printError(`error: ${thrown.message}\n`);
      return thrown.status;
    }
    const detail =
      (args.includes('-d') || args.includes('--debug')) && thrown instanceof Error
        ? thrown.stack
        : `${reasonOf(thrown)}\nPlease report it, with the output of --debug.`;
    printError(`error: rules-compile itself has failed: ${detail}\n`);
    return EXIT.badInput;
  }
}

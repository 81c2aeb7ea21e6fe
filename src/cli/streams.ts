// Standard input, output and error, straight through their file descriptors: nothing is left in a buffer at exit,
// and Node's stream classes are never loaded.

import { fstatSync, readSync, writeSync } from 'node:fs';
import { errorCode } from '../diagnostics/error-code';
import { Failure, reasonOf } from './failure';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export async function isTerminal(descriptor: number): Promise<boolean> {
  try {
    return fstatSync(descriptor).isCharacterDevice() && (await import('node:tty')).isatty(descriptor);
  } catch {
    return false;
  }
}

/** A pipe that another process made non-blocking has to be tried again. */
function retrying(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (thrown) {
      if (errorCode(thrown) !== 'EAGAIN') throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function readStandardInput(): Uint8Array {
  const chunks: Buffer[] = [];
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      const length = retrying(() => readSync(STDIN, chunk, 0, chunk.length, null));
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
    }
  } catch (thrown) {
    // Windows ends a pipe with this error.
    if (errorCode(thrown) !== 'EOF') throw new Failure(`Cannot read standard input: ${reasonOf(thrown)}.`);
  }
  return Buffer.concat(chunks);
}

function write(descriptor: number, text: string): void {
  if (text === '') return;
  // A Windows console needs Node's own conversion of the text.
  if (process.platform === 'win32' && fstatSync(descriptor).isCharacterDevice()) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length; ) done += retrying(() => writeSync(descriptor, bytes, done));
  } catch (thrown) {
    // A reader such as `head` has seen all it wants.
    if (errorCode(thrown) !== 'EPIPE' && descriptor === STDOUT)
      throw new Failure(`Cannot write standard output: ${reasonOf(thrown)}.`);
  }
}

export const print = (text: string): void => write(STDOUT, text);
export const printError = (text: string): void => write(STDERR, text);

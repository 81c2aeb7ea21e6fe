// Finding, reading and safely writing files.

import {
  closeSync,
  existsSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Host, Input } from '../resolve/program';
import { Failure, reasonOf } from './failure';
import { isTerminal, readStandardInput, STDIN } from './streams';

export const STDIN_NAME = '<stdin>';

export function identify(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

export const diskHost: Host = {
  read(path) {
    try {
      return readFileSync(path);
    } catch (thrown) {
      throw new Error(reasonOf(thrown).replace(/^./, (first) => first.toUpperCase()));
    }
  },
  identify,
};

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** As in firebase-bolt, `app` means `app.bolt`. */
export function inputPath(given: string): string {
  if (given === '-' || given.endsWith('.bolt')) return given;
  const withExtension = `${given}.bolt`;
  const found = statOf(given);
  if (found?.isDirectory() && !existsSync(withExtension)) return given;
  const exists = found?.isDirectory() === false;
  if (extname(given) !== '') return !exists && existsSync(withExtension) ? withExtension : given;
  return existsSync(withExtension) || !exists ? withExtension : given;
}

export function replaceExtension(path: string, extension: string): string {
  return path.slice(0, path.length - extname(path).length) + extension;
}

export function readInput(path: string): Input {
  if (path === '-') return { name: STDIN_NAME, content: readStandardInput() };
  try {
    return { name: path, content: readFileSync(path) };
  } catch (thrown) {
    throw new Failure(`Cannot read ${path}: ${reasonOf(thrown)}.`);
  }
}

/** The files, or with none standard input. */
export async function readInputs(files: readonly string[]): Promise<Input[]> {
  if (files.length === 0 && (await isTerminal(STDIN))) throw new Failure('Give a file, or pipe one in. See --help.');
  return (files.length > 0 ? files : ['-']).map((file) => readInput(inputPath(file)));
}

/** Whether writing `path` would replace an input, under any of its names. */
export function isOneOf(path: string, inputs: readonly string[]): boolean {
  const target = statOf(path);
  if (!target?.isFile()) return false;
  return inputs.some((input) => {
    const source = input === STDIN_NAME ? fstatSync(STDIN) : statOf(input);
    return (
      identify(input) === identify(path) ||
      (source?.ino === target.ino && source.dev === target.dev && target.ino !== 0)
    );
  });
}

const WRITE_BITS = 0o222;

/** The system would not stop it: root may write anything, and renaming needs only the folder. */
export function refuseReadOnly(path: string): void {
  const found = statOf(path);
  if (found?.isFile() && (found.mode & WRITE_BITS) === 0) throw new Failure(`Cannot write ${path}: it is read-only.`);
}

/** A reader sees the old content or the new, never a part. Links and permissions are kept, and folders are made. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  refuseReadOnly(path);
  const target = identify(path);
  const before = statOf(path);
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  let isTemporaryMade = false;
  try {
    if (before && !before.isFile()) {
      writeFileSync(path, content);
      return;
    }
    if (!existsSync(dirname(target))) mkdirSync(dirname(target), { recursive: true });
    const descriptor = openSync(temporary, 'wx');
    isTemporaryMade = true;
    try {
      writeFileSync(descriptor, content);
      if (before) fchmodSync(descriptor, before.mode);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (thrown) {
    if (isTemporaryMade) rmSync(temporary, { force: true });
    throw new Failure(`Cannot write ${path}: ${reasonOf(thrown)}.`);
  }
}

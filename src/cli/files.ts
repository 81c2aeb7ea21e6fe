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

export const diskHost = {
  read(path: string): Uint8Array {
    try {
      return readFileSync(path);
    } catch (thrown) {
      throw new Error(reasonOf(thrown).replace(/^./, (first) => first.toUpperCase()));
    }
  },
  identify,
} satisfies Host;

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

/** The system would not stop a write: root may write anything, and renaming needs only the folder. */
export function isReadOnly(path: string): boolean {
  const found = statOf(path);
  return found?.isFile() === true && (found.mode & WRITE_BITS) === 0;
}

export function refuseReadOnly(path: string): void {
  if (isReadOnly(path)) throw new Failure(`Cannot write ${path}: it is read-only.`);
}

/** A reader sees the old content or the new, never a part. Links and permissions are kept, and folders are made. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  if (statOf(path)?.isFile() === false) writing(path, () => writeFileSync(path, content));
  else writeTogether(new Map([[path, content]]));
}

/** No file is replaced until all are written out beside their places. `beforeReplacing` may throw, to call it off. */
export function writeTogether(contents: ReadonlyMap<string, string | Uint8Array>, beforeReplacing?: () => void): void {
  const staged = new Map<string, string>();
  try {
    for (const [path, content] of contents) {
      refuseReadOnly(path);
      const [target, before] = [identify(path), statOf(path)];
      const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
      writing(path, () => {
        if (!existsSync(dirname(target))) mkdirSync(dirname(target), { recursive: true });
        const descriptor = openSync(temporary, 'wx');
        staged.set(path, temporary);
        try {
          writeFileSync(descriptor, content);
          if (before) fchmodSync(descriptor, before.mode);
          fsyncSync(descriptor);
        } finally {
          closeSync(descriptor);
        }
      });
    }
    if (staged.size > 0) beforeReplacing?.();
    for (const [path, temporary] of staged) writing(path, () => renameSync(temporary, identify(path)));
  } catch (thrown) {
    for (const temporary of staged.values()) rmSync(temporary, { force: true });
    throw thrown;
  }
}

function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (thrown) {
    throw new Failure(`Cannot write ${path}: ${reasonOf(thrown)}.`);
  }
}

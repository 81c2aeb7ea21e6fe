// Exit statuses, and the errors that end a command.

import { errorCode } from '../diagnostics/error-code';

export const EXIT = { success: 0, badInput: 1, badUsage: 2 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Ends a command with a plain message: wrong usage, or a file that cannot be read or written. */
export class Failure extends Error {
  override readonly name = 'Failure';

  constructor(
    message: string,
    readonly status: ExitStatus = EXIT.badUsage,
  ) {
    super(message);
  }
}

/** Not `instanceof`: each command is a bundle of its own, with its own copy of the class. */
export function isFailure(thrown: unknown): thrown is Failure {
  return thrown instanceof Error && thrown.name === 'Failure';
}

const REASONS: ReadonlyMap<string, string> = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'part of the path is not a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
]);

export function reasonOf(thrown: unknown): string {
  return REASONS.get(errorCode(thrown)) ?? (thrown instanceof Error ? thrown.message : String(thrown));
}

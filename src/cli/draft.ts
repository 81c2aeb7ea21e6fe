// Files that are being edited in memory, and are replaced together at the end.

import { sourcesOf } from '../diagnostics/edits';
import type { Edit } from '../diagnostics/problem';
import { splice } from '../repair/splice';
import type { Host } from '../resolve/program';
import { Failure } from './failure';
import { diskHost, identify, isFile, readInput, writeTogether } from './files';

export class Draft implements Host {
  readonly identify = identify;
  private readonly stored = new Map<string, Uint8Array>();
  private readonly edited = new Map<string, Uint8Array>();

  read(path: string): Uint8Array {
    const stored = this.stored.get(path) ?? diskHost.read(path);
    this.stored.set(path, stored);
    return this.edited.get(path) ?? stored;
  }

  apply(edits: readonly Edit[]): void {
    for (const source of sourcesOf(edits)) this.edited.set(source.name, splice(this.read(source.name), source, edits));
  }

  /** The proofs rest on every file that was read, so none of them may have changed. */
  save(): void {
    writeTogether(this.edited, () => {
      const [changed] =
        [...this.stored].find(
          ([path, bytes]) => !isFile(path) || !Buffer.from(readInput(path).content).equals(bytes),
        ) ?? [];
      if (changed)
        throw new Failure(
          `${changed} changed while it was being repaired, so nothing was written. Run the command again.`,
        );
    });
  }
}

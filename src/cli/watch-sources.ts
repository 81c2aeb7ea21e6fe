// Runs some work again whenever a file that it read changes.

import { existsSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import type { Host } from '../resolve/program';
import { isFailure, reasonOf } from './failure';
import { diskHost, identify } from './files';
import { printError } from './streams';

/** Long enough for an editor to finish a save that takes several steps. */
const SETTLE_MS = 60;

/**
 * Every file that is read through `host` is watched, found or not. `discover` is a quiet pass that reads them all, so
 * that they are watched before `run` reads them. Resolves after the first run, and keeps the process alive.
 */
export async function watchSources(discover: (host: Host) => void, run: (host: Host) => Promise<void>): Promise<void> {
  /** Every file that a run has asked for, found or not. */
  const wanted = new Set<string>();
  let watchedCount = 0;
  let watcher: FSWatcher | undefined;
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();

  const want = (path: string): void => {
    wanted.add(resolve(path)).add(identify(path));
  };
  const host: Host = {
    identify,
    read(path) {
      want(path);
      return diskHost.read(path);
    },
  };

  const schedule = (changed: string): void => {
    const path = resolve(changed);
    if (![...wanted].some((file) => file === path || file.startsWith(path + sep))) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(rerun);
    }, SETTLE_MS);
  };

  /** Folders are watched, not files, since a save may replace the file. Afresh each time, as a folder may be replaced too. */
  const watchFolders = async (): Promise<void> => {
    await watcher?.close();
    watchedCount = wanted.size;
    const fresh = watch([...new Set(Array.from(wanted, nearestFolder))], { depth: 0, ignoreInitial: true });
    fresh.on('all', (_event, path) => schedule(path));
    fresh.on('error', (thrown) => printError(`Cannot watch for changes: ${reasonOf(thrown)}.\n`));
    watcher = fresh;
    // With nothing to watch, it is never ready.
    if (wanted.size > 0) await new Promise<void>((ready) => fresh.once('ready', ready));
  };

  const rerun = async (): Promise<void> => {
    try {
      for (let known = -1; known < wanted.size; ) {
        known = wanted.size;
        await watchFolders();
        try {
          discover(host);
        } catch (thrown) {
          // `run` meets the same failure. What was asked for until then must still be watched.
          if (!isFailure(thrown)) throw thrown;
        }
      }
      await run(host);
    } catch (thrown) {
      if (!isFailure(thrown)) throw thrown;
      printError(`${thrown.message}\n`);
    }
    // `run` may have read more than `discover` did.
    if (watchedCount < wanted.size) await watchFolders();
  };

  queue = rerun();
  await queue;
}

/** Has a file watched, whether or not it can be read. */
export function follow(path: string, host: Host): void {
  try {
    host.read(path);
  } catch {
    // The file is watched all the same, and the run says that it is missing.
  }
}

function nearestFolder(path: string): string {
  const folder = dirname(path);
  return existsSync(folder) || folder === path ? folder : nearestFolder(folder);
}

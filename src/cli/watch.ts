import { existsSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { Reporter } from '../diagnostics/reporter';
import { type Host, loadProgram } from '../resolve/program';
import { build, type CompileOptions, deliver, outputPath } from './build';
import { type ExitStatus, Failure, isFailure, reasonOf } from './failure';
import { diskHost, identify, inputPath, readInput } from './files';
import { printError } from './streams';

/** Long enough for an editor to finish a save that takes several steps. */
const SETTLE_MS = 60;

/** Runs until it is stopped. */
export async function runWatch(files: readonly string[], options: CompileOptions): Promise<ExitStatus> {
  const output = outputPath(files, options);
  if (files.length === 0 || files.includes('-')) throw new Failure('--watch needs the name of a Bolt file.');
  if (output === undefined) throw new Failure('--watch needs a file to write. Name it with --output.');
  const paths = files.map(inputPath);
  for (const path of paths) readInput(path);

  /** Every file that a build has asked for, found or not. */
  const wanted = new Set<string>();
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
      queue = queue.then(rebuild);
    }, SETTLE_MS);
  };

  /** Folders are watched, not files, since a save may replace the file. Afresh each time, as a folder may be replaced too. */
  const watchFolders = async (): Promise<void> => {
    await watcher?.close();
    const fresh = watch([...new Set(Array.from(wanted, nearestFolder))], { depth: 0, ignoreInitial: true });
    fresh.on('all', (_event, path) => schedule(path));
    fresh.on('error', (thrown) => printError(`Cannot watch for changes: ${reasonOf(thrown)}.\n`));
    watcher = fresh;
    await new Promise<void>((ready) => fresh.once('ready', ready));
  };

  const rebuild = async (): Promise<void> => {
    try {
      for (const path of paths) want(path);
      // A quiet pass finds the imports, so that they are watched before the build that counts reads them.
      for (let known = -1; known < wanted.size; ) {
        known = wanted.size;
        await watchFolders();
        loadProgram(paths.filter(existsSync).map(readInput), host, new Reporter());
      }
      const { text, sources } = await build(paths.map(readInput), options, host);
      if (text !== undefined) deliver(text, output, sources, options);
      else printError(`${output} is unchanged.\n`);
    } catch (thrown) {
      if (!isFailure(thrown)) throw thrown;
      printError(`${thrown.message}\n`);
    }
  };

  await rebuild();
  printError('Watching for changes. Press Ctrl-C to stop.\n');
  return new Promise(() => undefined);
}

function nearestFolder(path: string): string {
  const folder = dirname(path);
  return existsSync(folder) || folder === path ? folder : nearestFolder(folder);
}

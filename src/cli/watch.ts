import { existsSync } from 'node:fs';
import { Reporter } from '../diagnostics/reporter';
import { loadProgram } from '../resolve/program';
import { build, type CompileOptions, deliver, outputPath } from './build';
import { type ExitStatus, Failure } from './failure';
import { inputPath, readInput } from './files';
import { printError } from './streams';
import { watchSources } from './watch-sources';

/** Runs until it is stopped. */
export async function runWatch(files: readonly string[], options: CompileOptions): Promise<ExitStatus> {
  const output = outputPath(files, options);
  if (files.length === 0 || files.includes('-')) throw new Failure('--watch needs the name of a Bolt file.');
  if (output === undefined) throw new Failure('--watch needs a file to write. Name it with --output.');
  const paths = files.map(inputPath);
  for (const path of paths) readInput(path);

  await watchSources(
    (host) => {
      for (const path of paths) host.read(path);
      loadProgram(paths.filter(existsSync).map(readInput), host, new Reporter());
    },
    async (host) => {
      const { text, sources } = await build(paths.map(readInput), options, host);
      if (text !== undefined) deliver(text, output, sources, options);
      else printError(`${output} is unchanged.\n`);
    },
  );
  printError('Watching for changes. Press Ctrl-C to stop.\n');
  return new Promise(() => undefined);
}

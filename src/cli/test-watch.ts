// `test --watch`

import { Reporter } from '../diagnostics/reporter';
import { loadProgram } from '../resolve/program';
import { type ExitStatus, Failure } from './failure';
import { inputPath, readInput } from './files';
import { isJson } from './load-rules';
import { printError } from './streams';
import { runTest, type TestOptions } from './test';
import { follow, watchSources } from './watch-sources';

/** Runs until it is stopped. */
export async function watchTests(
  rulesFile: string,
  testFiles: readonly string[],
  options: TestOptions,
): Promise<ExitStatus> {
  const rulesPath = inputPath(rulesFile);
  const paths = [rulesPath, ...testFiles];
  if (paths.includes('-')) throw new Failure('--watch needs the names of files, not standard input.');
  if (options.reporter === 'junit')
    throw new Failure('--reporter junit writes one report, so it cannot go with --watch.');
  for (const path of paths) readInput(path);

  let isFirstRun = true;
  await watchSources(
    (host) => {
      for (const path of paths) follow(path, host);
      const rules = readInput(rulesPath);
      if (!isJson(rules)) loadProgram([rules], host, new Reporter());
    },
    async (host) => {
      if (!isFirstRun) printError('\nA file changed. Running the tests again.\n');
      isFirstRun = false;
      await runTest(rulesPath, testFiles, options, (path) => follow(path, host));
    },
  );
  printError('Watching for changes. Press Ctrl-C to stop.\n');
  return new Promise(() => undefined);
}

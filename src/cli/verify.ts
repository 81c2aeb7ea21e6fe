import { existsSync } from 'node:fs';
import { count } from '../diagnostics/wording';
import { compareRules } from '../rules/compare';
import { build, type CompileOptions, outputPath } from './build';
import { EXIT, type ExitStatus, Failure } from './failure';
import { readInput, readInputs } from './files';
import { loadJsonRules } from './load-rules';
import { printError } from './streams';

const MOST_SHOWN = 50;

export async function runVerify(files: readonly string[], options: CompileOptions): Promise<ExitStatus> {
  const output = outputPath(files, options);
  if (output === undefined) throw new Failure('--verify needs a file to compare with. Name it with --output.');
  const { text } = await build(await readInputs(files), options);
  const wanted = text === undefined ? undefined : loadJsonRules({ name: output, content: text }).root;
  if (!wanted) return EXIT.badInput;

  const stale = (reason: string, details: readonly string[] = []): ExitStatus => {
    printError(
      `${[`${output} ${reason}.`, ...details, 'Run the same command without --verify to write it.'].join('\n')}\n`,
    );
    return EXIT.badInput;
  };
  if (!existsSync(output)) return stale('does not exist');
  const found = loadJsonRules(readInput(output)).root;
  if (!found) return stale('does not hold valid rules');
  const differences = compareRules(found, wanted);
  if (differences.length === 0) return EXIT.success;
  const lines = differences
    .slice(0, MOST_SHOWN)
    .flatMap(({ at, first, second }) => [
      `  ${at}`,
      ...(first === undefined ? [] : [`    - ${first}`]),
      ...(second === undefined ? [] : [`    + ${second}`]),
    ]);
  return stale(`is out of date in ${count(differences.length, 'place')} (- the file, + the source)`, lines);
}

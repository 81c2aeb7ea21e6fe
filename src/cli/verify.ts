import { existsSync } from 'node:fs';
import type { Problem } from '../diagnostics/problem';
import { Source } from '../diagnostics/source';
import { count } from '../diagnostics/wording';
import { compareRules } from '../rules/compare';
import { build, type CompileOptions, outputPath } from './build';
import { EXIT, type ExitStatus, Failure } from './failure';
import { diskHost, readInput, readInputs } from './files';
import { loadJsonRules } from './load-rules';
import { printError } from './streams';

const MOST_SHOWN = 50;
const HELP = 'Run the same command without --verify to write it.';

export async function runVerify(files: readonly string[], options: CompileOptions): Promise<ExitStatus> {
  const output = outputPath(files, options);
  if (output === undefined) throw new Failure('--verify needs a file to compare with. Name it with --output.');
  const inputs = await readInputs(files);
  if ((options.format ?? 'text') !== 'text') {
    const { text } = await build(inputs, options, diskHost, (wanted) => asProblems(output, staleness(output, wanted)));
    return text === undefined ? EXIT.badInput : EXIT.success;
  }
  const { text } = await build(inputs, options);
  if (text === undefined) return EXIT.badInput;
  const message = staleness(output, text);
  if (message === undefined) return EXIT.success;
  printError(`${message}\n${HELP}\n`);
  return EXIT.badInput;
}

function asProblems(output: string, message: string | undefined): Problem[] {
  if (message === undefined) return [];
  return [{ severity: 'error', code: 'stale-output', span: new Source(output, '').span(0), message, help: HELP }];
}

/** How the file differs from the rules in `text`, if it does. */
function staleness(output: string, text: string): string | undefined {
  if (!existsSync(output)) return `${output} does not exist.`;
  const found = loadJsonRules(readInput(output)).root;
  const wanted = loadJsonRules({ name: output, content: text }).root;
  if (!found || !wanted) return `${output} does not hold valid rules.`;
  const differences = compareRules(found, wanted);
  if (differences.length === 0) return undefined;
  const lines = differences
    .slice(0, MOST_SHOWN)
    .flatMap(({ at, first, second }) => [
      `  ${at}`,
      ...(first === undefined ? [] : [`    - ${first}`]),
      ...(second === undefined ? [] : [`    + ${second}`]),
    ]);
  const heading = `${output} is out of date in ${count(differences.length, 'place')} (- the file, + the source).`;
  return [heading, ...lines].join('\n');
}

import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import type { Input } from '../resolve/program';
import { Coverage } from '../simulate/coverage';
import { Ruleset } from '../simulate/ruleset';
import { runTests, type TestOutcome } from '../simulate/run-tests';
import { readTestFile } from '../simulate/test-file';
import { decode } from '../syntax/decode';
import { EXIT, type ExitStatus } from './failure';
import { inputPath, readInput } from './files';
import { loadRules } from './load-rules';
import { paletteFor, report } from './report';
import { reportCoverage } from './report-coverage';
import { print, printError, STDERR, STDOUT } from './streams';
import { githubReport, junitErrors, junitReport, type Suite, tally, textReport } from './test-reporters';
import { isScript, loadScript, loadScriptApart } from './test-script';

export interface TestOptions {
  readonly verbose?: boolean;
  readonly coverage?: boolean;
  readonly minCoverage?: number;
  readonly reporter?: 'text' | 'junit' | 'github';
}

/** With `onScriptFile`, scripts are loaded afresh, and it is told of the files that they load. */
export async function runTest(
  rulesFile: string,
  testFiles: readonly string[],
  options: TestOptions,
  onScriptFile?: (path: string) => void,
): Promise<ExitStatus> {
  const { reporter: format = 'text', verbose = false } = options;
  const readTests = (path: string): Input => {
    if (!isScript(path)) return readInput(path);
    // What a script prints must not get into the XML.
    return onScriptFile || format === 'junit'
      ? loadScriptApart(path, (file) => onScriptFile?.(file))
      : loadScript(path);
  };
  const mayGoOn = async (problems: readonly Problem[]): Promise<boolean> => {
    const isSound = await report(problems, { format: format === 'github' ? format : 'text' });
    if (!isSound && format === 'junit') print(junitErrors(problems));
    return isSound;
  };

  const { root, problems } = loadRules(readInput(inputPath(rulesFile)));
  const inputs = testFiles.map((path) => ({ path, ...readTests(path) }));
  if (!(await mayGoOn(problems)) || !root) return EXIT.badInput;

  const ruleset = new Ruleset(root);
  const reporter = new Reporter();
  const suites = inputs.map(({ path, name, content }): Suite => {
    const source = decode(name, content, reporter);
    const file = source && readTestFile(source, reporter);
    return { path, outcomes: file ? runTests(file, ruleset, verbose, reporter) : [] };
  });
  if (!(await mayGoOn(reporter.problems()))) return EXIT.badInput;

  const palette = await paletteFor(format === 'junit' ? STDERR : STDOUT);
  if (format === 'junit') print(junitReport(suites, verbose));
  else print(format === 'github' ? githubReport(suites) : textReport(suites, verbose, palette));

  const write = format === 'junit' ? printError : print;
  const outcomes = suites.flatMap((suite) => suite.outcomes);
  const isCovered =
    options.coverage || options.minCoverage !== undefined
      ? reportCoverage(coverageOf(outcomes, ruleset), options.minCoverage ?? 0, write)
      : true;
  const { passed, failed, skipped } = tally(outcomes);
  const summary = `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`;
  write(`${palette[failed > 0 ? 'error' : 'success'](summary)}\n`);
  return failed === 0 && isCovered ? EXIT.success : EXIT.badInput;
}

function coverageOf(outcomes: readonly TestOutcome[], ruleset: Ruleset): Coverage {
  const coverage = new Coverage(ruleset);
  for (const { result } of outcomes) if (result) coverage.record(result.request);
  return coverage;
}

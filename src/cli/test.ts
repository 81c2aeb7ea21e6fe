import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { types } from 'node:util';
import type { Palette } from '../diagnostics/render';
import { Reporter } from '../diagnostics/reporter';
import { fileAndLine } from '../diagnostics/source';
import type { Input } from '../resolve/program';
import { Coverage } from '../simulate/coverage';
import { Ruleset } from '../simulate/ruleset';
import { runTests, type TestOutcome } from '../simulate/run-tests';
import { readTestFile } from '../simulate/test-file';
import { decode } from '../syntax/decode';
import { EXIT, type ExitStatus, errorCode, Failure, reasonOf } from './failure';
import { inputPath, readInput } from './files';
import { loadRules } from './load-rules';
import { paletteFor, report } from './report';
import { reportCoverage } from './report-coverage';
import { print, STDOUT } from './streams';

export interface TestOptions {
  readonly verbose?: boolean;
  readonly coverage?: boolean;
  readonly minCoverage?: number;
}

export async function runTest(
  rulesFile: string,
  testFiles: readonly string[],
  options: TestOptions,
): Promise<ExitStatus> {
  const { root, problems } = loadRules(readInput(inputPath(rulesFile)));
  const inputs = testFiles.map(readTests);
  if (!(await report(problems)) || !root) return EXIT.badInput;

  const ruleset = new Ruleset(root);
  const reporter = new Reporter();
  const verbose = options.verbose ?? false;
  const outcomes = inputs.flatMap(({ name, content }) => {
    const source = decode(name, content, reporter);
    const file = source && readTestFile(source, reporter);
    return file ? runTests(file, ruleset, verbose, reporter) : [];
  });
  if (!(await report(reporter.problems()))) return EXIT.badInput;

  const palette = await paletteFor(STDOUT);
  for (const outcome of outcomes) print(describe(outcome, verbose, palette));
  const isCovered =
    options.coverage || options.minCoverage !== undefined
      ? reportCoverage(coverageOf(outcomes, ruleset), options.minCoverage ?? 0, print)
      : true;
  const passed = outcomes.filter(hasPassed).length;
  const skipped = outcomes.filter(({ result }) => !result).length;
  const failed = outcomes.length - passed - skipped;
  print(
    `${palette[failed > 0 ? 'error' : 'success'](`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`)}\n`,
  );
  return failed === 0 && isCovered ? EXIT.success : EXIT.badInput;
}

/** Like targaryen, this also takes a script that exports its tests. */
function readTests(path: string): Input {
  if (!/\.[cm]?js$/.test(path)) return readInput(path);
  try {
    return {
      name: `${path} (as JSON)`,
      content: JSON.stringify(exportOf(resolve(path)), onlyJson, 2),
    };
  } catch (thrown) {
    if (errorCode(thrown) === 'ERR_REQUIRE_ASYNC_MODULE')
      throw new Failure(`Cannot load ${path}: a test file cannot use \`await\` at its top level.`);
    throw new Failure(`Cannot load ${path}: ${reasonOf(thrown).split('\n')[0]}`);
  }
}

/** An ES module gives its default export, or else its named ones. */
function exportOf(path: string): unknown {
  const loaded = createRequire(path)(path);
  if (!types.isModuleNamespaceObject(loaded)) return loaded;
  const exported = new Map<string, unknown>(Object.entries(loaded));
  return exported.get('default') ?? Object.fromEntries(exported);
}

function onlyJson(key: string, value: unknown): unknown {
  if (value !== undefined && typeof value !== 'function' && (typeof value !== 'number' || Number.isFinite(value)))
    return value;
  throw new Error(`\`${key}\` is ${typeof value === 'function' ? 'a function' : value}, which Firebase cannot store.`);
}

function hasPassed({ expectation, result }: TestOutcome): boolean {
  return result?.allowed === expectation.shouldAllow;
}

function describe(outcome: TestOutcome, verbose: boolean, palette: Palette): string {
  const { title, expectation, result } = outcome;
  if (!result || (hasPassed(outcome) && !verbose)) return '';
  const label = hasPassed(outcome) ? palette.success('PASS') : palette.error('FAIL');
  return `${label} ${fileAndLine(expectation.span)}: ${title}\n${result.info.replace(/^/gm, '  ')}\n\n`;
}

function coverageOf(outcomes: readonly TestOutcome[], ruleset: Ruleset): Coverage {
  const coverage = new Coverage(ruleset);
  for (const { result } of outcomes) if (result) coverage.record(result.request);
  return coverage;
}

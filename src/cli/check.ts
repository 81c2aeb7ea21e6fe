import { type AccessReport, checkAccess, summarise } from '../access/check-access';
import { inSourceOrder } from '../diagnostics/reporter';
import { withLints } from '../lint/lint';
import type { RuleNode } from '../rules/tree';
import { EXIT, type ExitStatus, isFailure } from './failure';
import { readInputs } from './files';
import { isJson, loadBoltRules, loadJsonRules } from './load-rules';
import { progressLine } from './progress';
import { loadProver } from './proving';
import { type ReportOptions, report } from './report';
import { printError } from './streams';

/** The Bolt files are one program. Each JSON file is judged by itself. */
export async function runCheck(files: readonly string[], options: ReportOptions): Promise<ExitStatus> {
  const inputs = await readInputs(files);
  const json = inputs.filter(isJson);
  const bolt = inputs.filter((input) => !json.includes(input));
  const loaded = [...(bolt.length > 0 ? [loadBoltRules(bolt, { advises: true })] : []), ...json.map(loadJsonRules)];
  const lints = loaded.flatMap(({ root, problems }) => withLints(problems, root));
  const reports: AccessReport[] = [];
  try {
    for (const { root } of loaded) if (root) reports.push(await inspect(root));
  } catch (thrown) {
    // What needs no solver is still worth saying.
    if (isFailure(thrown)) await report(lints, options, true);
    throw thrown;
  }
  const passes = await report(inSourceOrder([...lints, ...reports.flatMap(({ problems }) => problems)]), options, true);
  const summary = summarise(reports);
  if (summary) printError(`${summary}\n`);
  return passes ? EXIT.success : EXIT.badInput;
}

async function inspect(root: RuleNode): Promise<AccessReport> {
  const prover = await loadProver();
  const line = await progressLine('Checking who can do what');
  try {
    return checkAccess(root, prover, Date.now(), line.show);
  } finally {
    line.clear();
  }
}

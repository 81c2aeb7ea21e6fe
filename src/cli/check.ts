import { printTable } from '../access/table/print';
import { accessTable, type Row, undecidedCells } from '../access/table/table';
import { type AccessReport, checkAccess, summarise, withNoRulesToCheck } from '../checks/check-access';
import { toDiagnostic } from '../diagnostics/diagnostic';
import type { Problem } from '../diagnostics/problem';
import { inSourceOrder } from '../diagnostics/reporter';
import { printable } from '../diagnostics/terminal';
import { count } from '../diagnostics/wording';
import type { Prover } from '../prove/prover';
import type { RuleNode } from '../rules/tree';
import { subjectsOf } from './check-subjects';
import { EXIT, type ExitStatus, Failure, isFailure } from './failure';
import { readInputs } from './files';
import { type ProgressLine, progressLine } from './progress';
import { loadProver } from './proving';
import { passes, type ReportOptions, report } from './report';
import { type Notice, renderSarif } from './sarif';
import { isTerminal, print, printError, STDOUT } from './streams';

export interface CheckOptions extends Omit<ReportOptions, 'format'> {
  readonly format?: ReportOptions['format'] | 'sarif';
  readonly access?: boolean;
}

interface Table {
  readonly file: string;
  readonly rows: readonly Row[];
}

const WIDTH_OF_A_PIPE = 120;

export async function runCheck(files: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  if (options.access && options.format === 'sarif')
    throw new Failure('SARIF has no place for the table of --access. Use --format text or json.');
  const { rules, stranded, problems: lints, remarks } = subjectsOf(await readInputs(files));
  const reports: AccessReport[] = stranded ? [withNoRulesToCheck(stranded)] : [];
  const tables: Table[] = [];
  try {
    for (const { file, root } of rules) {
      reports.push(await prove('Checking who can do what', checkAccess, root));
      if (options.access) tables.push({ file, rows: await prove('Making the table', accessTable, root) });
    }
  } catch (thrown) {
    if (!isFailure(thrown)) throw thrown;
    // What needs no solver is still worth saying.
    const text = `The access checks did not run. ${thrown.message}`;
    await show(lints, [], options, { level: 'error', text });
    throw new Failure(text);
  }
  const problems = inSourceOrder([...lints, ...reports.flatMap((each) => each.problems)]);
  const summary = summarise(reports, remarks);
  await show(problems, tables, options, summary ? { level: 'note', text: summary } : undefined);
  const open = undecidedCells(tables.flatMap(({ rows }) => rows));
  if (open > 0) printError(`${count(open, 'cell')} of the table stayed undecided.\n`);
  if (summary) printError(`${summary}\n`);
  return passes(problems, options.strict) ? EXIT.success : EXIT.badInput;
}

async function prove<Result>(
  activity: string,
  work: (rules: RuleNode, prover: Prover, now: number, progress: ProgressLine['show']) => Result,
  root: RuleNode,
): Promise<Result> {
  const prover = await loadProver();
  const line = await progressLine(activity);
  try {
    return work(root, prover, Date.now(), line.show);
  } finally {
    line.clear();
  }
}

async function show(
  problems: readonly Problem[],
  tables: readonly Table[],
  { format = 'text', strict = false, access }: CheckOptions,
  notice: Notice | undefined,
): Promise<void> {
  if (format === 'sarif') return print(renderSarif(problems, notice));
  if (format === 'json' && access)
    return print(`${JSON.stringify({ diagnostics: problems.map(toDiagnostic), access: tables }, null, 2)}\n`);
  await report(problems, { format, strict }, true);
  const width = ((await isTerminal(STDOUT)) && process.stdout.columns) || WIDTH_OF_A_PIPE;
  const heading = (file: string): string => (tables.length > 1 ? `${printable(file)}\n` : '');
  if (tables.length > 0) print(tables.map(({ file, rows }) => heading(file) + printTable(rows, width)).join('\n'));
}

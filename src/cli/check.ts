import { accessGrid, type Grid } from '../access/grid';
import { jsonRows } from '../access/json';
import { printTable } from '../access/table';
import { arrange, byCause } from '../checks/run/arrange';
import { confirmerFor } from '../checks/run/confirm-open';
import { type Review, review } from '../checks/run/review';
import { countRepairs, summarise, withNoRulesToCheck } from '../checks/run/summary';
import { toDiagnostic } from '../diagnostics/diagnostic';
import type { Problem } from '../diagnostics/problem';
import { printable } from '../diagnostics/terminal';
import { count } from '../diagnostics/wording';
import { inAHurry, withRepairs } from '../repair/offer';
import { mapPage } from '../report/map';
import { type Subject, subjectsOf } from './check-subjects';
import { EXIT, type ExitStatus, Failure, isFailure } from './failure';
import { isFile, readInputs } from './files';
import { progressLine } from './progress';
import { loadProver } from './proving';
import { passes, type ReportOptions, report } from './report';
import { type Notice, renderSarif } from './sarif';
import { isTerminal, print, printError, STDOUT } from './streams';

export interface CheckOptions extends Omit<ReportOptions, 'format'> {
  readonly format?: ReportOptions['format'] | 'sarif' | 'html';
  readonly access?: boolean;
  readonly fix?: boolean;
}

interface Table {
  readonly file: string;
  readonly grid: Grid;
}

const WIDTH_OF_A_PIPE = 100;

export async function runCheck(files: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  if (options.access && options.format === 'sarif')
    throw new Failure('SARIF has no place for the table of --access. Use --format text or json.');
  const isRepaired = options.fix === true && (await (await import('./fix')).fixFiles(files));
  const { rules, stranded, problems: lints, remarks } = subjectsOf(await readInputs(files));
  const reviews: Review[] = stranded ? [withNoRulesToCheck(stranded)] : [];
  const tables: Table[] = [];
  let undecidedCells = 0;
  try {
    for (const subject of rules) {
      const [{ file, root }, now] = [subject, Date.now()];
      reviews.push(await reviewWithProgress(subject, now, options, isRepaired));
      if (!options.access && options.format !== 'html') continue;
      const confirm = confirmerFor(await loadProver(), now);
      const grid = accessGrid(root, (site, change, crowd) => {
        const verdict = confirm(site, change, crowd);
        if (verdict === 'undecided') undecidedCells++;
        return verdict;
      });
      tables.push({ file, grid });
    }
  } catch (thrown) {
    if (!isFailure(thrown)) throw thrown;
    // What needs no solver is still worth saying.
    const text = `The access checks did not run. ${thrown.message}`;
    await show(arrange(lints), [], options, { level: 'error', text });
    throw new Failure(text);
  }
  const problems = arrange([...lints, ...reviews.flatMap((each) => each.problems)]);
  const summary = summarise(problems, reviews, [...(await promiseOfRepairs(problems)), ...remarks]);
  await show(problems, tables, options, { level: 'note', text: summary });
  if (undecidedCells > 0) printError(`${count(undecidedCells, 'cell')} of the table stayed undecided.\n`);
  printError(`${problems.length > 0 && (options.format ?? 'text') === 'text' ? '\n' : ''}${summary}\n`);
  return passes(problems, options.strict) ? EXIT.success : EXIT.badInput;
}

async function reviewWithProgress(
  subject: Subject,
  now: number,
  { format = 'text' }: CheckOptions,
  isRepaired: boolean,
): Promise<Review> {
  const line = await progressLine('Checking who can do what');
  try {
    const found = await review(subject.root, loadProver, now, line.show);
    const { inquiry, problems } = found;
    if (!inquiry || isRepaired) return found;
    const bench =
      format === 'json' || format === 'sarif' ? { ...subject, loadProver } : inAHurry(subject, subject.root);
    return { ...found, problems: await withRepairs(byCause(problems), inquiry, bench) };
  } finally {
    line.clear();
  }
}

/** A repair is shown in any file, but counts only in one that `--fix` would edit. */
async function promiseOfRepairs(problems: readonly Problem[]): Promise<string[]> {
  const open = problems.filter(({ fix, mayHaveFix }) => fix || mayHaveFix);
  if (open.length === 0) return [];
  const { reasonToLeave } = await import('./editable');
  const files = [...new Set(open.map(({ span }) => span.source.name))].filter(
    (file) => isFile(file) && !reasonToLeave(file),
  );
  return countRepairs(open.filter(({ span }) => files.includes(span.source.name)));
}

async function show(
  problems: readonly Problem[],
  tables: readonly Table[],
  { format = 'text', strict = false, access }: CheckOptions,
  notice: Notice | undefined,
): Promise<void> {
  if (format === 'sarif') return print(renderSarif(problems, notice));
  if (format === 'html') return print(mapPage({ grids: tables, problems, summary: notice?.text }));
  if (format === 'json' && access) {
    const rows = tables.map(({ file, grid }) => ({ file, rows: jsonRows(grid) }));
    return print(`${JSON.stringify({ diagnostics: problems.map(toDiagnostic), access: rows }, null, 2)}\n`);
  }
  await report(problems, { format, strict }, true);
  const width = ((await isTerminal(STDOUT)) && process.stdout.columns) || WIDTH_OF_A_PIPE;
  const heading = (file: string): string => (tables.length > 1 ? `${printable(file)}\n` : '');
  if (tables.length > 0) print(tables.map(({ file, grid }) => heading(file) + printTable(grid, width)).join('\n'));
}

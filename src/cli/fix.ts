// `check --fix`: repairs the rules in memory until nothing more can be repaired, and then replaces their files.

import { inquire } from '../checks/run/inquiry';
import { sourcesOf } from '../diagnostics/edits';
import { fileAndLine } from '../diagnostics/source';
import { printable } from '../diagnostics/terminal';
import { count, series } from '../diagnostics/wording';
import { printLosses } from '../diff/print';
import { nextRepair } from '../repair/offer';
import type { Repair } from '../repair/repairer';
import type { RuleNode } from '../rules/tree';
import { type Subject, subjectsOf } from './check-subjects';
import { Draft } from './draft';
import { reasonToLeave } from './editable';
import { Failure } from './failure';
import { inputPath, isFile, readInput } from './files';
import { progressLine } from './progress';
import { compareWithProgress, loadProver } from './proving';
import { printError } from './streams';

/** Returns whether it could edit every file that it wanted to. */
export async function fixFiles(files: readonly string[]): Promise<boolean> {
  const names = files.map(inputPath);
  if (names.length === 0 || names.includes('-'))
    throw new Failure('--fix edits files, so it cannot take standard input. Name the file.');
  const unfit = names.map(readInput).find(({ name }) => !isFile(name));
  if (unfit) throw new Failure(`--fix edits files, and ${unfit.name} is not one.`);
  const draft = new Draft();
  const subjects = (): readonly Subject[] =>
    subjectsOf(
      names.map((name) => ({ name, content: draft.read(name) })),
      draft,
    ).rules;
  const refusals = new Map<string, string | undefined>();
  const mayEdit = (file: string): boolean => {
    if (!refusals.has(file)) refusals.set(file, reasonToLeave(file));
    return refusals.get(file) === undefined;
  };
  const reports: string[] = [];
  for (const { file, root } of subjects()) {
    const current = (): Subject | undefined => subjects().find((each) => each.file === file);
    const repairs: Repair[] = [];
    const next = (): Promise<Repair | undefined> => repairWithProgress(current(), mayEdit);
    for (let repair = await next(); repair; repair = await next()) {
      repairs.push(repair);
      draft.apply(repair.edits);
    }
    if (repairs.length > 0) reports.push(await describe(repairs, root, current()?.root));
  }
  draft.save();
  for (const report of reports) printError(`${report}\n`);
  for (const [file, reason] of refusals) if (reason) printError(`${printable(`Left ${file} alone: ${reason}`)}\n\n`);
  return ![...refusals.values()].some(Boolean);
}

async function repairWithProgress(
  subject: Subject | undefined,
  mayEdit: (file: string) => boolean,
): Promise<Repair | undefined> {
  if (!subject) return undefined;
  const line = await progressLine('Proving repairs');
  try {
    const inquiry = await inquire(subject.root, loadProver, Date.now());
    const { length } = inquiry.holes;
    let tried = 0;
    const beforeTry = (): void => line.show(Math.min(tried++, length), length);
    return await nextRepair(inquiry, { ...subject, loadProver, mayEdit, beforeTry });
  } finally {
    line.clear();
  }
}

/** Compares the whole once more, so that a fault in putting the repairs together cannot reach the files. */
async function describe(repairs: readonly Repair[], before: RuleNode, after: RuleNode | undefined): Promise<string> {
  const diff = after && (await compareWithProgress(before, after));
  if (!diff || diff.changes.some(({ change }) => change === 'gained'))
    throw new Error('the repairs did not hold together, so nothing was written');
  const problems = repairs.flatMap(({ holes }) => holes.map(({ problem }) => problem));
  const files = [...new Set(repairs.flatMap(({ edits }) => sourcesOf(edits).map(({ name }) => name)))];
  return [
    `Repaired ${count(problems.length, 'hole')} in ${series(files)}:`,
    ...problems.map(({ span, code, message }) => `  ${fileAndLine(span)}: ${code}: ${message}`),
    '',
    'Some requests are now denied. Each example shows one of them.',
    ...printLosses(diff),
    'Proved: nobody gains access.',
    '',
  ]
    .map(printable)
    .join('\n');
}

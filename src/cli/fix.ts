// `check --fix`: repairs the rules in memory until nothing more can be repaired, and then replaces their files.

import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { type Hole, inquire } from '../checks/run/inquiry';
import { sourcesOf } from '../diagnostics/edits';
import { fileAndLine } from '../diagnostics/source';
import { printable } from '../diagnostics/terminal';
import { count, series } from '../diagnostics/wording';
import { printLosses } from '../diff/print';
import { mendable } from '../repair/offer';
import { type Repair, Repairer } from '../repair/repairer';
import { splice } from '../repair/splice';
import type { Host } from '../resolve/program';
import type { Rule, RuleNode } from '../rules/tree';
import { type Subject, subjectsOf } from './check-subjects';
import { Failure, isFailure } from './failure';
import { diskHost, identify, inputPath, isFile, isReadOnly, readInput, writeTogether } from './files';
import { FirebaseConfig, findFirebaseJson } from './init/firebase-config';
import { judge } from './init/hooks';
import { stepsOfHook } from './init/steps';
import { progressLine } from './progress';
import { compareWithProgress, loadProver } from './proving';
import { printError } from './streams';

/** Files as they were first read, and as they are to become. */
class Draft implements Host {
  readonly identify = identify;
  private readonly stored = new Map<string, Uint8Array>();
  readonly edited = new Map<string, Uint8Array>();

  read(path: string): Uint8Array {
    const stored = this.stored.get(path) ?? diskHost.read(path);
    this.stored.set(path, stored);
    return this.edited.get(path) ?? stored;
  }

  apply({ edits }: Repair): void {
    for (const source of sourcesOf(edits)) this.edited.set(source.name, splice(this.read(source.name), source, edits));
  }

  /** The proofs rest on every file that was read, so none of them may have changed. */
  save(): void {
    writeTogether(this.edited, () => {
      const [changed] =
        [...this.stored].find(
          ([path, bytes]) => !isFile(path) || !Buffer.from(readInput(path).content).equals(bytes),
        ) ?? [];
      if (changed)
        throw new Failure(
          `${changed} changed while it was being repaired, so nothing was written. Run the command again.`,
        );
    });
  }
}

export async function fixFiles(files: readonly string[]): Promise<void> {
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
    for (let repair = await nextRepair(current(), mayEdit); repair; repair = await nextRepair(current(), mayEdit)) {
      repairs.push(repair);
      draft.apply(repair);
    }
    if (repairs.length > 0) reports.push(await describe(repairs, root, current()?.root));
  }
  draft.save();
  for (const report of reports) printError(`${report}\n`);
  for (const [file, reason] of refusals) if (reason) printError(`${printable(`Left ${file} alone: ${reason}`)}\n\n`);
}

async function nextRepair(
  subject: Subject | undefined,
  mayEdit: (file: string) => boolean,
): Promise<Repair | undefined> {
  if (!subject) return undefined;
  const line = await progressLine('Proving repairs');
  try {
    const inquiry = await inquire(subject.root, loadProver, Date.now());
    const holes = mendable(inquiry.holes).toSorted((a, b) => (b.problem.harm ?? 0) - (a.problem.harm ?? 0));
    let tried = 0;
    const beforeTry = (): void => line.show(Math.min(tried++, holes.length), holes.length);
    const repairer = new Repairer(inquiry, { ...subject, loadProver, mayEdit, beforeTry });
    // One guard may close several holes of its rule, so each rule gets one repair at a time.
    for (let waiting = holes; waiting.length > 0; ) {
      const batch = waiting.filter((hole, at) => waiting.findIndex((other) => ruleOf(other) === ruleOf(hole)) === at);
      const repair = await repairer.repair(batch);
      if (repair) return repair;
      waiting = waiting.filter((hole) => !batch.includes(hole));
    }
    return undefined;
  } finally {
    line.clear();
  }
}

function ruleOf({ guards: [guard] }: Hole): Rule | undefined {
  return guard?.way.grant.node[guard.kind];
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
    ...printLosses(diff),
    'Proved: nobody gains access.',
    '',
  ]
    .map(printable)
    .join('\n');
}

function reasonToLeave(file: string): string | undefined {
  if (isReadOnly(file)) return 'it is read-only.';
  if (relative('.', identify(file)).split(sep).includes('node_modules')) return 'it belongs to a package.';
  const sources = boltSourcesOf(file);
  return sources.length > 0
    ? `it is compiled from ${series(sources)}. Run \`rules-compile check --fix ${sources.join(' ')}\`.`
    : undefined;
}

/** The files that a hook compiles to it, in the project that it lies in or the one that we are in. */
function boltSourcesOf(file: string): string[] {
  const path = resolve(file);
  return [findFirebaseJson(resolve(path, '..')), findFirebaseJson()]
    .flatMap((found) => {
      try {
        const config = found === undefined ? undefined : new FirebaseConfig(found);
        const steps = config?.allHooks().flatMap((hook) => stepsOfHook(hook, config.folder)) ?? [];
        return (judge(steps, path).writer?.sources ?? [])
          .filter((source) => existsSync(source))
          .map((source) => relative('.', source));
      } catch (thrown) {
        // A firebase.json that cannot be read names no source.
        if (isFailure(thrown)) return [];
        throw thrown;
      }
    })
    .filter((source, at, all) => all.indexOf(source) === at);
}

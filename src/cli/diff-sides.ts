// Finds the two sets of rules that `diff` compares. Where there is doubt about which are meant, it refuses.

import { join, relative, resolve } from 'node:path';
import { series } from '../diagnostics/wording';
import type { Host, Input } from '../resolve/program';
import { hasAccessRules } from '../rules/tree';
import { Failure, reasonOf } from './failure';
import { diskHost, identify, inputPath, isFile, readInput, STDIN_NAME } from './files';
import { Commit } from './git';
import { judge } from './init/hooks';
import { isCompilation, stepsOfHook } from './init/steps';
import { isJson, type LoadedRules, loadBoltRules, loadJsonRules } from './load-rules';
import { findProject, rulesOfProject } from './serve/project';

export interface Sides {
  readonly before: LoadedRules;
  readonly after: LoadedRules;
  /** What the comparison does not cover. */
  readonly caveat?: string | undefined;
}

interface Side extends LoadedRules {
  readonly name: string;
  readonly imports: readonly string[];
}

const USE_BASE = 'To compare with a commit and its own imports, use `rules-compile diff --base REF RULES`.';

function load([first, ...others]: readonly [Input, ...Input[]], host: Host = diskHost): Side {
  const name = host.label?.(first.name) ?? first.name;
  if (isJson(first)) return { name, imports: [], ...loadJsonRules({ ...first, name }) };
  const imports: string[] = [];
  const recording: Host = {
    read(path) {
      imports.push(path);
      return host.read(path);
    },
    identify: (path) => host.identify?.(path) ?? path,
    label: (path) => host.label?.(path) ?? path,
  };
  const loaded = loadBoltRules([first, ...others], {}, recording);
  if (loaded.root?.promises?.placed.length && !hasAccessRules(loaded.root))
    throw new Failure(`${name} has promises, but no read or write rules to compare. \`check\` proves promises.`);
  return { name, imports, ...loaded };
}

/** `rules` means rules.bolt, but it may also be the name under which the deployed rules were saved. */
function pathOf(given: string): string {
  const path = inputPath(given);
  if (path !== given && isFile(given))
    throw new Failure(`Both ${given} and ${path} exist. Name the second in full, or give the first an extension.`);
  return path;
}

export function twoFiles(oldFile: string, newFile: string): Sides {
  if (oldFile === '-' && newFile === '-') throw new Failure('Only one of the two can be standard input.');
  const [before, after] = [load([readInput(pathOf(oldFile))]), load([readInput(pathOf(newFile))])];
  const ofNew = new Set([after.name, ...after.imports].map(identify));
  const shared = [before.name, ...before.imports].filter((path) => ofNew.has(identify(path)));
  const piped = [before, after].find(({ name }) => name === STDIN_NAME || !isFile(name));
  if (piped && shared.length > 0)
    throw new Failure(
      `The Bolt on standard input would import today's ${series(shared)}, as the other side does, so a change there would not show. ${USE_BASE}`,
    );
  if (shared.length > 0)
    return { before, after, caveat: `Both sides read ${series(shared)}, so a change there does not show. ${USE_BASE}` };
  const imports = piped?.imports ?? [];
  const caveat = `The Bolt on standard input imports today's ${series(imports)}. ${USE_BASE}`;
  return { before, after, caveat: imports.length > 0 ? caveat : undefined };
}

/** Today's project says which files to compare, so that holds for the commit only if its project says the same. */
function rulesOfUnchangedProject(commit: Commit): readonly string[] {
  const refuse = (reason: string): Failure => new Failure(`${reason} Name the rules after --base REF.`);
  const project = findProject();
  const files = project ? rulesOfProject(project) : [];
  if (!project || files.length === 0) throw refuse('No firebase.json names any rules.');
  const steps = project.databases().flatMap(({ hooks }) => hooks.flatMap((hook) => stepsOfHook(hook, project.folder)));
  for (const { rules } of project.databases()) {
    const { writer, doubt } = rules === undefined ? {} : judge(steps, resolve(project.folder, rules));
    const unclear = doubt ?? (writer?.sources.every(isFile) ? undefined : writer);
    if (unclear) throw refuse(`It is not clear which rules the hook \`${unclear.hook}\` deploys.`);
  }
  const scripted = steps.filter(isCompilation).filter(({ hook }) => !hook.includes('rules-compile'));
  const packages = scripted.flatMap(({ folder }) => [project.folder, folder].map((at) => join(at, 'package.json')));
  const textOf = (content: Input['content']): string => Buffer.from(content).toString().replaceAll('\r', '');
  for (const path of [project.path, ...packages.filter(isFile).map((each) => relative('.', each))])
    if (textOf(inCommit(path, commit).content) !== textOf(readInput(path).content))
      throw refuse(`${path} has changed, so the commit may have deployed other files.`);
  return files;
}

function inCommit(name: string, commit: Commit): Input {
  try {
    return { name, content: commit.read(name) };
  } catch (thrown) {
    throw new Failure(`Cannot read ${commit.label(name)}. ${reasonOf(thrown)}.`);
  }
}

export function sinceCommit(ref: string, file: string | undefined): Sides {
  if (file === '-') throw new Failure('--base needs the name of the rules, to find them in git.');
  const commit = new Commit(ref);
  const [first = '', ...others] = file === undefined ? rulesOfUnchangedProject(commit) : [pathOf(file)];
  const after = load([readInput(first), ...others.map(readInput)]);
  const before = load([inCommit(first, commit), ...others.map((other) => inCommit(other, commit))], commit);
  const caveat = file === undefined ? `Compared ${series([first, ...others])}, as firebase.json says.` : undefined;
  return { before, after, caveat };
}

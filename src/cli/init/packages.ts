// Finds what a call of npm, npx, yarn or pnpm runs, and in which folder.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isRecord } from '../../simulate/input';
import { UNKNOWN } from './shell';

export interface Script {
  readonly line: string;
  readonly args: readonly string[];
  /** False for a pre or post script under yarn or pnpm, where that depends on the version. */
  readonly isCertain: boolean;
}

export type PackageCall =
  | { readonly folder: string; readonly scripts: readonly Script[] }
  | { readonly folder: string; readonly program: readonly string[] };

const FOLDER_FLAGS = ['--prefix', '-C', '--cwd', '--dir'];
const PLAIN_FLAGS =
  /^(?:-[sqy]|--(?:silent|quiet|yes|no|no-install|offline|prefer-offline|if-present|ignore-scripts))$/;
const INSTALLS = ['install', 'i', 'ci'];
const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall', 'prepare'];

/** A folder and those above it, nearest first. */
export function foldersUp(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUp(dirname(folder))];
}

export function packageAround(folder: string): string | undefined {
  return foldersUp(folder).find((above) => existsSync(join(above, 'package.json')));
}

export function scriptsIn(folder: string): ReadonlyMap<string, string> {
  const scripts = manifestIn(folder).get('scripts');
  return new Map(Object.entries(isRecord(scripts) ? scripts : {}).map(([name, line]) => [name, String(line)]));
}

/** Undefined if the call has an option that this does not know, or names something that is not there. */
export function readPackageCall(tool: string, args: readonly string[], cwd: string): PackageCall | undefined {
  const rest = [...args];
  const words: string[] = tool === 'npx' ? ['exec'] : [];
  const workspaceFlags = tool === 'pnpm' ? ['--filter', '-F'] : ['--workspace', '-w'];
  let prefix: string | undefined;
  let workspace: string | undefined;
  // npm takes its options from anywhere before `--`. The others stop at the name of what they run.
  const isNamed = (): boolean => words.length > (/^(?:run|run-script|exec)$/.test(words[0] ?? '') ? 1 : 0);
  while (tool === 'npm' || !isNamed()) {
    const word = rest.shift();
    if (word === undefined || word === '--') break;
    const [, flag = word, attached] = /^(--[\w-]+)=(.*)$/.exec(word) ?? [];
    const value = (): string => attached ?? rest.shift() ?? UNKNOWN;
    if (FOLDER_FLAGS.includes(flag)) prefix = value();
    else if (workspaceFlags.includes(flag) || (tool === 'yarn' && word === 'workspace')) {
      if (workspace !== undefined) return undefined;
      workspace = value();
    } else if (['--loglevel', '--package'].includes(flag) || (tool === 'npx' && flag === '-p')) value();
    else if (!word.startsWith('-')) words.push(word);
    else if (!PLAIN_FLAGS.test(word)) return undefined;
  }
  if (`${prefix}${workspace}`.includes(UNKNOWN)) return undefined;

  const isNpm = tool === 'npm' || tool === 'npx';
  const start = resolve(cwd, prefix ?? '.');
  const nearest = isNpm && prefix !== undefined ? start : (packageAround(start) ?? start);
  const folder = workspace === undefined ? nearest : findWorkspace(start, workspace);
  if (folder === undefined) return undefined;
  const [verb = 'install', ...operands] = [...words, ...rest];
  // npm's --prefix says where a program is found, and not where it runs.
  if (verb === 'exec') return { folder: workspace === undefined ? (isNpm ? cwd : start) : folder, program: operands };

  const scripts = scriptsIn(folder);
  const script = (name: string, isCertain: boolean, given: readonly string[] = []): Script[] => {
    const line = scripts.get(name);
    return line === undefined ? [] : [{ line, args: given, isCertain }];
  };
  const isBare = args.includes('--ignore-scripts');
  if (INSTALLS.includes(verb))
    return { folder, scripts: isBare ? [] : INSTALL_SCRIPTS.flatMap((name) => script(name, false)) };
  const isRun = verb === 'run' || verb === 'run-script';
  if (isNpm && !isRun && verb !== 'test' && verb !== 'start') return undefined;
  const [name = '', ...given] = isRun ? operands : [verb, ...operands];
  if (!scripts.has(name)) {
    if (args.includes('--if-present')) return { folder, scripts: [] };
    // Below a package's own folder, the versions of yarn disagree on where a program runs.
    return isNpm || (workspace === undefined && folder !== start) ? undefined : { folder, program: [name, ...given] };
  }
  const around = (stage: string): Script[] => (isBare ? [] : script(stage + name, isNpm));
  return { folder, scripts: [...around('pre'), ...script(name, true, given), ...around('post')] };
}

function manifestIn(folder: string): ReadonlyMap<string, unknown> {
  try {
    return new Map(
      Object.entries(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\ufeff/, ''))),
    );
  } catch {
    return new Map();
  }
}

/** By the name of its package, or by its folder. */
function findWorkspace(start: string, wanted: string): string | undefined {
  return foldersUp(start)
    .flatMap((root) => workspacePatterns(root).flatMap((pattern) => foldersMatching(root, pattern)))
    .find((folder) => manifestIn(folder).get('name') === wanted || folder === resolve(start, wanted));
}

function workspacePatterns(root: string): string[] {
  try {
    const yaml = readFileSync(join(root, 'pnpm-workspace.yaml'), 'utf8');
    return yaml.match(/(?<=^\s*-\s+["']?)[^\s"']+/gm) ?? [];
  } catch {
    const listed = manifestIn(root).get('workspaces');
    const patterns =
      isRecord(listed) && !Array.isArray(listed) ? new Map(Object.entries(listed)).get('packages') : listed;
    return Array.isArray(patterns) ? patterns.map(String) : [];
  }
}

function foldersMatching(root: string, pattern: string): string[] {
  const parent = /^(.*?)\*+\/?$/.exec(pattern)?.[1];
  if (parent === undefined) return [resolve(root, pattern)];
  try {
    return readdirSync(resolve(root, parent)).map((name) => resolve(root, parent, name));
  } catch {
    return [];
  }
}

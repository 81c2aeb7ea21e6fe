// Reads files as they were in a commit of the repository around the working folder.

import { spawnSync } from 'node:child_process';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { errorCode } from '../diagnostics/error-code';
import type { Host } from '../resolve/program';
import { Failure, reasonOf } from './failure';
import { identify } from './files';

/** A file, folder, link or submodule in a commit. */
interface Entry {
  readonly mode: string;
  readonly id: string;
  /** The folder in which git has the object: the repository's, or a submodule's. */
  readonly repository: string;
}

const LINK = '120000';
const SUBMODULE = '160000';
const MOST_LINKS = 40;

const isFile = ({ mode }: Entry): boolean => mode.startsWith('100');
const isOutside = (path: string): boolean => path.split(sep)[0] === '..' || isAbsolute(path);

function git(folder: string, ...args: string[]): { output: Buffer | undefined; complaint: string } {
  // A git hook may have these set, and then git takes any folder for the top of the repository.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, LC_ALL: 'C' };
  const { error, status, stdout, stderr } = spawnSync('git', ['-C', folder, ...args], { env, maxBuffer: 2 ** 30 });
  if (error) {
    const reason = errorCode(error) === 'ENOENT' ? 'it is not installed, or not on the PATH' : reasonOf(error);
    throw new Failure(`--base needs git, and ${reason}.`);
  }
  return { output: status === 0 ? stdout : undefined, complaint: stderr.toString().trim() };
}

function commitOf(ref: string, top: string): string {
  const { output, complaint } = git(top, 'rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`);
  const id = output?.toString().trim() ?? '';
  if (/refname .* is ambiguous/.test(complaint))
    throw new Failure(`\`${ref}\` names more than one thing in git. Give it in full, as in \`refs/heads/main\`.`);
  if (/^[0-9a-f]+$/.test(id)) return id;
  const isShallow = git(top, 'rev-parse', '--is-shallow-repository').output?.toString().trim() === 'true';
  const advice = isShallow
    ? ' This clone is shallow, so fetch that commit first. For `HEAD^1` in GitHub Actions, set `fetch-depth: 2`.'
    : '';
  throw new Failure(`git has no commit \`${ref}\` in this repository.${advice}`);
}

/** Paths are those of the working folder. Links are followed as they were in the commit. */
export class Commit implements Host {
  private readonly top: string;
  private readonly root: Entry;
  private readonly listings = new Map<string, ReadonlyMap<string, Omit<Entry, 'repository'>>>();

  constructor(private readonly ref: string) {
    const { output, complaint } = git('.', 'rev-parse', '--show-toplevel');
    if (!output) throw new Failure(`--base needs a git repository, and git says: ${complaint}`);
    this.top = identify(output.toString().replace(/\r?\n$/, ''));
    this.root = { mode: '040000', id: commitOf(ref, this.top), repository: this.top };
  }

  /** Throws an error that says why, if the commit has no such file. */
  read(path: string): Uint8Array {
    const { entry } = this.find(path);
    if (!isFile(entry)) throw new Error(`It is a folder in ${this.ref}`);
    return this.show(entry, 'cat-file', 'blob');
  }

  identify(path: string): string {
    try {
      return this.find(path).keys.join('/');
    } catch {
      return resolve(path);
    }
  }

  label(path: string): string {
    return `${this.ref}:${path}`;
  }

  private find(path: string): { entry: Entry; keys: string[] } {
    if (identify(path) !== identify(resolve(path))) throw new Error('Its path has `..` after a link');
    const pending = this.fromTop(resolve(path));
    const way: [string, Entry][] = [];
    const here = (): Entry => way.at(-1)?.[1] ?? this.root;
    let links = 0;
    for (let name = pending.shift(); name !== undefined; name = pending.shift()) {
      if (name === '..' && !way.pop()) throw new Error('A link leads out of the repository');
      if (name === '..' || name === '.' || name === '') continue;
      const found = isFile(here()) ? undefined : this.listing(here()).get(name);
      if (!found) throw new Error(`It is not in ${this.ref}`);
      const folder = join(this.top, ...way.map(([key]) => key), name);
      const entry = { ...found, repository: found.mode === SUBMODULE ? folder : here().repository };
      if (entry.mode !== LINK) way.push([name, entry]);
      else if (++links > MOST_LINKS) throw new Error(`Its links go round in a circle in ${this.ref}`);
      else {
        const target = this.show(entry, 'cat-file', 'blob').toString();
        if (isAbsolute(target)) way.length = 0;
        pending.unshift(...(isAbsolute(target) ? this.fromTop(target) : target.split('/')));
      }
    }
    return { entry: here(), keys: way.map(([key]) => key) };
  }

  /** Only the links that lead into the repository are followed on disk, since those within it may have changed. */
  private fromTop(path: string): string[] {
    const folders = [path];
    for (let above = dirname(path); above !== folders[0]; above = dirname(above)) folders.unshift(above);
    const entrance = folders.find((folder) => !isOutside(relative(this.top, identify(folder))));
    if (entrance === undefined) throw new Error('It lies outside the repository');
    return join(relative(this.top, identify(entrance)), relative(entrance, path)).split(sep);
  }

  private listing(folder: Entry): ReadonlyMap<string, Omit<Entry, 'repository'>> {
    const known = this.listings.get(folder.id);
    if (known) return known;
    const lines = this.show(folder, 'ls-tree', '--full-tree', '-z').toString();
    const entries = new Map(
      Array.from(lines.matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g), ([, mode = '', id = '', name = '']) => [
        name,
        { mode, id },
      ]),
    );
    this.listings.set(folder.id, entries);
    return entries;
  }

  private show({ id, repository }: Entry, ...command: string[]): Buffer {
    const { output, complaint } = git(repository, ...command, id);
    if (!output) throw new Error(`Git cannot read it from ${this.ref}: ${complaint}`);
    return output;
  }
}

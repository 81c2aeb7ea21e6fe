// The open files, and the programs that they belong to.

import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { withLints } from '../checks/run/lint';
import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { type Compilation, compileProgram } from '../generate/compile-program';
import { importedPath } from '../resolve/program';
import { decode } from '../syntax/decode';
import { parseBolt } from '../syntax/parse';
import { Meanings } from './meanings';

export interface Analysis extends Compilation {
  /** With the warnings that need no solver. */
  readonly problems: readonly Problem[];
  /** The file that the program starts from. */
  readonly entry: string;
  readonly meanings: Meanings;
}

const MOST_FOLDERS = 2000;
const RESCAN_AFTER_MS = 5000;

/** A file goes by its absolute path. A buffer with no file goes by its URI. */
export function nameOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** The same for every name of one file, through links too, even before the file is saved. */
export function identify(name: string): string {
  if (!isAbsolute(name)) return name;
  const path = resolve(name);
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(identify(dirname(path)), basename(path));
  }
}

/** The open buffers over the files on disk, and the programs that they belong to. */
export class Workspace {
  folders: readonly string[] = [];
  /** By the name under which each was opened. */
  private readonly buffers = new Map<string, { uri: string; text: string }>();
  private readonly analyses = new Map<string, Analysis>();
  private readonly importLists = new Map<string, readonly string[]>();
  private scan: { at: number; files: readonly string[] } | undefined;

  /** With no text, the buffer is closed. */
  update(uri: string, text: string | undefined): void {
    const name = nameOf(uri);
    if (text === undefined || !this.buffers.has(name)) this.scan = undefined;
    if (text === undefined) this.buffers.delete(name);
    // The compiler drops a byte-order mark, but the editor that sent one counts it in its positions.
    else this.buffers.set(name, { uri, text: text.replace(/^\ufeff+/, (marks) => ' '.repeat(marks.length)) });
    for (const known of this.importLists.keys()) if (identify(known) === identify(name)) this.importLists.delete(known);
    this.analyses.clear();
  }

  diskChanged(): void {
    this.scan = undefined;
    this.analyses.clear();
  }

  openNames(): string[] {
    return [...this.buffers.keys()];
  }

  /** Every program that has an open file. */
  openPrograms(): Analysis[] {
    return [...new Set(this.openNames().flatMap((name) => this.programsOf(name)))];
  }

  textOf(name: string): string | undefined {
    return this.bufferOf(name)?.text;
  }

  uriOf(name: string): string {
    return this.bufferOf(name)?.uri ?? pathToFileURL(name).href;
  }

  private bufferOf(name: string): { uri: string; text: string } | undefined {
    const known = this.buffers.get(name);
    if (known) return known;
    const file = identify(name);
    return [...this.buffers].find(([opened]) => identify(opened) === file)?.[1];
  }

  /** The programs that a file is part of. One that is only imported means nothing by itself. */
  programsOf(name: string): Analysis[] {
    // An open file keeps the name under which it was opened.
    const files = new Map<string, string>();
    for (const file of [...this.buffers.keys(), ...this.boltFiles()])
      if (!files.has(identify(file))) files.set(identify(file), file);
    const own = files.get(identify(name)) ?? name;
    const importers = [...files.values()].filter((file) => file !== own && this.reaches(file, name));
    const roots = importers.filter(
      (file) =>
        !this.reaches(name, file) &&
        !importers.some((other) => this.reaches(other, file) && !this.reaches(file, other)),
    );
    return (roots.length > 0 ? roots : [own]).map((root) => this.analyse(root));
  }

  private analyse(name: string): Analysis {
    const analysis = this.analyses.get(name) ?? this.analyseWith(name, new Map());
    this.analyses.set(name, analysis);
    return analysis;
  }

  /** The program as it would be if some files had other texts. */
  analyseWith(entry: string, texts: ReadonlyMap<string, string>): Analysis {
    const host = { read: (path: string) => texts.get(identify(path)) ?? this.read(path), identify };
    const meanings = new Meanings();
    const compilation = compileProgram([{ name: entry, content: host.read(entry) ?? '' }], host, {
      pathsOptional: true,
      persevere: true,
      advises: true,
      observe: meanings.observe,
    });
    return { ...compilation, entry, meanings, problems: withLints(compilation.problems, compilation.rules) };
  }

  private read(name: string): string | Uint8Array | undefined {
    try {
      return this.textOf(name) ?? readFileSync(name);
    } catch {
      return undefined;
    }
  }

  private reaches(from: string, target: string): boolean {
    const seen = new Map([[identify(from), from]]);
    for (const file of seen.values())
      for (const imported of this.importsOf(file))
        if (!seen.has(identify(imported))) seen.set(identify(imported), imported);
    return seen.has(identify(target));
  }

  private importsOf(name: string): readonly string[] {
    const known = this.importLists.get(name);
    if (known) return known;
    const reporter = new Reporter();
    const source = decode(name, this.read(name) ?? '', reporter);
    const statements = source?.text.includes('import') ? parseBolt(source, reporter).statements : [];
    const imports = statements.flatMap((statement) => (statement.kind === 'import' ? importedPath(statement) : []));
    this.importLists.set(name, imports);
    return imports;
  }

  /** Those under the workspace's folders, and those beside or just above an open file. */
  private boltFiles(): readonly string[] {
    if (this.scan && Date.now() - this.scan.at < RESCAN_AFTER_MS) return this.scan.files;
    const deep = new Set(this.folders);
    const nearby = this.openNames()
      .filter(isAbsolute)
      .flatMap((name) => [dirname(name), dirname(dirname(name))]);
    const files = nearby.flatMap((folder) => listing(folder).files);
    for (const folder of deep) {
      const found = listing(folder);
      files.push(...found.files);
      if (deep.size < MOST_FOLDERS) for (const inner of found.folders) deep.add(inner);
    }
    this.importLists.clear();
    this.scan = { at: Date.now(), files };
    return files;
  }
}

function listing(folder: string): { files: string[]; folders: string[] } {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(
      ({ name }) => !name.startsWith('.') && name !== 'node_modules',
    );
    return {
      files: entries
        .filter((entry) => entry.name.endsWith('.bolt') && !entry.isDirectory())
        .map(({ name }) => join(folder, name)),
      folders: entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name)),
    };
  } catch {
    return { files: [], folders: [] };
  }
}

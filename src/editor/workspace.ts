// The open files, and the programs that they belong to.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Problem } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { type Compilation, compileProgram } from '../generate/compile-program';
import { withLints } from '../lint/lint';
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

export const identify = (name: string): string => (isAbsolute(name) ? resolve(name) : name);

/** The open buffers over the files on disk, and the programs that they belong to. */
export class Workspace {
  folders: readonly string[] = [];
  private readonly buffers = new Map<string, { uri: string; text: string }>();
  private readonly analyses = new Map<string, Analysis>();
  private readonly importLists = new Map<string, readonly string[]>();
  private scan: { at: number; files: readonly string[] } | undefined;

  /** With no text, the buffer is closed. */
  update(uri: string, text: string | undefined): void {
    const name = nameOf(uri);
    if (text === undefined || !this.buffers.has(name)) this.scan = undefined;
    if (text === undefined) this.buffers.delete(name);
    else this.buffers.set(name, { uri, text });
    this.importLists.delete(name);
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
    return this.buffers.get(name)?.text;
  }

  uriOf(name: string): string {
    return this.buffers.get(identify(name))?.uri ?? pathToFileURL(name).href;
  }

  /** The programs that a file is part of. One that is only imported means nothing by itself. */
  programsOf(name: string): Analysis[] {
    const files = new Set([...this.buffers.keys(), ...this.boltFiles()]);
    const importers = [...files].filter((file) => file !== name && this.reaches(file, name));
    const roots = importers.filter(
      (file) =>
        !this.reaches(name, file) &&
        !importers.some((other) => this.reaches(other, file) && !this.reaches(file, other)),
    );
    return (roots.length > 0 ? roots : [name]).map((root) => this.analyse(root));
  }

  private analyse(name: string): Analysis {
    const analysis = this.analyses.get(name) ?? this.analyseWith(name, new Map());
    this.analyses.set(name, analysis);
    return analysis;
  }

  /** The program as it would be if some files had other texts. */
  analyseWith(entry: string, texts: ReadonlyMap<string, string>): Analysis {
    const host = { read: (path: string) => texts.get(identify(path)) ?? this.read(identify(path)), identify };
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
    const seen = new Set([from]);
    for (const file of seen) for (const imported of this.importsOf(file)) seen.add(imported);
    return seen.has(target);
  }

  private importsOf(name: string): readonly string[] {
    const known = this.importLists.get(name);
    if (known) return known;
    const reporter = new Reporter();
    const source = decode(name, this.read(name) ?? '', reporter);
    const statements = source?.text.includes('import') ? parseBolt(source, reporter).statements : [];
    const imports = statements.flatMap((statement) =>
      statement.kind === 'import' ? identify(importedPath(statement)) : [],
    );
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

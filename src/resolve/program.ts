// Loads a program: its files, and those that they import.

import type { Reporter } from '../diagnostics/reporter';
import type { Source } from '../diagnostics/source';
import { decode } from '../syntax/decode';
import { parseBolt } from '../syntax/parse';
import type { BoltFile, Import, Statement } from '../syntax/tree';

export interface Input {
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** How a program reaches the files that it imports. */
export interface Host {
  /** Gives undefined, or throws, where there is no such file. */
  read(path: string): string | Uint8Array | undefined;
  /** The same string for every spelling of one file's path. */
  identify?(path: string): string;
  /** What messages call the file, if not its path. */
  label?(path: string): string;
}

export interface Program {
  readonly files: readonly [BoltFile, ...BoltFile[]];
  /** Those of all files, each imported file standing where it is first imported. */
  readonly statements: readonly Statement[];
  /** False if a file is missing or beyond parsing, so that further errors would only be echoes. */
  readonly isComplete: boolean;
}

export function loadProgram(inputs: readonly Input[], host: Host, reporter: Reporter): Program | undefined {
  const files: BoltFile[] = [];
  const statements: Statement[] = [];
  const seen = new Set<string>();
  const pending: Statement[] = [];
  let isComplete = true;

  const isNew = (path: string): boolean => seen.size < seen.add(host.identify?.(path) ?? normalize(path)).size;
  const paths = new Map<Source, string>();
  const add = (path: string, input: Input | undefined): void => {
    const source = input && decode(host.label?.(path) ?? path, input.content, reporter);
    const file = source && parseBolt(source, reporter);
    isComplete &&= file?.isReliable ?? false;
    if (!file) return;
    files.push(file);
    paths.set(file.source, path);
    for (const statement of file.statements.toReversed()) pending.push(statement);
  };
  const addImported = (statement: Import): void => {
    const path = importedPath(statement, paths.get(statement.source));
    if (isNew(path)) add(path, readImport(statement, path, host, reporter));
  };

  for (const input of inputs) {
    if (isNew(input.name)) add(input.name, input);
    for (let statement = pending.pop(); statement; statement = pending.pop()) {
      if (statement.kind === 'import') addImported(statement);
      else statements.push(statement);
      if (statement.kind === 'broken' && statement.declares === 'import') isComplete = false;
    }
  }
  const [first, ...others] = files;
  return first && { files: [first, ...others], statements, isComplete };
}

function readImport(statement: Import, path: string, host: Host, reporter: Reporter): Input | undefined {
  let reason = 'The path is relative to the importing file, or for standard input to the working folder.';
  try {
    const content = host.read(path);
    if (content !== undefined) return { name: path, content };
  } catch (thrown) {
    reason = thrown instanceof Error ? `${thrown.message}. ${reason}` : reason;
  }
  reporter.error({ code: 'import-not-found', span: statement.file, message: `Cannot read \`${path}\`.`, help: reason });
  return undefined;
}

/** `importer` is the path of the file that the statement stands in. */
export function importedPath({ source, file }: Import, importer = source.name): string {
  const path = /\.[^./\\]+$/.test(file.value) ? file.value : `${file.value}.bolt`;
  const isAbsolute = /^(?:[A-Za-z]:)?[/\\]/.test(path);
  return normalize(isAbsolute ? path : importer.replace(/[^/\\]*$/, '') + path);
}

function normalize(path: string): string {
  const [prefix = ''] = /^[/\\]{1,2}/.exec(path) ?? [];
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return prefix.replaceAll('\\', '/') + parts.join('/');
}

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
  const add = (source: Source | undefined): void => {
    const file = source && parseBolt(source, reporter);
    isComplete &&= file?.isReliable ?? false;
    if (!file) return;
    files.push(file);
    for (const statement of file.statements.toReversed()) pending.push(statement);
  };

  for (const { name, content } of inputs) {
    if (isNew(name)) add(decode(name, content, reporter));
    for (let statement = pending.pop(); statement; statement = pending.pop()) {
      if (statement.kind !== 'import') statements.push(statement);
      else if (isNew(importedPath(statement))) add(readImport(statement, host, reporter));
      if (statement.kind === 'broken' && statement.declares === 'import') isComplete = false;
    }
  }
  const [first, ...others] = files;
  return first && { files: [first, ...others], statements, isComplete };
}

function readImport(statement: Import, host: Host, reporter: Reporter): Source | undefined {
  const path = importedPath(statement);
  let reason = 'The path is relative to the importing file, or for standard input to the working folder.';
  try {
    const content = host.read(path);
    if (content !== undefined) return decode(path, content, reporter);
  } catch (thrown) {
    reason = thrown instanceof Error ? `${thrown.message}. ${reason}` : reason;
  }
  reporter.error({ code: 'import-not-found', span: statement.file, message: `Cannot read \`${path}\`.`, help: reason });
  return undefined;
}

export function importedPath({ source, file }: Import): string {
  const path = /\.[^./\\]+$/.test(file.value) ? file.value : `${file.value}.bolt`;
  const isAbsolute = /^(?:[A-Za-z]:)?[/\\]/.test(path);
  return normalize(isAbsolute ? path : source.name.replace(/[^/\\]*$/, '') + path);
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

// Reads the arguments of a call of rules-compile or firebase-bolt.

import { resolve } from 'node:path';
import { outputPath } from '../build';
import { isFailure } from '../failure';
import { inputPath } from '../files';

export interface CompilerCall {
  /** Empty for standard input. */
  readonly sources: readonly string[];
  /** Undefined for standard output. */
  readonly output: string | undefined;
  readonly mode: 'compile' | 'verify' | 'watch';
}

const OTHER_COMMANDS = /^(?:check|test|explain|types|decompile|init|fmt|lsp|help|-[hv]|--help|--version)$/;

/** Paths come back absolute. Undefined for arguments that the compiler would refuse. */
export function readCompilerCall(args: readonly string[], cwd: string): CompilerCall | 'other' | undefined {
  const rest = args.flatMap((word) => /^(--\w+(?==)|-o(?!$))=?(.*)$/.exec(word)?.slice(1) ?? word);
  const files: string[] = [];
  let output: string | undefined;
  let mode: CompilerCall['mode'] = 'compile';
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (files.length === 0 && OTHER_COMMANDS.test(word)) return 'other';
    if (word === '-o' || word === '--output') output = rest.shift() ?? '';
    else if (word === '--format') rest.shift();
    else if (word === '--verify') mode = 'verify';
    else if (word === '-w' || word === '--watch') mode = 'watch';
    else if (!word.startsWith('-')) files.push(resolve(cwd, word));
    else if (!/^(?:--?|-d|--debug|--compact|--strict)$/.test(word)) return undefined;
  }
  try {
    const written = outputPath(files, output === undefined ? {} : { output });
    const isFile = written !== undefined && written !== '/dev/stdout';
    return { sources: files.map(inputPath), output: isFile ? resolve(cwd, written) : undefined, mode };
  } catch (thrown) {
    if (isFailure(thrown)) return undefined;
    throw thrown;
  }
}

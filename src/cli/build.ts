// The steps that compiling, watching and verifying share.

import { extname } from 'node:path';
import stableStringify from 'fast-json-stable-stringify';
import type { Problem } from '../diagnostics/problem';
import { compileProgram } from '../generate/compile-program';
import type { Host, Input } from '../resolve/program';
import { printRules, toJson } from '../rules/print-rules';
import { Failure } from './failure';
import { diskHost, inputPath, isOneOf, refuseReadOnly, replaceExtension, writeAtomically } from './files';
import { keepIfCommented } from './keep-comments';
import { type ReportOptions, report } from './report';
import { print, printError } from './streams';

export interface CompileOptions extends ReportOptions {
  readonly output?: string;
  readonly compact?: boolean;
  readonly verify?: boolean;
  readonly watch?: boolean;
  readonly debug?: boolean;
}

/** Undefined for standard output. */
export function outputPath(files: readonly string[], { output }: CompileOptions): string | undefined {
  const [only = '-', another] = files;
  if (output === '') throw new Failure('--output needs a file name.');
  if (output === undefined) return only === '-' || another ? undefined : replaceExtension(inputPath(only), '.json');
  if (output === '-') return undefined;
  if (/(?:^|[/\\])\.{0,2}$/.test(output)) throw new Failure(`--output needs a file name, and ${output} is a folder.`);
  return extname(output) === '' && !output.startsWith('/dev/') ? `${output}.json` : output;
}

export interface Build {
  /** Undefined if the program was refused. */
  readonly text: string | undefined;
  readonly sources: readonly string[];
}

/** Compiles, and prints the diagnostics, with any that `inspect` finds in the result. */
export async function build(
  inputs: readonly Input[],
  options: CompileOptions,
  host: Host = diskHost,
  inspect?: (text: string) => readonly Problem[],
): Promise<Build> {
  const started = Date.now();
  const { rules, program, problems } = compileProgram(inputs, host);
  const sources = program?.files.map((file) => file.source.name) ?? [];
  if (options.debug) printError(`debug: read ${sources.join(', ')}, and compiled in ${Date.now() - started} ms\n`);
  const text = rules && (options.compact ? `${stableStringify(toJson(rules))}\n` : printRules(rules));
  const found = text && inspect ? [...problems, ...inspect(text)] : problems;
  return { text: (await report(found, options)) ? text : undefined, sources };
}

export function deliver(
  text: string,
  output: string | undefined,
  sources: readonly string[],
  { format = 'text' }: CompileOptions,
): void {
  if (output === undefined) {
    print(text);
    return;
  }
  if (isOneOf(output, sources) || output.endsWith('.bolt'))
    throw new Failure(`Will not write rules over ${output}, which is Bolt source. Name another file with --output.`);
  refuseReadOnly(output);
  const copy = keepIfCommented(output);
  // With JSON diagnostics, standard error holds nothing but their array.
  if (copy) (format === 'json' ? print : printError)(`${output} held comments, so a copy of it is kept as ${copy}\n`);
  writeAtomically(output, text);
  if (format === 'text') printError(`Wrote ${output}\n`);
}

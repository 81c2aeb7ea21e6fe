// Where the result of `types` or `decompile` goes.

import { Failure } from './failure';
import { isOneOf, writeAtomically } from './files';
import { print } from './streams';

export interface OutputOptions {
  readonly output?: string;
}

/** Prints a command's result, or with `--output` writes it to a file that is none of the `sources`. */
export function emit(text: string, { output = '-' }: OutputOptions, sources: readonly string[]): void {
  if (output === '-') print(text);
  else if (isOneOf(output, sources)) throw new Failure(`Will not overwrite the input ${output}.`);
  else writeAtomically(output, text);
}

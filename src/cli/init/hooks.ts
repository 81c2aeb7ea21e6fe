// Writes the hook that `init` adds, and judges what the hooks that are there do to a rules file.

import { basename, dirname, join } from 'node:path';
import { EXIT, Failure } from '../failure';
import { identify } from '../files';
import { UNKNOWN } from './shell';
import { type Compilation, isCompilation, type Step } from './steps';

export function hookFor(sources: readonly string[], output: string): string {
  return `npx --no-install rules-compile ${sources.map(shellWord).join(' ')} -o ${shellWord(output)}`;
}

export function shellWord(name: string): string {
  const awkward = /[="'$`%!&|<>;()^*?]/.exec(name)?.[0];
  if (awkward)
    throw new Failure(
      `A predeploy hook cannot safely name ${name}, because of the \`${awkward}\`. Rename the file.`,
      EXIT.badInput,
    );
  const path = name.replaceAll('\\', '/').replace(/^-/, './-');
  return /\s/.test(path) ? `"${path}"` : path;
}

export interface Verdict {
  /** The compilation whose output is left in the file, or would be if its hook ran. */
  readonly writer: Compilation | undefined;
  /** A step that may put something else there. */
  readonly doubt: Step | undefined;
}

export function judge(steps: readonly Step[], file: string): Verdict {
  const writers = steps
    .filter(isCompilation)
    .filter((step) => step.kind === 'compile' && isSameFile(step.output, file));
  const writer = writers.filter((step) => !step.isSkipped).at(-1) ?? writers.at(-1);
  const isWorking = writer !== undefined && writer.flaw === undefined;
  const doubt = steps.slice(writer ? steps.indexOf(writer) + 1 : 0).find((step) => {
    if (isCompilation(step) || (isWorking && step.isSkipped)) return false;
    // After a working compilation, a program that does not name the file is taken to leave it alone.
    if (step.kind === 'unknown') return !isWorking || step.files.some((named) => isSameFile(named, file));
    return step.files.some((named) => mayBe(named, file));
  });
  return { writer, doubt };
}

/** Takes absolute paths, and sees through links even where the file is yet to be written. */
export function isSameFile(a: string | undefined, b: string): boolean {
  const real = (path: string): string => identify(join(identify(dirname(path)), basename(path)));
  return a !== undefined && real(a) === real(b);
}

function mayBe(named: string, file: string): boolean {
  const [start = '', ...rest] = named.split(UNKNOWN);
  return rest.length === 0 ? isSameFile(named, file) : file.startsWith(start) && file.endsWith(rest.at(-1) ?? '');
}

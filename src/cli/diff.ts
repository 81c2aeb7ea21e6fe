import { gainsNothing } from '../diff/diff';
import { printJson, printMarkdown, printText } from '../diff/print';
import { type Sides, sinceCommit, twoFiles } from './diff-sides';
import { EXIT, type ExitStatus, Failure } from './failure';
import { compareWithProgress } from './proving';
import { paletteFor, report } from './report';
import { print, printError, STDOUT } from './streams';

export interface DiffOptions {
  readonly base?: string;
  readonly format?: 'text' | 'json' | 'markdown';
  readonly failOn?: 'any' | 'gain';
}

function sidesOf(first: string | undefined, second: string | undefined, base: string | undefined): Sides {
  if (base !== undefined && second === undefined) return sinceCommit(base, first);
  if (base === undefined && first !== undefined && second !== undefined) return twoFiles(first, second);
  throw new Failure('Give the old rules and the new, or --base REF and one file. See --help.');
}

export async function runDiff(
  first: string | undefined,
  second: string | undefined,
  { base, format, failOn }: DiffOptions,
): Promise<ExitStatus> {
  const { before, after, caveat } = sidesOf(first, second, base);
  if (!before.root || !after.root) {
    // Warnings are for compiling and `check` to give.
    const errors = [before, after].flatMap(({ problems }) => problems).filter(({ severity }) => severity === 'error');
    await report(errors, { format: format === 'json' ? 'json' : 'text' });
    return EXIT.badInput;
  }
  const diff = await compareWithProgress(before.root, after.root);
  print(
    format === 'json'
      ? printJson(diff)
      : format === 'markdown'
        ? printMarkdown(diff)
        : printText(diff, await paletteFor(STDOUT)),
  );
  // Markdown is read in a pull request, where standard error does not show.
  if (caveat) (format === 'markdown' ? print : printError)(`\nNote: ${caveat}\n`);
  return diff.verdict === 'same' || (failOn === 'gain' && gainsNothing(diff)) ? EXIT.success : EXIT.badInput;
}

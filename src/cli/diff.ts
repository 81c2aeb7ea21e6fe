import { gainsNothing } from '../diff/diff';
import { printJson, printMarkdown, printText } from '../diff/print';
import { EXIT, type ExitStatus, Failure } from './failure';
import { inputPath, readInput } from './files';
import { loadRules } from './load-rules';
import { compareWithProgress } from './proving';
import { paletteFor, report } from './report';
import { print, STDOUT } from './streams';

export interface DiffOptions {
  readonly format?: 'text' | 'json' | 'markdown';
  readonly failOn?: 'any' | 'gain';
}

export async function runDiff(oldFile: string, newFile: string, { format, failOn }: DiffOptions): Promise<ExitStatus> {
  if (oldFile === '-' && newFile === '-') throw new Failure('Only one of the two can be standard input.');
  const inputs = [oldFile, newFile].map((file) => readInput(inputPath(file)));
  const [before, after] = inputs.map(loadRules);
  if (!before?.root || !after?.root) {
    // Warnings are for compiling and `check` to give.
    const errors = [before, after]
      .flatMap((loaded) => loaded?.problems ?? [])
      .filter(({ severity }) => severity === 'error');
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
  return diff.verdict === 'same' || (failOn === 'gain' && gainsNothing(diff)) ? EXIT.success : EXIT.badInput;
}

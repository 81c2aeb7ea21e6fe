// Prints diagnostics, and says whether the command may go on.

import { hasErrors, type Problem } from '../diagnostics/problem';
import { type Palette, PLAIN } from '../diagnostics/terminal';
import { count } from '../diagnostics/wording';
import { isTerminal, print, printError, STDERR } from './streams';

export interface ReportOptions {
  readonly format?: 'text' | 'json' | 'github';
  readonly strict?: boolean;
}

export async function paletteFor(descriptor: number): Promise<Palette> {
  const wanted = !process.env.NO_COLOR && process.env.TERM !== 'dumb' && (await isTerminal(descriptor));
  return wanted ? (await import('./colour')).COLOURS : PLAIN;
}

/** Prints the problems, and says whether the command may go on. With `asResult`, JSON goes to standard output. */
export async function report(
  problems: readonly Problem[],
  { format = 'text', strict = false }: ReportOptions = {},
  asResult = false,
): Promise<boolean> {
  if (problems.length === 0 && format !== 'json') return true;
  const { renderGithub, renderJson, renderText } = await import('./render');
  const warnings = problems.filter(({ severity }) => severity === 'warning');
  const failsOnWarnings = !passes(problems, strict) && !hasErrors(problems);
  if (format === 'json') (asResult ? print : printError)(renderJson(problems));
  else if (format === 'github') printError(renderGithub(problems));
  else {
    printError(renderText(problems, await paletteFor(STDERR)));
    if (failsOnWarnings) printError(`\nFailed because of --strict: ${count(warnings.length, 'warning')}.\n`);
  }
  return passes(problems, strict);
}

export function passes(problems: readonly Problem[], strict = false): boolean {
  return !hasErrors(problems) && !(strict && problems.some(({ severity }) => severity === 'warning'));
}

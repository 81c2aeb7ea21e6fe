import { isIgnored } from './ignore';
import { tooDeeplyNested } from './limits';
import { FatalFault, type Fault, type Problem, type Severity } from './problem';
import type { Source, Span } from './source';
import { suggest } from './suggest';

/** Each one is a search through the program's names, and nobody reads this far. */
const MOST_SUGGESTIONS = 500;

const WEIGHTS: Readonly<Record<Severity, number>> = { advice: 0, warning: 1, error: 2 };

/** Collects the problems of one run. A fault that is reached many times is kept once, at its worst severity. */
export class Reporter {
  private readonly found = new Map<Source, Map<string, Problem>>();
  private inUnusedCode = false;
  private suggestionCount = 0;
  errorCount = 0;

  error(fault: Fault): void {
    if (this.inUnusedCode) this.unused(fault);
    else this.add(fault, 'error');
  }

  warning(fault: Fault): void {
    if (!isIgnored(fault)) this.add(fault, 'warning');
  }

  advice(fault: Fault): void {
    if (!isIgnored(fault)) this.add(fault, 'advice');
  }

  /** A fault that cannot reach the rules. firebase-bolt compiles such programs, so it is only a warning. */
  unused(fault: Fault): void {
    this.warning({ ...fault, help: `${fault.help} (Only a warning, because no rule depends on this code.)` });
  }

  /** `suggest` for names that the user chose, of which there can be any number. It stops guessing after many. */
  suggest(name: string, candidates: Iterable<string>, otherwise: string): Pick<Fault, 'help' | 'replacement'> {
    return ++this.suggestionCount > MOST_SUGGESTIONS ? { help: otherwise } : suggest(name, candidates, otherwise);
  }

  /** Runs `work`, and reports a fatal fault as an error. With a `span`, so is running out of stack or of string length. */
  attempt<T>(work: () => T, span?: Span): T | undefined {
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof FatalFault) this.error(thrown.fault);
      else if (thrown instanceof RangeError && span) this.error(tooDeeplyNested(span));
      else throw thrown;
      return undefined;
    }
  }

  /** Runs `work` with its errors turned into warnings. */
  checkUnused(work: () => void): void {
    this.inUnusedCode = true;
    this.attempt(work);
    this.inUnusedCode = false;
  }

  /** File by file, in source order. */
  problems(): Problem[] {
    return [...this.found.values()].flatMap((inFile) =>
      [...inFile.values()].sort((a, b) => a.span.start - b.span.start),
    );
  }

  private add(fault: Fault, severity: Severity): void {
    const { source, start, end } = fault.span;
    const inFile = this.found.get(source) ?? new Map<string, Problem>();
    this.found.set(source, inFile);
    const key = `${start} ${end} ${fault.code}`;
    const earlier = inFile.get(key);
    if (earlier && WEIGHTS[earlier.severity] >= WEIGHTS[severity]) return;
    inFile.set(key, { ...fault, severity });
    if (severity === 'error') this.errorCount++;
  }
}

/** The problems of several runs as one list, with each fault once. */
export function inSourceOrder(problems: readonly Problem[]): Problem[] {
  const reporter = new Reporter();
  for (const problem of problems) reporter[problem.severity](problem);
  return reporter.problems();
}

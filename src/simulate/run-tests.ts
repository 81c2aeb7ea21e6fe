import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import { plainValue } from '../rules/json';
import { unmetReason } from './because';
import { createDatabase, type SimulatedDatabase, type SimulatedResult } from './database';
import { InvalidRequest } from './input';
import type { Ruleset } from './ruleset';
import type { Expectation, TestFile } from './test-file';
import { withStandardClaims } from './token';
import { unindexedQuery } from './unindexed';

export interface TestOutcome {
  readonly expectation: Expectation;
  /** Its name, or else such as `ann can read /posts`, after the scenario and step if there is one. */
  readonly title: string;
  /** Undefined for a step that did not run because an earlier one failed. */
  readonly result: SimulatedResult | undefined;
  readonly status: 'passed' | 'failed' | 'skipped';
  /** Set if the request was denied, but not for the reason that `because` gives. */
  readonly unmetReason?: string | undefined;
}

/** Runs a file's tests. One that no client could send is reported as an error, and has no outcome. */
export function runTests(file: TestFile, ruleset: Ruleset, verbose: boolean, reporter: Reporter): TestOutcome[] {
  const attempt = <T>(span: Span, work: () => T): T | undefined => {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof InvalidRequest)) throw thrown;
      reporter.error({
        code: 'invalid-test',
        span,
        message: thrown.message,
        help: 'No client could send this, so the rules never see it.',
      });
      return undefined;
    }
  };
  const { root, now = Date.now() } = file;
  const empty = createDatabase(ruleset).with({ now, debug: verbose });
  const start = root ? attempt(root, () => empty.with({ data: plainValue(root) })) : empty;
  if (!start) return [];

  const outcomes: TestOutcome[] = [];
  for (const expectation of file.tests) {
    const result = attempt(expectation.span, () => send(start, expectation, expectation.now ?? now));
    if (result)
      outcomes.push({ expectation, title: titleOf(expectation), result, ...judge(expectation, result, ruleset) });
  }
  for (const { name, steps } of file.scenarios) {
    let database: SimulatedDatabase | undefined = start;
    let time = now;
    for (const [position, expectation] of steps.entries()) {
      // The time that a step sets holds for the steps after it.
      time = expectation.now ?? time;
      const before: SimulatedDatabase | undefined = database;
      const result: SimulatedResult | undefined =
        before && attempt(expectation.span, () => send(before, expectation, time));
      const verdict = judge(expectation, result, ruleset);
      outcomes.push({
        expectation,
        title: `${name}, step ${position + 1}: ${titleOf(expectation)}`,
        result,
        ...verdict,
      });
      if (verdict.status !== 'passed') database = undefined;
      else if (result?.allowed) database = result.newDatabase;
    }
  }
  warnOfMissingIndexes(outcomes, ruleset, reporter);
  return outcomes;
}

function judge(
  { shouldAllow, because }: Expectation,
  result: SimulatedResult | undefined,
  ruleset: Ruleset,
): Pick<TestOutcome, 'status' | 'unmetReason'> {
  if (!result) return { status: 'skipped' };
  if (result.allowed !== shouldAllow) return { status: 'failed' };
  const unmet = because === undefined ? undefined : unmetReason(because, ruleset, result.request);
  return { status: unmet === undefined ? 'passed' : 'failed', unmetReason: unmet };
}

/** Once for each path and index, at the first allowed query that needs it. */
function warnOfMissingIndexes(outcomes: readonly TestOutcome[], { root }: Ruleset, reporter: Reporter): void {
  const said = new Set<string>();
  for (const { expectation, result } of outcomes) {
    const remark = result?.allowed && unindexedQuery(root, result.request);
    if (!remark || said.has(remark.message)) continue;
    said.add(remark.message);
    reporter.warning({ code: 'missing-index', span: expectation.span, ...remark });
  }
}

function send(
  database: SimulatedDatabase,
  { operation, path, auth, data, query, priority }: Expectation,
  now: number,
): SimulatedResult {
  const caller = database.as(withStandardClaims(auth, now));
  if (operation === 'read') return caller.read(path, { query, now });
  return operation === 'write' ? caller.write(path, data, { priority, now }) : caller.update(path, data, { now });
}

function titleOf({ name, user, shouldAllow, operation, path }: Expectation): string {
  return name ?? `${user} ${shouldAllow ? 'can' : 'cannot'} ${operation} ${path.replace(/^\/*/, '/')}`;
}

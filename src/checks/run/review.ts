// Runs the queries and the promises.

import { isIgnored } from '../../diagnostics/ignore';
import type { Problem } from '../../diagnostics/problem';
import { fileAndLine } from '../../diagnostics/source';
import type { Prover } from '../../prove/prover';
import type { RuleNode } from '../../rules/tree';
import { CHECKS } from '../registry';
import { outcomesOfPromises } from '../shared/promise-outcome';
import { type Inquiry, inquire } from './inquiry';

export interface Review {
  /** One for each place. `arrange` makes findings of them. */
  readonly problems: readonly Problem[];
  readonly undecided: readonly Pick<Problem, 'code' | 'span'>[];
  /** Whether each promise is proved, by where it is written. */
  readonly promises: ReadonlyMap<string, boolean>;
  /** What repairs start from. */
  readonly inquiry?: Inquiry;
}

/** No request is taken to come before `now`. */
export async function review(
  rules: RuleNode,
  loadProver: () => Promise<Prover>,
  now: number,
  progress?: (done: number, total: number) => void,
): Promise<Review> {
  const promised = new Set(rules.promises?.placed.map(({ span }) => fileAndLine(span))).size;
  const inquiry = await inquire(rules, loadProver, now, {
    progress: (done, total) => progress?.(done, total + promised),
  });
  const problems = inquiry.holes.map(({ problem }) => problem);
  const undecided: Pick<Problem, 'code' | 'span'>[] = [...inquiry.undecided];
  const promises = new Map<string, boolean>();
  for (const outcome of promised > 0 ? outcomesOfPromises(rules, await loadProver(), now) : []) {
    progress?.(inquiry.holes.length + promises.size, inquiry.holes.length + promised);
    const { kind, span } = outcome;
    promises.set(fileAndLine(span), kind === 'proved');
    if (kind === 'undecided') undecided.push({ code: 'unproved-promise', span });
    if (outcome.kind === 'proved' && outcome.signedOut?.kind === 'undecided')
      undecided.push({ code: 'partial-promise', span });
    for (const { code, ofPromise } of CHECKS) {
      const remark = ofPromise?.(outcome);
      if (remark && (remark.severity === 'error' || !isIgnored({ ...remark, code })))
        problems.push({ ...remark, code });
    }
  }
  return { problems, undecided, promises, inquiry };
}

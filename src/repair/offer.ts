// Puts repairs on the warnings that they mend.

import type { Hole, Inquiry } from '../checks/run/inquiry';
import { helpFrom } from '../checks/shared/guards';
import type { Problem } from '../diagnostics/problem';
import type { RuleNode } from '../rules/tree';
import { Repairer, type Workbench } from './repairer';

class OutOfTime extends Error {}

/** How many edits a plain `check` tries. */
const QUICK_TRIES = 2;

/** A workbench that gives up after a little work, and does not wait for the solver. */
export function inAHurry(bench: Omit<Workbench, 'loadProver'>, _rules: RuleNode): Workbench {
  let triesLeft = QUICK_TRIES;
  return {
    ...bench,
    loadProver: () => Promise.reject(new OutOfTime()),
    beforeTry() {
      if (triesLeft-- <= 0) throw new OutOfTime();
    },
  };
}

/** Advice may well be meant, so it gets no repair. */
export function mendable(holes: readonly Hole[]): Hole[] {
  return holes.filter(({ problem, guards }) => problem.severity === 'warning' && guards.length > 0);
}

/** Each finding is a list of problems. Its first gets the repair, if there is one for all of them. */
export async function withRepairs(
  findings: readonly (readonly Problem[])[],
  inquiry: Inquiry,
  bench: Workbench,
): Promise<Problem[]> {
  const repairer = new Repairer(inquiry, bench);
  const offered: Problem[] = [];
  for (const [first, ...others] of findings) {
    if (!first) continue;
    const holes = mendable(
      [first, ...others].flatMap((problem) => inquiry.holes.find((hole) => hole.problem === problem) ?? []),
    );
    try {
      const repair = holes.length > 0 ? await repairer.repair(holes, true) : undefined;
      const [guard] = repair?.holes.length === 1 + others.length ? repair.guards : [];
      const fix = repair && guard && { description: `${guard.purpose}.`, edits: repair.edits };
      // `--fix` mends those of several places that it can.
      const mayHaveFix = others.length > 0 && holes.length > 0;
      offered.push(
        fix ? { ...first, help: helpFrom(guard, inquiry.survey), fix } : { ...first, mayHaveFix },
        ...others,
      );
    } catch (thrown) {
      if (!(thrown instanceof OutOfTime)) throw thrown;
      offered.push({ ...first, mayHaveFix: true }, ...others);
    }
  }
  return offered;
}

// Chooses the warnings to repair: each by itself, to show its repair, or as many as can be applied at once.

import { byCause } from '../checks/run/arrange';
import type { Hole, Inquiry } from '../checks/run/inquiry';
import { helpFrom } from '../checks/shared/guards';
import type { Problem } from '../diagnostics/problem';
import { rootSite, rulesFrom } from '../rules/site';
import { type Rule, type RuleNode, sizeOfRules } from '../rules/tree';
import { type Repair, Repairer, type Workbench } from './repairer';

class OutOfTime extends Error {}

/** Work is counted in the sizes of the rules that are edited, so that the output is the same on any machine. */
const COST_OF_A_TRY = 40;
const COST_OF_A_SEARCH = 4;
const COST_OF_A_VAIN_SEARCH = 25;
const LEAST_WORK = 125;
const SHARE_OF_ALL_RULES = 1 / 8;

/** A workbench that gives up before it has added much to the time of a check, and does not wait for the solver. */
export function inAHurry(bench: Omit<Workbench, 'loadProver'>, root: RuleNode): Workbench {
  let workLeft = LEAST_WORK + SHARE_OF_ALL_RULES * sizeOfRules(rulesFrom(rootSite(root)));
  const spend = (work: number): void => {
    workLeft -= work;
    if (workLeft < 0) throw new OutOfTime();
  };
  return {
    ...bench,
    loadProver: () => Promise.reject(new OutOfTime()),
    beforeTry: () => spend(COST_OF_A_TRY),
    beforeJudging: (edited) => spend(sizeOfRules(edited)),
    afterSearch: (isFound) => spend(isFound ? COST_OF_A_SEARCH : COST_OF_A_VAIN_SEARCH),
  };
}

/** Advice may well be meant, so it gets no repair. */
function mendable(problems: readonly Problem[], { holes }: Inquiry): Hole[] {
  return problems
    .flatMap((problem) => holes.find((hole) => hole.problem === problem) ?? [])
    .filter(({ problem, guards }) => problem.severity === 'warning' && guards.length > 0);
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
    const holes = mendable([first, ...others], inquiry);
    try {
      const repair = holes.length === 1 + others.length ? await repairer.repair(holes, true) : undefined;
      const [guard] = repair?.holes.length === holes.length ? repair.guards : [];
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

/** The next repair to apply, for the worst warnings that have one. */
export async function nextRepair(inquiry: Inquiry, bench: Workbench): Promise<Repair | undefined> {
  const repairer = new Repairer(inquiry, bench);
  const ruleOf = ({ guards: [guard] }: Hole): Rule | undefined => guard?.way.grant.node[guard.kind];
  let waiting = byCause(inquiry.holes.map(({ problem }) => problem)).flatMap((finding) =>
    mendable(finding, inquiry).map((hole) => ({ hole, finding })),
  );
  while (waiting.length > 0) {
    // One guard may close several holes of its rule, so each rule is mended for one finding at a time.
    const turns = new Map(waiting.toReversed().map(({ hole, finding }) => [ruleOf(hole), finding]));
    const batch = waiting.filter(({ hole, finding }) => turns.get(ruleOf(hole)) === finding);
    const repair = await repairer.repair(batch.map(({ hole }) => hole));
    if (repair) return repair;
    waiting = waiting.filter((each) => !batch.includes(each));
  }
  return undefined;
}

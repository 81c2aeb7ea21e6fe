// Runs the prover for a command.

import { type Diff, diffRules } from '../diff/diff';
import { Prover } from '../prove/prover';
import type { RuleNode } from '../rules/tree';
import { Failure } from './failure';
import { progressLine } from './progress';
import { loadSolver, SolverUnavailable } from './solver';

let prover: Prover | undefined;

/** It runs on this thread with no handler for signals, so Ctrl-C ends the process at once. */
export async function loadProver(): Promise<Prover> {
  try {
    prover ??= new Prover(await loadSolver());
    return prover;
  } catch (thrown) {
    throw thrown instanceof SolverUnavailable ? new Failure(thrown.message) : thrown;
  }
}

export async function compareWithProgress(before: RuleNode, after: RuleNode): Promise<Diff> {
  const line = await progressLine('Comparing the changed rules');
  try {
    return await diffRules(before, after, loadProver, line.show);
  } finally {
    line.clear();
  }
}

// Compares the JSON rules that a project has with the rules that `init` would deploy instead.

import { statSync } from 'node:fs';
import { printText } from '../../diff/print';
import type { RuleNode } from '../../rules/tree';
import { isFailure } from '../failure';
import { readInput } from '../files';
import { loadJsonRules } from '../load-rules';
import { compareWithProgress } from '../proving';
import { paletteFor } from '../report';
import { STDERR } from '../streams';

export interface OldRules {
  /** What is undecided counts as different, and so does a lost index. `unchecked` means that there is no solver. */
  readonly verdict: 'same' | 'different' | 'unchecked';
  readonly report: string;
  readonly hasComments: boolean;
}

/** Undefined if the file is missing or holds no valid rules. */
export async function compareWithOld(json: string, sources: string, compiled: RuleNode): Promise<OldRules | undefined> {
  if (!statSync(json, { throwIfNoEntry: false })?.isFile()) return undefined;
  const { root, comments } = loadJsonRules(readInput(json));
  if (!root) return undefined;
  const hasComments = comments.length > 0;
  try {
    const diff = await compareWithProgress(root, compiled);
    if (diff.verdict === 'same' && diff.indexes.every(({ removed }) => removed.length === 0))
      return { verdict: 'same', report: `Proved: ${sources} decides every request as ${json} did.`, hasComments };
    const flaw = {
      same: 'lacks an index that is in',
      different: 'decides differently from',
      undecided: 'is not proved to decide like',
    }[diff.verdict];
    const report = `${sources} ${flaw} ${json}:\n\n${printText(diff, await paletteFor(STDERR))}`;
    return { verdict: 'different', report, hasComments };
  } catch (thrown) {
    if (!isFailure(thrown)) throw thrown;
    const report = `Nothing was proved about whether ${sources} decides as ${json} did. ${thrown.message}`;
    return { verdict: 'unchecked', report, hasComments };
  }
}

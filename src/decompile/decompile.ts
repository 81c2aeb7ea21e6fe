// Turns JSON rules into Bolt, and checks that it compiles back to the same decisions.

import { FatalFault } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { Source, type Span } from '../diagnostics/source';
import { settledLayout } from '../format/format';
import { printComments, printTree } from '../format/layout';
import { compileProgram } from '../generate/compile-program';
import type { Prover } from '../prove/prover';
import type { Host } from '../resolve/program';
import type { RuleNode } from '../rules/tree';
import { parseBolt } from '../syntax/parse';
import { CommentIndex } from './comment-index';
import { draftProgram, type Rules } from './program';
import { decideAlike, withProvedEdits } from './proved-edits';
import { firstMismatch } from './same-decisions';

const NAME = '<decompiled>';
const NO_FILES: Host = { read: () => undefined };

/** Bolt that compiles back to the same decisions. Throws a FatalFault if there is none. */
export function decompile(root: RuleNode, comments: readonly Span[]): string {
  return checkedBolt({ root, original: root, comments });
}

/** The same, with the edits that only the prover can justify. `loadProver` gives undefined if there is no solver. */
export async function decompileWithProver(
  original: RuleNode,
  comments: readonly Span[],
  loadProver: () => Promise<Prover | undefined>,
): Promise<string> {
  const root = await withProvedEdits(original, new CommentIndex(original, comments), loadProver);
  const prover = root === original ? undefined : await loadProver();
  if (prover) {
    const bolt = new Reporter().attempt(() => checkedBolt({ root, original, comments }));
    const compiled = bolt === undefined ? undefined : compile(bolt).rules;
    if (bolt && compiled && (await decideAlike(original, compiled, prover))) return bolt;
  }
  return decompile(original, comments);
}

function compile(bolt: string): ReturnType<typeof compileProgram> {
  return compileProgram([{ name: NAME, content: bolt }], NO_FILES);
}

/** The concise text, unless it is not shown to decide alike or draws a kind of warning that the plain text does not. */
function checkedBolt(rules: Rules): string {
  const concise = boltText(rules, false);
  const { rules: compiled, problems } = compile(concise);
  const isAlike = compiled !== undefined && !firstMismatch(rules.root, compiled);
  if (isAlike && problems.length === 0) return concise;
  const plain = boltText(rules, true);
  const earned = new Set(compile(plain).problems.map(({ code }) => code));
  if (isAlike && problems.every(({ code }) => earned.has(code))) return concise;
  requireSameDecisions(rules.root, plain);
  return plain;
}

/** Not yet checked. */
export function boltText(rules: Rules, isPlain: boolean): string {
  const { file, preambles, opening, closing } = draftProgram(rules, isPlain);
  const printed = [printComments(opening), printTree(file, preambles), printComments(closing)]
    .filter(Boolean)
    .join('\n');
  // A comment may sit differently once it is read back, and `fmt --check` must pass.
  const reporter = new Reporter();
  const parsed = parseBolt(new Source(NAME, printed), reporter);
  return (reporter.errorCount === 0 && reporter.attempt(() => settledLayout(parsed))) || printed;
}

/** Throws a FatalFault, placed in the JSON, unless the Bolt is shown to decide as `root` does. */
export function requireSameDecisions(root: RuleNode, bolt: string): void {
  const { rules, problems } = compile(bolt);
  if (!rules) {
    const error = problems.find(({ severity }) => severity === 'error');
    throw new FatalFault({
      code: error?.code ?? 'too-complex',
      span: root.origin.source.span(root.origin.start),
      message: `These rules have no form in Bolt. ${error?.message ?? ''}`,
      help: error?.help ?? 'Report it as a bug.',
    });
  }
  const mismatch = firstMismatch(root, rules);
  if (!mismatch) return;
  throw new FatalFault({
    code: 'too-complex',
    span: mismatch.span,
    message: `The Bolt for \`${mismatch.at}\` could not be shown to decide as the JSON does, so none was written.`,
    help: 'Take this rule out, decompile the rest, and write it in Bolt by hand. Please report it as a bug.',
  });
}

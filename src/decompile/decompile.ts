// Turns JSON rules into Bolt, and checks that it compiles back to the same decisions.

import { FatalFault } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { Source, type Span } from '../diagnostics/source';
import { settledLayout } from '../format/format';
import { printComments, printTree } from '../format/layout';
import { compileProgram } from '../generate/compile-program';
import type { Host } from '../resolve/program';
import type { RuleNode } from '../rules/tree';
import { parseBolt } from '../syntax/parse';
import { draftProgram } from './program';
import { firstMismatch } from './same-decisions';

const NAME = '<decompiled>';
const NO_FILES: Host = { read: () => undefined };

/** Bolt that compiles back to the same decisions. Throws a FatalFault if there is none. */
export function decompile(root: RuleNode, comments: readonly Span[]): string {
  const { file, preambles, opening, closing } = draftProgram(root, comments);
  const printed = [printComments(opening), printTree(file, preambles), printComments(closing)]
    .filter(Boolean)
    .join('\n');
  // A comment may sit differently once it is read back, and `fmt --check` must pass.
  const reporter = new Reporter();
  const parsed = parseBolt(new Source(NAME, printed), reporter);
  const bolt = (reporter.errorCount === 0 && reporter.attempt(() => settledLayout(parsed))) || printed;
  requireSameDecisions(root, bolt);
  return bolt;
}

/** Throws a FatalFault, placed in the JSON, unless the Bolt is shown to decide as `root` does. */
export function requireSameDecisions(root: RuleNode, bolt: string): void {
  const { rules, problems } = compileProgram([{ name: NAME, content: bolt }], NO_FILES);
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

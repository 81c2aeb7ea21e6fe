// Formats a file, and checks that the result means the same.

import { FatalFault } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { Source, type Span, textOf } from '../diagnostics/source';
import { compileProgram } from '../generate/compile-program';
import type { Host } from '../resolve/program';
import { compareRules } from '../rules/compare';
import type { RuleNode } from '../rules/tree';
import { parseBolt } from '../syntax/parse';
import type { BoltFile } from '../syntax/tree';
import { printTree } from './layout';
import { firstChange } from './same-syntax';

const MOST_PASSES = 5;

/** The canonical layout of a file. Undefined, with errors, if it does not parse or its meaning would change. */
export function format(source: Source, reporter: Reporter, host: Host): string | undefined {
  const errorsBefore = reporter.errorCount;
  const original = parseBolt(source, reporter);
  if (reporter.errorCount > errorsBefore) return undefined;
  return reporter.attempt(() => {
    const text = settledLayout(original);
    if (text !== source.text) requireSameRules(source, text, host);
    return text;
  });
}

/** Text that parses to the same tree and comments. Throws a FatalFault if there is none. */
export function settledLayout(original: BoltFile): string {
  // A comment that has to move out of an odd place may settle only once it is read in its new one.
  let file = original;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const text = printTree(file);
    if (text === file.source.text) return text;
    const check = new Reporter();
    file = parseBolt(new Source(original.source.name, text), check);
    const change = firstChange(original, file);
    if (change) throw refusal(change, 'Formatting would change the meaning of this');
    if (check.errorCount > 0 || wordsOfComments(file) !== wordsOfComments(original)) break;
    if (original.comments.length === 0) return text;
  }
  throw refusal(original.source.span(0), 'No layout keeps every comment in its place');
}

/** Throws a FatalFault unless both texts compile to the same rules, or neither compiles. */
export function requireSameRules(source: Source, text: string, host: Host): void {
  const rulesOf = (content: string): RuleNode | undefined =>
    compileProgram([{ name: source.name, content }], host, { pathsOptional: true }).rules;
  const [before, after] = [rulesOf(source.text), rulesOf(text)];
  if (!before !== !after) throw refusal(source.span(0), 'Formatting would change whether this file compiles');
  const [difference] = before && after ? compareRules(before, after) : [];
  if (difference) throw refusal(source.span(0), `Formatting would change the rule \`${difference.at}\``);
}

function refusal(span: Span, reason: string): FatalFault {
  return new FatalFault({
    code: 'too-complex',
    span,
    message: `${reason}, so the file was left as it is.`,
    help: 'Move comments out of the middle of expressions and headings. If that does not help, report it as a bug.',
  });
}

function wordsOfComments({ comments }: BoltFile): string {
  return comments
    .map((comment) => textOf(comment).replace(/\s+/g, ''))
    .sort()
    .join();
}

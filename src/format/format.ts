import { printer } from 'prettier/doc';
import { Reporter } from '../diagnostics/reporter';
import { Source, textOf } from '../diagnostics/source';
import { parseBolt } from '../syntax/parse';
import type { BoltFile } from '../syntax/tree';
import { StatementPrinter } from './statements';

const LAYOUT = { printWidth: 100, tabWidth: 2, useTabs: false };
const MOST_PASSES = 5;

/** The canonical layout of a file. Undefined, with errors, if it does not parse. */
export function format(source: Source, reporter: Reporter): string | undefined {
  const errorsBefore = reporter.errorCount;
  const original = parseBolt(source, reporter);
  if (reporter.errorCount > errorsBefore) return undefined;

  // A comment that has to move out of an odd place may settle only once it is read in its new one.
  let file = original;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const text = printer.printDocToString(new StatementPrinter(file).print(), LAYOUT).formatted;
    if (text === file.source.text) return text;
    const check = new Reporter();
    file = parseBolt(new Source(source.name, text), check);
    if (check.errorCount > 0 || wordsOfComments(file) !== wordsOfComments(original)) break;
    if (original.comments.length === 0) return text;
  }
  reporter.error({
    code: 'too-complex',
    span: source.span(0),
    message: 'This file cannot be formatted safely, so it was left as it is.',
    help: 'Move comments out of the middle of expressions and headings, and try again.',
  });
  return undefined;
}

function wordsOfComments({ comments }: BoltFile): string {
  return comments
    .map((comment) => textOf(comment).replace(/\s+/g, ''))
    .sort()
    .join();
}

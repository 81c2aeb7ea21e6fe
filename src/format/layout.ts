// Turns a syntax tree into text.

import { builders, printer } from 'prettier/doc';
import type { BoltFile } from '../syntax/tree';
import { type Doc, type Preambles, printAsComment } from './comments';
import { StatementPrinter } from './statements';

const LAYOUT = { printWidth: 100, tabWidth: 2, useTabs: false };

const render = (doc: Doc): string => printer.printDocToString(doc, LAYOUT).formatted;

export function printTree(file: BoltFile, preambles: Preambles = new Map()): string {
  return render(new StatementPrinter(file, preambles).print());
}

/** Comments that belong to no node, each on a line of its own. */
export function printComments(comments: readonly string[]): string {
  return render(comments.map((text) => [printAsComment(text), builders.hardline]));
}

import { OTHER_RULES, otherProduct } from '../diagnostics/habits';
import type { Fault } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import type { Source } from '../diagnostics/source';
import { parse } from './bolt.parser';
import { Builder } from './builder';
import { Recovery } from './recovery';
import type { BoltFile } from './tree';

/** Always gives a tree: what does not parse is reported and stands in it as a `broken` node. */
export function parseBolt(source: Source, reporter: Reporter): BoltFile {
  const foreign = otherLanguage(source);
  if (foreign) {
    reporter.error(foreign);
    return { source, statements: [], comments: [], isReliable: false };
  }
  const recovery = new Recovery(source);
  const build = new Builder(source, recovery);
  const statements = reporter.attempt(
    () => parse(source.text, { grammarSource: source, build, recovery }),
    source.span(0),
  );
  for (const fault of recovery.faults) reporter.error(fault);
  const isReliable = statements !== undefined && recovery.bracesPair;
  return { source, statements: statements ?? [], comments: build.comments, isReliable };
}

/** The offset of the first thing that is neither space nor a comment. */
function codeStart(text: string): number {
  const trivia = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
  let offset = 0;
  while (trivia.test(text)) offset = trivia.lastIndex;
  return offset;
}

/** No Bolt statement begins with a brace. */
export function looksLikeJson(text: string): boolean {
  return text[codeStart(text)] === '{';
}

function otherLanguage(source: Source): Fault | undefined {
  const start = codeStart(source.text);
  const ahead = source.text.slice(start, start + 200);
  const opening = (/^\{(?=\s*(?:["/}]|$))/.exec(ahead) ?? OTHER_RULES.exec(ahead))?.[0];
  if (opening === undefined) return undefined;
  const span = source.span(start, start + opening.length);
  if (opening === '{') {
    const help = 'To turn it into Bolt, run `rules-compile decompile`.';
    return { code: 'not-bolt', span, message: 'This is a JSON rules file, not Bolt.', help };
  }
  const product = otherProduct(source.text);
  const help = `Bolt is for the Realtime Database. ${product} rules are deployed as they are.`;
  return { code: 'not-bolt', span, message: `This is a ${product} rules file, not Bolt.`, help };
}

// Lays out comments: those of a parsed file by their offsets, and those of a built tree by their nodes.

import { builders } from 'prettier/doc';
import { beginsLine, type Source, type Span, textOf } from '../diagnostics/source';

const { breakParent, hardline, join, lineSuffix, literalline } = builders;
export type Doc = builders.Doc;

/** What stands above a node of a tree that was built, not parsed, and so has no offsets to go by. */
export interface Preamble {
  /** With their `//` or `/*`. */
  readonly comments: readonly string[];
  readonly hasBlankLine: boolean;
}

export type Preambles = ReadonlyMap<Span, Preamble>;

/** Hands out a file's comments in order, each exactly once, as the printer passes their places. */
export class CommentQueue {
  private next = 0;

  constructor(
    private readonly source: Source,
    private readonly comments: readonly Span[],
    private readonly preambles: Preambles,
  ) {}

  hasBlankLineAbove(node: Span): boolean {
    return this.preambles.get(node)?.hasBlankLine ?? false;
  }

  /** The comments of a built node, each on a line of its own. */
  attached(node: Span): Doc[] {
    return (this.preambles.get(node)?.comments ?? []).map((text) => [printAsComment(text), hardline]);
  }

  hasBefore(offset: number): boolean {
    return (this.comments[this.next]?.start ?? Infinity) < offset;
  }

  takeBefore(offset: number): Span[] {
    const from = this.next;
    while (this.hasBefore(offset)) this.next++;
    return this.comments.slice(from, this.next);
  }

  /** The comments before a node, laid out to stand before it. */
  leading(offset: number): Doc[] {
    return this.takeBefore(offset).map((comment) => [this.print(comment), this.endsLine(comment) ? hardline : ' ']);
  }

  /** The comments before `limit` that follow code on their line, laid out to stay at the end of it. */
  trailing(limit: number): Doc[] {
    const docs: Doc[] = [];
    for (let comment = this.comments[this.next]; comment && comment.start < limit; comment = this.comments[this.next]) {
      if (beginsLine(comment)) break;
      this.next++;
      if (!isLineComment(comment)) docs.push(' ', this.print(comment));
      else return [...docs, lineSuffix([' ', this.print(comment)]), breakParent];
    }
    return docs;
  }

  /** The comments before a closing bracket: first those that end the last line, then the rest on lines of their own. */
  closing(limit: number): Doc[] {
    return [...this.trailing(limit), ...this.takeBefore(limit).map((comment) => [hardline, this.print(comment)])];
  }

  print(comment: Span): Doc {
    return printComment(textOf(comment));
  }

  private endsLine(comment: Span): boolean {
    return (
      isLineComment(comment) ||
      (beginsLine(comment) && /^[^\S\r\n]*[\r\n]/.test(this.source.text.slice(comment.end, comment.end + 200)))
    );
  }
}

function isLineComment({ source, start }: Span): boolean {
  return source.text[start + 1] === '/';
}

function printComment(text: string): Doc {
  const [first = '', ...rest] = text.split(/\r\n?|\n/).map((line) => line.trimEnd());
  // Stars down the side move with the code. Any other layout is the author's own.
  const isStarred = rest.every((line) => line.trimStart().startsWith('*'));
  return isStarred
    ? join(hardline, [first, ...rest.map((line) => ` ${line.trimStart()}`)])
    : join(literalline, [first, ...rest]);
}

/** Whatever the text holds, none of it can be read as code, by the compiler or by someone in an editor. */
export function printAsComment(text: string): Doc {
  const lines = text
    .split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/)
    .map((line) => line.replace(/(?!\t)\p{Cc}|\p{Cs}/gu, ' '));
  const isOneBlock = text.startsWith('/*') && text.indexOf('*/', 2) === text.length - 2;
  if (isOneBlock) return printComment(lines.join('\n'));
  return join(
    hardline,
    lines.map((line) => (line.startsWith('//') ? line : `// ${line}`).trimEnd()),
  );
}

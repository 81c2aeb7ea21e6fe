import type { Source, Span } from '../diagnostics/source';

// With the invisible characters that web pages, word processors and `cat` leave behind.
const SPACE = /[\t-\r \u00a0\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/;
const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;
const WORD = /[a-zA-Z_$\u00c0-\u1fff\u3001-\ud7ff][\w$\u00c0-\u1fff\u3001-\ud7ff]*/y;

/** Skips spaces, comments and words for the grammar. They are most of a file, and Peggy makes an array for each. */
export class Scanner {
  readonly comments: Span[] = [];
  private readonly text: string;
  private readonly word = new RegExp(WORD);
  private readonly comment = new RegExp(COMMENT);

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  /** `start` if no word begins there. */
  wordEnd(start: number): number {
    const { word } = this;
    word.lastIndex = start;
    return word.test(this.text) ? word.lastIndex : start;
  }

  /** Stray commas and semicolons between items are skipped like spaces. */
  separatorsEnd(start: number): number {
    let end = this.triviaEnd(start);
    while (this.text[end] === ',' || this.text[end] === ';') end = this.triviaEnd(end + 1);
    return end;
  }

  triviaEnd(start: number): number {
    const { text } = this;
    let end = start;
    for (const { length } = text; end < length; ) {
      const code = text.charCodeAt(end);
      if (code > 0x2f && code < 0x7f) break;
      if (code === 0x20 || code === 0x0a) end++;
      else if (code === 0x2f) {
        const after = this.commentEnd(end);
        if (after === end) break;
        end = after;
      } else if ((code < 0x20 || code > 0x7e) && SPACE.test(text.charAt(end))) end++;
      else break;
    }
    return end;
  }

  private commentEnd(start: number): number {
    this.comment.lastIndex = start;
    if (!this.comment.test(this.text)) return start;
    const end = this.comment.lastIndex;
    // Lookaheads pass over a comment more than once.
    if (start > (this.comments.at(-1)?.start ?? -1)) this.comments.push(this.source.span(start, end));
    return end;
  }
}

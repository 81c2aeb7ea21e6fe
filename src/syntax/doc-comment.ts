import { beginsLine, type Span, textOf } from '../diagnostics/source';
import type { BoltFile } from './tree';

/** The lines of the comments directly above a declaration, or else of the one that ends its line, without markers. */
export function docComment(declaration: Span, { comments, source }: BoltFile): string[] {
  const gap = (from: number, to: number): string => source.text.slice(from, to).replace(/\r\n?/g, '\n');

  const above: Span[] = [];
  let position = comments.findLastIndex(({ end }) => end <= declaration.start);
  for (let next = declaration, comment = comments[position]; comment; next = comment, comment = comments[--position]) {
    if (!/^[ \t]*\n?[ \t]*$/.test(gap(comment.end, next.start)) || !beginsLine(comment)) break;
    above.unshift(comment);
  }
  const after = comments.find(({ start }) => start >= declaration.end);
  const beside = after && /^[ \t,;]*$/.test(gap(declaration.end, after.start)) ? [after] : [];
  const lines = (above.length > 0 ? above : beside).flatMap((comment) => {
    const text = textOf(comment).replace(/^\/\/+|^\/\*+([\s\S]*?)\*+\/$/, '$1');
    return text
      .trim()
      .split(/\r\n?|\n/)
      .map((line) => line.replace(/^\s*\*(?: |$)/, '').trim());
  });
  return lines
    .filter((line) => !/^(?:rules-compile-ignore|[-=#*]{3})/.test(line))
    .join('\n')
    .trim()
    .split('\n')
    .filter((line, _, all) => all.length > 1 || line !== '');
}

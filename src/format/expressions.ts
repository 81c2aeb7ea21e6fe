// Lays out expressions.

import { builders } from 'prettier/doc';
import { textOf } from '../diagnostics/source';
import { PRECEDENCE } from '../rules/precedence';
import type { Binary, Expression } from '../syntax/tree';
import type { CommentQueue, Doc } from './comments';
import { type CaptureSpelling, spellString } from './spelling';

const { fill, group, indent, join, line, literalline, softline } = builders;

/** Text that may hold line breaks of its own, as a continued string does. */
export function verbatim(text: string): Doc {
  return text.includes('\n') ? join(literalline, text.split('\n')) : text;
}

/** Lays out expressions. The author's parentheses stay, and long ones break after their operators. */
export class ExpressionPrinter {
  constructor(
    private readonly comments: CommentQueue,
    private readonly captures: CaptureSpelling,
  ) {}

  print(node: Expression): Doc {
    const leading = [...this.comments.attached(node), ...this.comments.leading(node.start)];
    return leading.length > 0 ? [leading, this.bare(node)] : this.bare(node);
  }

  private bare(node: Expression): Doc {
    switch (node.kind) {
      case 'name':
        return this.captures.name(node);
      case 'literal':
        return verbatim(spellString(node));
      case 'pattern':
        return textOf(node);
      case 'list':
        return this.bracketed('[', node.items, ']', node.end);
      case 'group':
        return this.bracketed('(', [node.inner], ')', node.end);
      case 'member': {
        // `1 .length` must not become the number `1.`
        const gap = node.object.kind === 'literal' && typeof node.object.value === 'number' ? ' ' : '';
        return [this.print(node.object), gap, '.', node.name.name];
      }
      case 'index':
        return node.index.kind === 'conditional'
          ? [this.print(node.object), this.bracketed('[', [node.index], ']', node.end)]
          : [this.print(node.object), '[', this.print(node.index), ']'];
      case 'call':
        return [this.print(node.callee), this.bracketed('(', node.args, ')', node.end)];
      case 'unary': {
        const wouldJoin =
          node.operator !== '!' && node.operand.kind === 'unary' && node.operand.operator === node.operator;
        return [node.operator, wouldJoin ? ' ' : '', this.print(node.operand)];
      }
      case 'binary': {
        const [first, ...rest] = this.chain(node);
        return group([first ?? '', indent(rest)]);
      }
      case 'logical':
        return group(
          node.operands.map((operand, position) => {
            const next = node.operands[position + 1];
            const printed = operand.kind === 'logical' ? indent(this.print(operand)) : this.print(operand);
            return next ? [printed, ` ${node.operator}`, this.comments.trailing(next.start), line] : printed;
          }),
        );
      case 'conditional': {
        const test = [this.print(node.test), this.comments.trailing(node.whenTrue.start)];
        const whenTrue = [
          line,
          this.comments.leading(node.whenTrue.start),
          '? ',
          indent(this.print(node.whenTrue)),
          this.comments.trailing(node.whenFalse.start),
        ];
        return group([
          test,
          indent([
            whenTrue,
            line,
            this.comments.leading(node.whenFalse.start),
            ': ',
            indent(this.print(node.whenFalse)),
          ]),
        ]);
      }
      case 'lambda':
        return group([node.parameter.name, ' =>', indent([line, this.print(node.body)])]);
    }
  }

  /** `a + b - c` breaks as one chain, not as a tree. */
  private chain(node: Binary): Doc[] {
    const { left, operator, right } = node;
    const head =
      left.kind === 'binary' && PRECEDENCE[left.operator] === PRECEDENCE[operator]
        ? this.chain(left)
        : [this.print(left)];
    const comments = this.comments.trailing(right.start);
    const isShort = right.kind === 'literal' && typeof right.value !== 'string';
    const hugs = (right.kind === 'list' || isShort) && comments.length === 0 && !this.comments.hasBefore(right.start);
    if (hugs && head.length === 1) return [[head, ` ${operator} `, this.print(right)]];
    return hugs
      ? [...head, ` ${operator} `, this.print(right)]
      : [...head, ` ${operator}`, comments, line, this.print(right)];
  }

  private bracketed(open: string, items: readonly Expression[], close: string, end: number): Doc {
    const [first] = items;
    if (!first) return open + close;
    const hasComments = this.comments.hasBefore(end);
    const isAtom = first.kind === 'name' || first.kind === 'literal' || first.kind === 'pattern';
    if (items.length === 1 && isAtom && !hasComments) return [open, this.print(first), close];
    const printed = items.map((item, position) => {
      const next = items[position + 1];
      return next
        ? [this.print(item), ',', this.comments.trailing(next.start)]
        : [this.print(item), this.comments.closing(end)];
    });
    const isDense = open === '[' && !hasComments && items.every((item) => item.kind === 'literal');
    return group([
      open,
      indent([softline, isDense ? fill(join(line, printed)) : join(line, printed)]),
      softline,
      close,
    ]);
  }
}

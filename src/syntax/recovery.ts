// Lets the parser report a syntax error and read on from the next item.

import { MAX_NESTING, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault, type Fault } from '../diagnostics/problem';
import type { Source, Span } from '../diagnostics/source';
import { type Expectation, syntaxFault } from './messages';
import { indentationAt, resumeOffset } from './resume';
import type { Body } from './tree';

const MOST_SYNTAX_ERRORS = 100;

/** The parser's state between a syntax error and the next item that it can read. */
export class Recovery {
  readonly faults: Fault[] = [];
  bracesPair = true;
  /** The first fault of the current item. What fails after it is only the parser backing out. */
  private pending: Fault | undefined;
  private resumeAt = 0;
  /** Where each bracket, brace or expression around the current position began. */
  private readonly opened: number[] = [];

  constructor(private readonly source: Source) {}

  missing(what: Expectation, offset: number): false {
    this.pending ??= syntaxFault(what, this.source, offset);
    return false;
  }

  record(fault: Fault): void {
    this.pending ??= fault;
  }

  isSound(): boolean {
    return this.pending === undefined;
  }

  enter(offset: number): true {
    if (this.opened.push(offset) > MAX_NESTING)
      throw new FatalFault(tooDeeplyNested(this.source.span(offset - 1, offset)));
    return true;
  }

  leave(): void {
    this.opened.pop();
  }

  /** Whether the line at `offset` is no further in than the line of the brace around it. */
  isOutdented(offset: number): boolean {
    const { text } = this.source;
    const brace = this.opened.at(-1) ?? 0;
    return /[\r\n]/.test(text.slice(brace, offset)) && indentationAt(text, offset) <= indentationAt(text, brace);
  }

  /** Reports why the item at `start` did not parse, and works out how much to skip. */
  giveUp(level: 'statement' | 'member', start: number): true {
    const { text } = this.source;
    const fault = this.pending ?? syntaxFault('statement', this.source, start);
    this.pending = undefined;
    const resume = resumeOffset(text, start, fault.span.start, level);
    this.resumeAt = resume.offset;
    const isStrayBrace = text[start] === '}';
    // A `}` too many is the echo of a fault in the statement just before it.
    const latest = this.faults.at(-1);
    const isEcho =
      isStrayBrace && latest !== undefined && !/[\r\n](?:path|type)\s/.test(text.slice(latest.span.end, start));
    if (!isEcho) this.faults.push(fault);
    if (isStrayBrace || resume.unbalanced) this.bracesPair = false;
    if (this.faults.length < MOST_SYNTAX_ERRORS) return true;
    const help = 'Mend the errors above first.';
    throw new FatalFault({
      code: 'too-complex',
      span: this.source.span(this.resumeAt),
      message: 'Too many syntax errors to read on.',
      help,
    });
  }

  isSkipping(offset: number): boolean {
    return offset < this.resumeAt;
  }

  unclosed(body: Body<Span>): void {
    const isEcho = !this.bracesPair;
    this.bracesPair = false;
    if (isEcho) return;
    const { text } = this.source;
    const indentation = indentationAt(text, body.start);
    const { line } = this.source.position(body.start);
    const outsider = body.members.find(
      ({ start }) => this.source.position(start).line > line && indentationAt(text, start) <= indentation,
    );
    const stop = outsider?.start ?? (body.end < text.length ? body.end : undefined);
    const where = stop === undefined ? 'at the end of the file' : `before line ${this.source.position(stop).line}`;
    const span = this.source.span(body.start, body.start + 1);
    this.faults.push({
      code: 'syntax',
      span,
      message: 'This `{` is never closed.',
      help: `Add a \`}\`, probably ${where}.`,
    });
  }
}

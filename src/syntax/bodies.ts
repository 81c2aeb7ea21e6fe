import type { Source } from '../diagnostics/source';
import type { Expression, FunctionDeclaration, Name } from './tree';

/**
 * The bodies in braces that have parsed so far. Conditions such as `{ isUser(uid) }` recur all over a file, and the
 * generator shares the rules of equal text, so a repeat is skipped, and parsed only if somebody looks inside.
 */
export class KnownBodies {
  private readonly texts = new Set<string>();

  constructor(
    private readonly source: Source,
    readonly parseAt: (start: number) => Expression,
  ) {}

  /** Skipping a body must not lose its comments. */
  add(start: number, end: number): void {
    const text = this.source.text.slice(start, end);
    if (!text.includes('//') && !text.includes('/*')) this.texts.add(text);
  }

  /** The end of the known body at `start`, or `start` if there is none. */
  endAt(start: number): number {
    const { text } = this.source;
    const end = text.indexOf('}', start) + 1;
    return end > 0 && this.texts.has(text.slice(start, end)) ? end : start;
  }
}

export class FunctionNode implements FunctionDeclaration {
  readonly kind = 'function';

  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
    readonly name: Name,
    readonly parameters: readonly Name[],
    /** Or the offset of a body that was skipped. */
    private parsed: Expression | number,
    private readonly bodies: KnownBodies,
  ) {}

  get body(): Expression {
    if (typeof this.parsed === 'number') this.parsed = this.bodies.parseAt(this.parsed);
    return this.parsed;
  }
}

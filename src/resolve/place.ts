import type { Span } from '../diagnostics/source';
import type { Key, PathStatement } from '../syntax/tree';
import type { Shape } from './shape';

export interface Capture {
  readonly key: Key;
  readonly names: readonly string[];
  readonly depth: number;
}

/** A path statement, with the keys of the statements around it. */
export interface Anchor {
  readonly statement: PathStatement;
  readonly depth: number;
  /** The wildcards that the statement can name, outermost first. */
  readonly captures: readonly Capture[];
  /** Equal for statements of one depth with the same captures at the same depths. */
  readonly signature: string;
}

/** A type, or the rules of a path statement, put at one place. */
export interface Placement {
  readonly shape: Shape;
  readonly anchor: Anchor;
  /** The property or path that gave the place this type. */
  readonly span: Span;
  readonly isType: boolean;
}

const NO_PLACEMENTS: readonly Placement[] = [];
const NO_NAMES: readonly string[] = [];
const NO_CHILDREN: ReadonlyMap<string, Place> = new Map();

/** One node of the database, with everything that any statement says about it. */
export class Place {
  readonly depth: number;

  wildcard: Place | undefined = undefined;
  /** What path statements call this key, and what types call it. The first with a `$` names the wildcard. */
  captureNames: readonly string[] = NO_NAMES;
  typeNames: readonly string[] = NO_NAMES;
  /** The closed type that denies this wildcard. */
  closedBy: Span | undefined = undefined;
  hasValidate = false;
  hasRead = false;
  hasWrite = false;
  hasIndexes = false;
  private placed: Placement[] | undefined = undefined;
  private named: Map<string, Place> | undefined = undefined;

  /** `key` is undefined for the root and for wildcards. */
  constructor(
    readonly parent: Place | undefined,
    readonly key: string | undefined,
    readonly span: Span,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get placements(): readonly Placement[] {
    return this.placed ?? NO_PLACEMENTS;
  }

  /** Most places have one placement and no children, so the containers are made only when needed. */
  add(placement: Placement): void {
    if (this.placed) this.placed.push(placement);
    else this.placed = [placement];
    const { validate, read, write, indexes } = placement.shape;
    this.hasValidate ||= validate.length > 0;
    this.hasRead ||= read.length > 0;
    this.hasWrite ||= write.length > 0;
    this.hasIndexes ||= indexes.length > 0;
  }

  get children(): ReadonlyMap<string, Place> {
    return this.named ?? NO_CHILDREN;
  }

  hasChildren(): boolean {
    return this.named !== undefined;
  }

  isWildcard(): boolean {
    return this.parent?.wildcard === this;
  }

  /** The place for a key, or with no key for the wildcard. It is made if it is new. */
  open(key: string | undefined, span: Span): Place {
    if (key === undefined) {
      this.wildcard ??= new Place(this, undefined, span);
      return this.wildcard;
    }
    this.named ??= new Map();
    const known = this.named.get(key);
    if (known) return known;
    const child = new Place(this, key, span);
    this.named.set(key, child);
    return child;
  }
}

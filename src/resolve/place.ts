import type { Span } from '../diagnostics/source';
import type { Key, PathStatement } from '../syntax/tree';
import type { Shape } from './shape';

export interface Capture {
  readonly key: Key;
  readonly depth: number;
}

/** A path statement, with the keys of the statements around it. */
export interface Anchor {
  readonly statement: PathStatement;
  readonly depth: number;
  /** The wildcards that the statement can name. */
  readonly captures: ReadonlyMap<string, Capture>;
}

/** A type, or the rules of a path statement, put at one place. */
export interface Placement {
  readonly shape: Shape;
  readonly anchor: Anchor;
  /** The property or path that gave the place this type. */
  readonly span: Span;
  readonly isType: boolean;
}

/** One node of the database, with everything that any statement says about it. */
export class Place {
  readonly depth: number;
  readonly placements: Placement[] = [];
  readonly children = new Map<string, Place>();
  wildcard: Place | undefined;
  /** What path statements call this key, and what types call it. The first with a `$` names the wildcard. */
  captureNames: readonly string[] = [];
  typeNames: readonly string[] = [];

  /** `key` is undefined for the root and for wildcards. */
  constructor(
    readonly parent: Place | undefined,
    readonly key: string | undefined,
    readonly span: Span,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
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
    const child = this.children.get(key) ?? new Place(this, key, span);
    this.children.set(key, child);
    return child;
  }
}

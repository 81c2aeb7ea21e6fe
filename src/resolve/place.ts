// The tree of places, and what each statement says about each of them.

import type { Span } from '../diagnostics/source';
import type { Key, PathStatement } from '../syntax/tree';
import type { Shape } from './shape';

export interface Capture {
  readonly key: Key;
  readonly names: readonly string[];
  readonly depth: number;
}

/** A path statement, with the keys of the statements around it. */
export interface PathScope {
  readonly statement: PathStatement;
  readonly depth: number;
  /** The wildcards that the statement can name, outermost first. */
  readonly captures: readonly Capture[];
}

/** What wildcard properties call the key at one depth. For each depth, the first entry of the list counts. */
export interface KeyNames {
  readonly depth: number;
  readonly names: readonly string[];
  readonly outer: KeyNames | undefined;
}

/** What one statement says about one place: a type, or its own rules. */
export interface Layer {
  readonly shape: Shape;
  readonly path: PathScope;
  /** The names of the keys between the statement and the place. */
  readonly keyNames: KeyNames | undefined;
  /** The layer whose type has this place as a key. */
  readonly above: Layer | undefined;
  /** The property or path that gave the place this type. */
  readonly span: Span;
  readonly isType: boolean;
}

const NO_LAYERS: readonly Layer[] = [];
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
  private placed: Layer[] | undefined = undefined;
  private named: Map<string, Place> | undefined = undefined;

  /** `key` is undefined for the root and for wildcards. */
  constructor(
    readonly parent: Place | undefined,
    readonly key: string | undefined,
    readonly span: Span,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get layers(): readonly Layer[] {
    return this.placed ?? NO_LAYERS;
  }

  /** Most places have one layer and no children, so the containers are made only when needed. */
  add(layer: Layer): void {
    if (this.placed) this.placed.push(layer);
    else this.placed = [layer];
    const { validate, read, write, indexes } = layer.shape;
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

  /** From the root down, with undefined for each wildcard. */
  keys(): (string | undefined)[] {
    return this.parent ? [...this.parent.keys(), this.key] : [];
  }

  /** An empty copy that the tree does not hold, so that what is added to it makes no rules. */
  detached(): Place {
    return new Place(this.parent, this.key, this.span);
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

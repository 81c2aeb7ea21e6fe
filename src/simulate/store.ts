// Stored data, and snapshots of it.

import { PersistentMap } from './persistent-map';

export type Priority = string | number | null;

/** What `val()` gives for a node with children. It is not null, and it equals nothing. */
export const OBJECT_VALUE: object = Object.freeze({});

/**
 * Stored data. Immutable and never empty: what is absent is undefined.
 * A class, because after a large load V8 would put every later object literal straight into its old generation.
 */
export class DataNode {
  constructor(
    readonly value: string | number | boolean | object,
    readonly priority: Priority,
    readonly children: PersistentMap<DataNode> | undefined,
  ) {}
}

export function leaf(value: string | number | boolean, priority: Priority = null): DataNode {
  return new DataNode(value, priority, undefined);
}

export function branch(children: PersistentMap<DataNode>, priority: Priority): DataNode | undefined {
  return children.size > 0 ? new DataNode(OBJECT_VALUE, priority, children) : undefined;
}

export function withPriority(node: DataNode | undefined, priority: Priority): DataNode | undefined {
  return node && new DataNode(node.value, priority, node.children);
}

export function nodeAt(root: DataNode | undefined, keys: readonly string[]): DataNode | undefined {
  let node = root;
  for (const key of keys) node = node?.children?.get(key);
  return node;
}

const NO_CHILDREN = new PersistentMap<DataNode>(new Map());

/** The tree with `value` at `keys`. Only the nodes on the way there are new. */
export function setAt(
  node: DataNode | undefined,
  keys: readonly string[],
  value: DataNode | undefined,
  depth = 0,
): DataNode | undefined {
  const key = keys[depth];
  if (key === undefined) return value;
  const before = node?.children?.get(key);
  const after = setAt(before, keys, value, depth + 1);
  return after === before ? node : branch((node?.children ?? NO_CHILDREN).with(key, after), node?.priority ?? null);
}

/** The data as a client reads it: an array where the keys are indexes and over half of the slots are filled. */
export function toPlain(node: DataNode | undefined): unknown {
  if (!node?.children) return node?.value ?? null;
  const { children } = node;
  const keys = [...children.keys()];
  const length = keys.reduce((most, key) => Math.max(most, /^(0|[1-9]\d*)$/.test(key) ? Number(key) + 1 : Infinity), 0);
  if (length < 2 * keys.length) return Array.from({ length }, (_, position) => toPlain(children.get(String(position))));
  return Object.fromEntries(keys.map((key) => [key, toPlain(children.get(key))]));
}

/** A place in one version of the data, whether or not anything is stored there. */
export class Snapshot {
  constructor(
    readonly node: DataNode | undefined,
    readonly parent: Snapshot | undefined,
  ) {}

  child(key: string): Snapshot {
    return new Snapshot(this.node?.children?.get(key), this);
  }

  descendant(keys: readonly string[]): Snapshot {
    let snapshot: Snapshot = this;
    for (const key of keys) {
      const priority = key === '.priority' ? (snapshot.node?.priority ?? null) : null;
      snapshot = priority === null ? snapshot.child(key) : new Snapshot(leaf(priority), snapshot);
    }
    return snapshot;
  }
}

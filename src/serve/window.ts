// The children that a query selects, kept sorted so that a write costs little however many there are.

import { PersistentMap } from '../simulate/persistent-map';
import { branch, type DataNode, nodeAt } from '../simulate/store';
import { comparePositions, type Position } from './order';
import { type Bound, isFiltered, type Selection } from './selection';

interface Child extends Position {
  readonly node: DataNode;
}

export class Window {
  /** Every child within the bounds, whatever the limit. */
  private readonly inRange: Child[];

  constructor(
    private readonly selection: Selection,
    private parent: DataNode | undefined,
  ) {
    const keys = [...(parent?.children?.keys() ?? [])];
    this.inRange = keys.flatMap((key) => this.childInRange(parent, key) ?? []).sort(comparePositions);
  }

  /** Follows a write that changed only the children at `keys`. */
  update(parent: DataNode | undefined, keys: ReadonlySet<string>): void {
    for (const key of keys) {
      const [before, after] = [this.childInRange(this.parent, key), this.childInRange(parent, key)];
      if (before) this.inRange.splice(this.placeOf(before), 1);
      if (after) this.inRange.splice(this.placeOf(after), 0, after);
    }
    this.parent = parent;
  }

  children(): ReadonlyMap<string, DataNode> {
    const { limit } = this.selection;
    const { inRange } = this;
    const shown = !limit
      ? inRange
      : limit.from === 'first'
        ? inRange.slice(0, limit.count)
        : inRange.slice(-limit.count);
    return new Map(shown.map(({ key, node }) => [key, node]));
  }

  private childInRange(parent: DataNode | undefined, key: string): Child | undefined {
    const node = parent?.children?.get(key);
    if (!node) return undefined;
    const { order, start, end } = this.selection;
    const child = { key, node, value: sortValue(node, order) };
    const isWithin = (bound: Bound | undefined, side: 1 | -1): boolean => {
      if (!bound) return true;
      const edge = order === 'key' ? { value: null, key: String(bound.value) } : bound;
      const distance = side * comparePositions(child, edge);
      return distance > 0 || (distance === 0 && bound.isInclusive);
    };
    return isWithin(start, 1) && isWithin(end, -1) ? child : undefined;
  }

  private placeOf(child: Child): number {
    let [low, high] = [0, this.inRange.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (comparePositions(this.inRange[middle] ?? child, child) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function sortValue(node: DataNode, order: Selection['order']): Position['value'] {
  if (order === 'key') return null;
  if (order === 'value') return node.value;
  return typeof order === 'object' ? (nodeAt(node, order)?.value ?? null) : node.priority;
}

export function nodeOf(children: ReadonlyMap<string, DataNode>): DataNode | undefined {
  return branch(new PersistentMap(children), null);
}

export function select(node: DataNode | undefined, selection: Selection): DataNode | undefined {
  return isFiltered(selection) ? nodeOf(new Window(selection, node).children()) : node;
}

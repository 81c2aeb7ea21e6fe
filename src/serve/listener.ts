// One client's interest in one place, and what it must be told after a write.

import { type DataNode, nodeAt } from '../simulate/store';
import type { Caller } from './caller';
import { withPriorities } from './export';
import { isFiltered, type Selection } from './selection';
import { nodeOf, Window } from './window';

type Keys = readonly string[];

export interface Subscriber {
  caller(): Caller;
  replace(data: unknown): void;
  /** The keys of `changes` are paths below the listener's. */
  merge(changes: Record<string, unknown>): void;
  /** The rules no longer allow the read. */
  cancel(): void;
}

export function startsWith(keys: Keys, prefix: Keys): boolean {
  return prefix.length <= keys.length && prefix.every((key, position) => keys[position] === key);
}

export class Listener {
  private node: DataNode | undefined;
  private window: Window | undefined;
  private shown: ReadonlyMap<string, DataNode> | undefined;

  constructor(
    readonly keys: Keys,
    readonly selection: Selection,
    readonly subscriber: Subscriber,
  ) {}

  sendAll(root: DataNode | undefined): void {
    this.node = nodeAt(root, this.keys);
    if (isFiltered(this.selection)) {
      this.window = new Window(this.selection, this.node);
      this.sendWindow(this.window);
    } else this.subscriber.replace(withPriorities(this.node));
  }

  /** `targets` are the places that were written. */
  sendChanges(root: DataNode | undefined, targets: readonly Keys[]): void {
    const { keys, window } = this;
    const node = nodeAt(root, keys);
    if (node === this.node) return;
    // A leaf has no children to merge into.
    const isReplaced = !node?.children || !this.node?.children || targets.some((target) => startsWith(keys, target));
    if (isReplaced) {
      this.sendAll(root);
      return;
    }
    this.node = node;
    const below = targets.filter((target) => startsWith(target, keys)).map((target) => target.slice(keys.length));
    if (window) {
      window.update(node, new Set(below.flatMap((path) => path.slice(0, 1))));
      this.sendWindow(window);
    } else this.subscriber.merge(changesAt(node, below));
  }

  private sendWindow(window: Window): void {
    const [before, after] = [this.shown, window.children()];
    this.shown = after;
    if (before?.size === after.size && [...after].every(([key, node]) => before.get(key) === node)) return;
    this.subscriber.replace(withPriorities(nodeOf(after)));
  }
}

function changesAt(node: DataNode, paths: readonly Keys[]): Record<string, unknown> {
  return Object.fromEntries(paths.map((path) => [path.join('/'), withPriorities(nodeAt(node, path))]));
}

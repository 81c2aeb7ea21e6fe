// Stored data as the clients exchange it: with priorities, and as the hash that a transaction compares.

import { createHash } from 'node:crypto';
import type { DataNode } from '../simulate/store';
import { comparePositions } from './order';

function childrenOf({ children }: DataNode): [string, DataNode | undefined][] {
  return children ? Array.from(children.keys(), (key) => [key, children.get(key)]) : [];
}

export function withPriorities(node: DataNode | undefined): unknown {
  if (!node) return null;
  if (!node.children) return node.priority === null ? node.value : { '.value': node.value, '.priority': node.priority };
  const entries = childrenOf(node).map(([key, child]) => [key, withPriorities(child)]);
  return Object.fromEntries(node.priority === null ? entries : [...entries, ['.priority', node.priority]]);
}

function typed(value: DataNode['value']): string {
  if (typeof value !== 'number') return `${typeof value}:${value}`;
  const bytes = Buffer.alloc(8);
  // JSON carries no negative zero to the client.
  bytes.writeDoubleBE(value + 0);
  return `number:${bytes.toString('hex')}`;
}

const hashes = new WeakMap<DataNode, string>();

export function hashOf(node: DataNode | undefined): string {
  if (!node) return '';
  const known = hashes.get(node);
  if (known) return known;
  const content = node.children
    ? childrenOf(node)
        .map(([key, child]) => ({ key, value: child?.priority ?? null, child }))
        .sort(comparePositions)
        .map(({ key, child }) => `:${key}:${hashOf(child)}`)
        .join('')
    : typed(node.value);
  const priority = node.priority === null ? '' : `priority:${typed(node.priority)}:`;
  const hash = createHash('sha1').update(priority).update(content).digest('base64');
  hashes.set(node, hash);
  return hash;
}

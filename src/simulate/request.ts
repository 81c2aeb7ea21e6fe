// A request, and what one rule sees of it.

import type { RuleNode } from '../rules/tree';
import type { QueryValues } from './query';
import type { Snapshot } from './store';

export interface Request {
  readonly operation: 'read' | 'write' | 'update';
  readonly path: string;
  readonly auth: unknown;
  readonly now: number;
  readonly query: QueryValues;
  readonly root: Snapshot;
  /** The same as `root` in a read. */
  readonly newRoot: Snapshot;
  /** The places read or written. Only an update has other than one. */
  readonly targets: readonly (readonly string[])[];
}

/** A request at one node of the rules: all that a rule there can see. */
export interface Visit {
  readonly request: Request;
  readonly node: RuleNode;
  readonly parent: Visit | undefined;
  readonly key: string;
  /** The `$name` that the key was matched by. */
  readonly wildcard: string | undefined;
  readonly data: Snapshot;
  readonly newData: Snapshot;
}

export function visitRoot(request: Request, node: RuleNode): Visit {
  return {
    request,
    node,
    parent: undefined,
    key: '',
    wildcard: undefined,
    data: request.root,
    newData: request.newRoot,
  };
}

/** Undefined where the rules say nothing about the key or below it. */
export function visitChild(parent: Visit, key: string): Visit | undefined {
  const named = parent.node.children.get(key);
  const wildcard = named ? undefined : parent.node.wildcard;
  const node = named ?? wildcard?.node;
  if (!node) return undefined;
  return {
    request: parent.request,
    node,
    parent,
    key,
    wildcard: wildcard?.name,
    data: parent.data.child(key),
    newData: parent.newData.child(key),
  };
}

/** From the root towards the keys, for as far as the rules go. */
export function visitsTo(root: Visit, keys: readonly string[]): Visit[] {
  const visits = [root];
  for (const key of keys) {
    const next = visitChild(visits[visits.length - 1] ?? root, key);
    if (!next) break;
    visits.push(next);
  }
  return visits;
}

export function pathOf(visit: Visit): string {
  return visit.parent ? `${visit.parent.parent ? pathOf(visit.parent) : ''}/${visit.key}` : '/';
}

export function keysTo(visit: Visit): string[] {
  return visit.parent ? [...keysTo(visit.parent), visit.key] : [];
}

/** What an expression that `atRoot` has spelt sees of a request at the place with these keys. */
export function visitAtRoot(request: Request, rules: RuleNode, keys: readonly string[]): Visit {
  const root = visitRoot(request, rules);
  return keys.reduce((parent, key, depth) => ({ ...root, parent, key, wildcard: `$${depth}` }), root);
}

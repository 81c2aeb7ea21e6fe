// Finds what `/{id}` would hide that `/$id` does not. A file may be one part of a program, so a name that it
// does not define still counts: another file may define it.

import { BUILT_IN_TYPE_NAMES } from '../resolve/shape';
import type { BoltFile } from '../syntax/tree';
import { childrenOf, type SyntaxNode, walk } from '../syntax/walk';

const BUILT_IN_FUNCTIONS = ['key', 'prior'];

export const withoutDollar = (name: string): string => name.replace(/^\$/, '');

/** The names, without their `$`, that a new bare capture would hide or be hidden by. */
export function namesInUse({ statements }: BoltFile): Set<string> {
  const taken = new Set(BUILT_IN_FUNCTIONS);
  const take = (name: string): void => void taken.add(withoutDollar(name));

  const visit = (node: SyntaxNode, bound: ReadonlySet<string>, captures: ReadonlySet<string>): void => {
    if (node.kind === 'name' && !node.name.startsWith('$') && !bound.has(node.name)) take(node.name);
    if (node.kind === 'call' && node.callee.kind === 'name' && node.callee.name.startsWith('$')) take(node.callee.name);
    if (node.kind === 'lambda') take(node.parameter.name);
    if (node.kind === 'property' && node.key.isWildcard) take(node.key.name);
    if (node.kind === 'function' && captures.size > 0) for (const { name } of node.parameters) take(name);
    const wildcards = node.kind === 'path' ? node.segments.filter((segment) => segment.isWildcard) : [];
    const declared = (node.kind === 'function' ? node.parameters : wildcards).map(({ name }) => name);
    let inner = captures;
    for (const bare of wildcards.map(({ name }) => withoutDollar(name))) {
      // `/{id}/$id` is two captures, and `/{id}/{id}` is an error.
      if (inner.has(bare)) take(bare);
      inner = new Set(inner).add(bare);
    }
    const scope = declared.length > 0 ? new Set([...bound, ...declared]) : bound;
    for (const child of childrenOf(node)) visit(child, scope, inner);
  };
  for (const statement of statements) {
    if (statement.kind === 'function' || statement.kind === 'constant') take(statement.name.name);
    visit(statement, new Set(), new Set());
  }
  return taken;
}

/** Whether a capture might be seen by code in another file: a type, or a function that a key type calls. */
export function placesForeignCode({ statements }: BoltFile): boolean {
  const types = new Set(BUILT_IN_TYPE_NAMES);
  const functions = new Set(BUILT_IN_FUNCTIONS);
  for (const statement of statements) {
    if (statement.kind === 'import') return true;
    if (statement.kind === 'type' || statement.kind === 'alias') types.add(statement.name.name);
    if (statement.kind === 'function') functions.add(statement.name.name);
  }
  let isForeign = false;
  const check = (root: SyntaxNode): void => {
    const own = new Set('parameters' in root ? root.parameters.map(({ name }) => name) : []);
    walk(root, (node) => {
      if (node.kind === 'named-type') isForeign ||= !types.has(node.name.name) && !own.has(node.name.name);
      if (node.kind === 'call' && node.callee.kind === 'name') isForeign ||= !functions.has(node.callee.name);
    });
  };
  // A function that a path's own rule calls sees no bare captures.
  const visit = (node: SyntaxNode): void => {
    if (node.kind !== 'path') check(node);
    else for (const child of childrenOf(node)) if (child.kind !== 'function') visit(child);
  };
  statements.forEach(visit);
  return isForeign;
}

// Compares two syntax trees, whatever their layout. This sees what compiling cannot: definitions that nothing uses,
// and files that have errors or are only a part of a program.

import type { Span } from '../diagnostics/source';
import type { BoltFile, Key } from '../syntax/tree';
import { childrenOf, type SyntaxNode } from '../syntax/walk';
import { withoutDollar } from './capture-safety';

/** For each name in scope, the parameter or capture that it stands for. */
interface Scope {
  readonly names: ReadonlyMap<string, string>;
  readonly depth: number;
}

const TOP_LEVEL: Scope = { names: new Map(), depth: 0 };

/** The first place in `before` that `after` says differently. */
export function firstChange(before: BoltFile, after: BoltFile): Span | undefined {
  return changeAmong(before.statements, after.statements, [TOP_LEVEL, TOP_LEVEL], before.source.span(0));
}

function changeAmong(
  before: readonly SyntaxNode[],
  after: readonly SyntaxNode[],
  [outerBefore, outerAfter]: readonly [Scope, Scope],
  parent: Span,
): Span | undefined {
  for (const [position, node] of before.entries()) {
    const other = after[position];
    if (other?.kind !== node.kind) return node;
    if (JSON.stringify(ownParts(node, outerBefore)) !== JSON.stringify(ownParts(other, outerAfter))) return node;
    const scopes = [scopeInside(node, outerBefore), scopeInside(other, outerAfter)] as const;
    const change = changeAmong(childrenOf(node), childrenOf(other), scopes, node);
    if (change) return change;
  }
  return after.length > before.length ? parent : undefined;
}

function scopeInside(node: SyntaxNode, outer: Scope): Scope {
  if (node.kind !== 'path' && node.kind !== 'function' && node.kind !== 'lambda') return outer;
  const names = new Map(outer.names);
  if (node.kind !== 'path') {
    for (const { name } of node.kind === 'lambda' ? [node.parameter] : node.parameters)
      names.set(name, `parameter ${name}`);
    return { names, depth: outer.depth };
  }
  for (const [position, { name, isWildcard }] of node.segments.entries()) {
    const spellings = isWildcard ? [name, `$${withoutDollar(name)}`] : [];
    for (const spelling of spellings) names.set(spelling, `capture ${outer.depth + position}`);
  }
  return { names, depth: outer.depth + node.segments.length };
}

const segmentParts = ({ name, isWildcard }: Key): unknown => [isWildcard ? withoutDollar(name) : name, isWildcard];

/** All that a node says beyond its kind and its children. */
function ownParts(node: SyntaxNode, scope: Scope): unknown {
  switch (node.kind) {
    case 'name':
      return scope.names.get(node.name) ?? node.name;
    case 'literal':
    case 'literal-type':
      return node.value;
    case 'pattern':
      return [node.body, node.flags];
    case 'member':
    case 'named-type':
    case 'constant':
      return node.name.name;
    case 'call':
      // A capture does not hide a function.
      return node.callee.kind === 'name' && node.callee.name;
    case 'unary':
    case 'binary':
    case 'logical':
      return node.operator;
    case 'lambda':
      return node.parameter.name;
    case 'function':
      return [node.isPromise, ...[node.name, ...node.parameters].map(({ name }) => name)];
    case 'type':
    case 'alias':
      return [node.name, ...node.parameters].map(({ name }) => name);
    case 'property':
      return [node.key.name, node.key.isWildcard, node.isOptional, node.isOverride, node.isReadonly];
    case 'path':
      return node.segments.map(segmentParts);
    case 'import':
      return node.file.value;
    case 'list':
    case 'group':
    case 'index':
    case 'conditional':
    case 'union-type':
    case 'collection-type':
    case 'inline-type':
    case 'type-group':
    case 'broken':
      return null;
  }
}

// The names that are written in a syntax tree, each with the part that it plays there.

import { type Span, textOf } from '../diagnostics/source';
import { isHelper } from '../resolve/rule-methods';
import type { BoltFile, Key } from '../syntax/tree';
import { childrenOf, type SyntaxNode, withoutParentheses } from '../syntax/walk';
import type { Cursor } from './cursor';
import { touches } from './positions';

const USES = ['value-use', 'type-use', 'member-use', 'method-use'] as const;

export type Role =
  (typeof USES)[number] | 'function' | 'method' | 'rule' | 'constant' | 'type' | 'parameter' | 'capture' | 'stored';

export interface Word {
  readonly name: string;
  readonly role: Role;
  /** The name alone, and with any braces or quotes around it. */
  readonly span: Span;
  readonly whole: Span;
}

export function declares(role: Role): boolean {
  return !USES.some((use) => use === role);
}

/** `id` and `$id` can be one capture. */
export function withoutDollar(name: string): string {
  return name.replace(/^\$/, '');
}

function word(whole: Span, name: string, role: Role): Word {
  // A capture may have comments inside its braces.
  const at = textOf(whole)
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, (comment) => ' '.repeat(comment.length))
    .indexOf(name);
  return {
    name,
    role,
    whole,
    span: at < 0 ? whole : whole.source.span(whole.start + at, whole.start + at + name.length),
  };
}

function wordsOf(node: SyntaxNode, parent: SyntaxNode | undefined): Word[] {
  const named = (name: Span & { readonly name: string }, role: Role): Word => word(name, name.name, role);
  const key = (name: Key): Word => named(name, name.isWildcard ? 'capture' : 'stored');
  const parameters = 'parameters' in node ? node.parameters.map((name) => named(name, 'parameter')) : [];
  const isCalled = parent?.kind === 'call' && withoutParentheses(parent.callee) === node;
  switch (node.kind) {
    case 'function':
      return [named(node.name, !parent ? 'function' : isHelper(node) ? 'method' : 'rule'), ...parameters];
    case 'type':
    case 'alias':
      return [named(node.name, 'type'), ...parameters];
    case 'constant':
      return [named(node.name, 'constant')];
    case 'lambda':
      return [named(node.parameter, 'parameter')];
    case 'path':
      return node.segments.map(key);
    case 'property':
      return [key(node.key)];
    case 'name':
      return [named(node, 'value-use')];
    case 'named-type':
      return [named(node.name, 'type-use')];
    case 'member':
      return [named(node.name, isCalled ? 'method-use' : 'member-use')];
    case 'index':
      return isCalled && node.index.kind === 'literal' && typeof node.index.value === 'string'
        ? [word(node.index, node.index.value, 'method-use')]
        : [];
    default:
      return [];
  }
}

/** In source order. */
export function wordsIn({ statements }: BoltFile): Word[] {
  const words: Word[] = [];
  const visit = (node: SyntaxNode, parent?: SyntaxNode): void => {
    words.push(...wordsOf(node, parent));
    for (const child of childrenOf(node)) visit(child, node.kind === 'group' ? parent : node);
  };
  for (const statement of statements) visit(statement);
  return words.sort((a, b) => a.span.start - b.span.start);
}

export function wordAt({ nodes, offset }: Cursor): Word | undefined {
  return nodes
    .filter(({ kind }) => kind !== 'group')
    .flatMap((node, depth, around) => wordsOf(node, around[depth - 1]))
    .findLast(({ span }) => touches(span, offset));
}

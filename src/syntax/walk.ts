// Visits the nodes of a syntax tree.

import type { Expression, Property, Statement, TypeExpression } from './tree';

export type SyntaxNode = Statement | Property | TypeExpression | Expression;

/** The direct parts of a node, in source order. Names that declare something are not parts. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.kind) {
    case 'path':
      return [...(node.type ? [node.type] : []), ...(node.body?.members ?? [])];
    case 'type':
      return [...node.bases, ...(node.body?.members ?? [])];
    case 'inline-type':
      return [...(node.base ? [node.base] : []), ...node.body.members];
    case 'alias':
    case 'property':
      return [node.type];
    case 'constant':
      return [node.value];
    case 'function':
    case 'lambda':
      return [node.body];
    case 'named-type':
      return node.args;
    case 'union-type':
      return node.members;
    case 'collection-type':
      return [node.element];
    case 'type-group':
    case 'group':
      return [node.inner];
    case 'list':
      return node.items;
    case 'member':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'call':
      return [node.callee, ...node.args];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'logical':
      return node.operands;
    case 'conditional':
      return [node.test, node.whenTrue, node.whenFalse];
    default:
      return [];
  }
}

export function walk(node: SyntaxNode, visit: (node: SyntaxNode) => void): void {
  visit(node);
  for (const child of childrenOf(node)) walk(child, visit);
}

export function withoutParentheses(node: Expression): Expression {
  return node.kind === 'group' ? withoutParentheses(node.inner) : node;
}

/** A copy in which `change` has been made to every node, after its parts. */
export function rewriteExpression(node: Expression, change: (node: Expression) => Expression): Expression {
  const part = (inner: Expression): Expression => rewriteExpression(inner, change);
  switch (node.kind) {
    case 'list':
      return change({ ...node, items: node.items.map(part) });
    case 'group':
      return change({ ...node, inner: part(node.inner) });
    case 'member':
      return change({ ...node, object: part(node.object) });
    case 'index':
      return change({ ...node, object: part(node.object), index: part(node.index) });
    case 'call':
      return change({ ...node, callee: part(node.callee), args: node.args.map(part) });
    case 'unary':
      return change({ ...node, operand: part(node.operand) });
    case 'binary':
      return change({ ...node, left: part(node.left), right: part(node.right) });
    case 'logical':
      return change({ ...node, operands: node.operands.map(part) });
    case 'conditional':
      return change({ ...node, test: part(node.test), whenTrue: part(node.whenTrue), whenFalse: part(node.whenFalse) });
    case 'lambda':
      return change({ ...node, body: part(node.body) });
    default:
      return change(node);
  }
}

// Rebuilds Bolt expressions part by part, keeping the comments that stand above them.

import type { Span } from '../diagnostics/source';
import type { Preamble } from '../format/comments';
import type { Expression } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import * as build from './nodes';

export type Notes = Map<Span, Preamble>;

/** The node with each direct part changed. The name of a function or method is no part. */
export function mapParts(whole: Expression, change: (part: Expression) => Expression): Expression {
  const node = withoutParentheses(whole);
  const next = (part: Expression): Expression => change(withoutParentheses(part));
  switch (node.kind) {
    case 'list':
      return build.list(node.items.map(next));
    case 'member':
      return build.member(next(node.object), node.name.name);
    case 'index':
      return build.index(next(node.object), next(node.index));
    case 'call':
      return build.call(mapParts(node.callee, change), node.args.map(next));
    case 'unary':
      return build.unary(node.operator === '!' ? '!' : '-', next(node.operand));
    case 'binary':
      return build.binary(node.operator, next(node.left), next(node.right));
    case 'logical':
      return build.logical(node.operator, node.operands.map(next));
    case 'conditional':
      return build.conditional(next(node.test), next(node.whenTrue), next(node.whenFalse));
    default:
      return node;
  }
}

export function partsIn(node: Expression): Expression[] {
  const parts: Expression[] = [];
  mapParts(node, (part) => {
    parts.push(part);
    return part;
  });
  return parts;
}

export function keepingNote(notes: Notes, from: Expression, to: Expression): Expression {
  const note = notes.get(from);
  if (note) notes.set(to, note);
  return to;
}

/** The expression on one line without spaces, to compare and measure it by. */
export function compact(node: Expression): string {
  switch (node.kind) {
    case 'name':
      return node.name;
    case 'literal':
      return JSON.stringify(node.value);
    case 'pattern':
      return `/${node.body}/${node.flags}`;
    case 'list':
      return `[${node.items.map(compact).join()}]`;
    case 'group':
      return `(${compact(node.inner)})`;
    case 'member':
      return `${compact(node.object)}.${node.name.name}`;
    case 'index':
      return `${compact(node.object)}[${compact(node.index)}]`;
    case 'call':
      return `${compact(node.callee)}(${node.args.map(compact).join()})`;
    case 'unary':
      return node.operator + compact(node.operand);
    case 'binary':
      return compact(node.left) + node.operator + compact(node.right);
    case 'logical':
      return node.operands.map(compact).join(node.operator);
    case 'conditional':
      return `${compact(node.test)}?${compact(node.whenTrue)}:${compact(node.whenFalse)}`;
    case 'lambda':
      return `${node.parameter.name}=>${compact(node.body)}`;
  }
}

export function isName(node: Expression | undefined, name: string): boolean {
  return node?.kind === 'name' && node.name === name;
}

export function calledName(node: Expression): string | undefined {
  return node.kind === 'call' && node.callee.kind === 'name' ? node.callee.name : undefined;
}

/** The `x` of `prior(x)`. */
export function insidePrior(node: Expression): Expression | undefined {
  return node.kind === 'call' && calledName(node) === 'prior' ? node.args[0] : undefined;
}

// Makes Bolt syntax nodes that come from no file, and adds the parentheses that their grouping needs.

import { Source, type Span } from '../diagnostics/source';
import type { LogicalOperator } from '../rules/expression';
import { CONDITIONAL_PRECEDENCE, POSTFIX_PRECEDENCE, PRECEDENCE, UNARY_PRECEDENCE } from '../rules/precedence';
import { isIdentifier, printLiteral } from '../rules/print-expression';
import type { Primitive } from '../rules/value-type';
import type * as Tree from '../syntax/tree';

/** The printer takes the spelling of a literal or key from its span. */
function spelt(text: string): Span {
  return new Source('<decompiled>', text).span(0, text.length);
}

const NOWHERE = spelt('');

function around(parts: readonly Tree.Expression[]): Span & { depth: number } {
  return { ...NOWHERE, depth: parts.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + 1 };
}

function precedenceOf(node: Tree.Expression): number {
  if (node.kind === 'binary' || node.kind === 'logical') return PRECEDENCE[node.operator];
  if (node.kind === 'conditional') return CONDITIONAL_PRECEDENCE;
  const isNegative = node.kind === 'literal' && typeof node.value === 'number' && node.value < 0;
  return node.kind === 'unary' || isNegative ? UNARY_PRECEDENCE : POSTFIX_PRECEDENCE;
}

/** `weakest` is the precedence that the node must keep together under. */
function grouped(inner: Tree.Expression, weakest = POSTFIX_PRECEDENCE): Tree.Expression {
  return precedenceOf(inner) < weakest ? { kind: 'group', ...around([inner]), inner } : inner;
}

export function name(text: string): Tree.Name {
  return { kind: 'name', ...around([]), name: text };
}

export function literal(value: Primitive): Tree.Literal {
  return { kind: 'literal', ...spelt(printLiteral(value)), depth: 1, value };
}

export function pattern(body: string, flags: string): Tree.PatternLiteral {
  return { kind: 'pattern', ...spelt(`/${body}/${flags}`), depth: 1, body, flags };
}

export function list(items: readonly Tree.Expression[]): Tree.ListLiteral {
  return { kind: 'list', ...around(items), items };
}

export function member(object: Tree.Expression, key: string): Tree.MemberAccess {
  return { kind: 'member', ...around([object]), object: grouped(object), name: name(key) };
}

export function index(object: Tree.Expression, key: Tree.Expression): Tree.IndexAccess {
  return { kind: 'index', ...around([object, key]), object: grouped(object), index: key };
}

export function call(callee: Tree.Expression, args: readonly Tree.Expression[]): Tree.Call {
  return { kind: 'call', ...around([callee, ...args]), callee, args };
}

export function unary(operator: '!' | '-', operand: Tree.Expression): Tree.Unary {
  const weakest = operator === '-' ? POSTFIX_PRECEDENCE : UNARY_PRECEDENCE;
  return { kind: 'unary', ...around([operand]), operator, operand: grouped(operand, weakest) };
}

export function binary(
  operator: Tree.Binary['operator'],
  first: Tree.Expression,
  second: Tree.Expression,
): Tree.Binary {
  const [left, right] = [grouped(first, PRECEDENCE[operator]), grouped(second, PRECEDENCE[operator] + 1)];
  return { kind: 'binary', ...around([left, right]), operator, left, right };
}

/** `&&` inside `||` gets parentheses that it does not need, for the reader. */
export function logical(operator: LogicalOperator, parts: readonly Tree.Expression[]): Tree.Expression {
  const [only, another] = parts;
  if (only && !another) return only;
  const operands = parts.flatMap((part) =>
    part.kind === 'logical' && part.operator === operator ? part.operands : grouped(part, PRECEDENCE['==']),
  );
  return { kind: 'logical', ...around(operands), operator, operands };
}

export function conditional(
  condition: Tree.Expression,
  first: Tree.Expression,
  whenFalse: Tree.Expression,
): Tree.Conditional {
  const [test, whenTrue] = [grouped(condition, PRECEDENCE['||']), grouped(first, PRECEDENCE['||'])];
  return { kind: 'conditional', ...around([test, whenTrue, whenFalse]), test, whenTrue, whenFalse };
}

export function namedType(text: string, args: readonly Tree.TypeExpression[] = []): Tree.NamedType {
  return { kind: 'named-type', ...NOWHERE, name: name(text), args };
}

export function literalType(value: Tree.LiteralType['value']): Tree.LiteralType {
  return { kind: 'literal-type', ...spelt(printLiteral(value)), value };
}

export function union(members: readonly Tree.TypeExpression[]): Tree.TypeExpression {
  const [only, another] = members;
  return only && !another ? only : { kind: 'union-type', ...NOWHERE, members };
}

function groupedType(inner: Tree.TypeExpression): Tree.TypeExpression {
  return inner.kind === 'union-type' || inner.kind === 'inline-type'
    ? { kind: 'type-group', ...NOWHERE, inner }
    : inner;
}

export function collection(element: Tree.TypeExpression): Tree.CollectionType {
  return { kind: 'collection-type', ...NOWHERE, element: groupedType(element) };
}

export function refined(base: Tree.TypeExpression, members: readonly Tree.TypeMember[]): Tree.InlineType {
  return { kind: 'inline-type', ...NOWHERE, base: groupedType(base), body: { ...NOWHERE, members } };
}

export function capture(text: string): Tree.Key {
  return { ...spelt(`{${text}}`), name: text, isWildcard: true };
}

export function segment(key: string): Tree.Key {
  const isPlain = /^[\p{L}\w:@%+=~-]+$/u.test(key);
  return { ...spelt(isPlain ? key : `[${printLiteral(key)}]`), name: key, isWildcard: false };
}

export function propertyKey(key: string): Tree.Key {
  return { ...spelt(isIdentifier(key) ? key : printLiteral(key)), name: key, isWildcard: false };
}

export function property(
  key: Tree.Key,
  isOptional: boolean,
  type: Tree.TypeExpression,
  isReadonly = false,
): Tree.Property {
  return { kind: 'property', ...NOWHERE, key, isOverride: false, isReadonly, isOptional, type };
}

export function method(
  text: string,
  body: Tree.Expression,
  parameters: readonly string[] = [],
): Tree.FunctionDeclaration {
  return { kind: 'function', ...NOWHERE, name: name(text), parameters: parameters.map(name), body };
}

export function alias(text: string, aliased: Tree.TypeExpression): Tree.AliasDeclaration {
  return { kind: 'alias', ...NOWHERE, name: name(text), parameters: [], type: aliased };
}

export function path(
  segments: readonly Tree.Key[],
  type: Tree.TypeExpression | undefined,
  members: readonly Tree.PathMember[],
): Tree.PathStatement {
  return { kind: 'path', ...NOWHERE, segments, type, body: { ...NOWHERE, members } };
}

export function type(
  text: string,
  bases: readonly Tree.TypeExpression[],
  members: readonly Tree.TypeMember[],
): Tree.TypeDeclaration {
  return { kind: 'type', ...NOWHERE, name: name(text), parameters: [], bases, body: { ...NOWHERE, members } };
}

export function file(statements: readonly Tree.Statement[]): Tree.BoltFile {
  return { source: NOWHERE.source, statements, comments: [], isReliable: true };
}

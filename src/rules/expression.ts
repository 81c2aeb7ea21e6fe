// The one representation of Firebase's expressions.

import type { Span } from '../diagnostics/source';
import { METHODS, QUERY_FIELDS, VARIABLES } from './members';
import {
  ANYTHING,
  BOOLEAN,
  CLAIMS,
  LIST,
  NUMBER,
  PATTERN,
  PRIMITIVE,
  type Primitive,
  QUERY,
  STRING,
  typeOfPrimitive,
  type ValueType,
} from './value-type';

/** Where an expression came from. */
export interface Origin extends Span {
  /** Set on a condition that nobody wrote out: says what it demands of the value under `key`. */
  readonly implied?: (key: string) => string;
  /** The condition only picks between alternatives, so it explains less than any other that was false. */
  readonly selects?: boolean;
  /** Set on a part of a built-in definition, which lies where that is used: how the definition writes it. */
  readonly spelling?: string;
  /** The rule leaves out a member of a union that no client may write, and so says nothing of what is stored. */
  readonly omitsMember?: boolean;
  /** Set on the whole of what a call of the author's own function became. */
  readonly call?: InlinedCall;
}

export interface InlinedCall {
  readonly span: Span;
  readonly name: string;
  /** The depth of a wildcard, the text of a literal, or undefined for anything else. */
  readonly args: readonly (number | string | undefined)[];
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly origin: Origin;
  readonly type: ValueType;
  /** Roughly the nodes when written out. Subtrees are shared, so this can far exceed the nodes in memory. */
  readonly size: number;
  readonly depth: number;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type OrderOperator = '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | OrderOperator | '==' | '!=';
export type LogicalOperator = '&&' | '||';

export interface Literal extends Node<'literal'> {
  readonly value: Primitive;
}
export interface Pattern extends Node<'pattern'> {
  readonly body: string;
  readonly flags: string;
}
export interface List extends Node<'list'> {
  readonly items: readonly Expr[];
}
export interface Variable extends Node<'variable'> {
  readonly name: string;
}
export interface Member extends Node<'member'> {
  readonly object: Expr;
  readonly name: string;
}
export interface Index extends Node<'index'> {
  readonly object: Expr;
  readonly index: Expr;
}
export interface Call extends Node<'call'> {
  readonly object: Expr;
  readonly method: string;
  readonly args: readonly Expr[];
}
export interface Unary extends Node<'unary'> {
  readonly operator: '!' | '-';
  readonly operand: Expr;
}
export interface Binary extends Node<'binary'> {
  readonly operator: BinaryOperator;
  readonly left: Expr;
  readonly right: Expr;
}
/** A whole chain is one node, so that long chains need no deep recursion. */
export interface Logical extends Node<'logical'> {
  readonly operator: LogicalOperator;
  readonly operands: readonly Expr[];
}
export interface Conditional extends Node<'conditional'> {
  readonly test: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}
/** Stands where a fault has already been found, and causes no further ones. */
export type Invalid = Node<'invalid'>;

/** A snapshot or a wildcard's key that the compiler has yet to spell. `parts` are the keys that it computes. */
export interface Unspelt extends Node<'snapshot' | 'wildcard'> {
  readonly parts: readonly Expr[];
}

/** An expression of Firebase's rules language. Immutable. */
export type Expr =
  | Literal
  | Pattern
  | List
  | Variable
  | Member
  | Index
  | Call
  | Unary
  | Binary
  | Logical
  | Conditional
  | Invalid
  | Unspelt;

const NONE: readonly Expr[] = [];

const textSize = (text: string): number => 1 + (text.length >> 4);

function totalSize(parts: readonly Expr[]): number {
  let size = 1;
  for (let i = 0; i < parts.length; i++) size += parts[i]?.size ?? 0;
  return size;
}

function depthAbove(parts: readonly Expr[], deepest = 0): number {
  let depth = deepest;
  for (let i = 0; i < parts.length; i++) depth = Math.max(depth, parts[i]?.depth ?? 0);
  return depth + 1;
}

export function literal(value: Primitive, origin: Origin): Literal {
  const size = typeof value === 'string' ? textSize(value) : 1;
  return { kind: 'literal', origin, type: typeOfPrimitive(value), size, depth: 1, value };
}

export function pattern(body: string, flags: string, origin: Origin): Pattern {
  return { kind: 'pattern', origin, type: PATTERN, size: textSize(body), depth: 1, body, flags };
}

export function list(items: readonly Expr[], origin: Origin): List {
  return { kind: 'list', origin, type: LIST, size: totalSize(items), depth: depthAbove(items), items };
}

export function variable(name: string, origin: Origin): Variable {
  const type = VARIABLES.get(name) ?? (name.startsWith('$') ? STRING : ANYTHING);
  return { kind: 'variable', origin, type, size: textSize(name), depth: 1, name };
}

export function member(object: Expr, name: string, origin: Origin): Member {
  // Under `auth`, `length` is a member like any other.
  const ofValue = name === 'length' && !(object.type & CLAIMS) ? NUMBER : CLAIMS | PRIMITIVE;
  const type = object.type === QUERY ? (QUERY_FIELDS.get(name) ?? ANYTHING) : ofValue;
  return { kind: 'member', origin, type, size: object.size + textSize(name), depth: object.depth + 1, object, name };
}

/** `object['name']` is the same as `object.name`, and is built as that. */
export function index(object: Expr, key: Expr, origin: Origin): Index | Member {
  if (key.kind === 'literal' && typeof key.value === 'string') return member(object, key.value, origin);
  const size = object.size + key.size + 1;
  const depth = Math.max(object.depth, key.depth) + 1;
  return { kind: 'index', origin, type: CLAIMS | PRIMITIVE, size, depth, object, index: key };
}

export function call(object: Expr, method: string, origin: Origin, args: readonly Expr[] = NONE): Call {
  const type = METHODS.get(method)?.result ?? ANYTHING;
  const size = object.size + totalSize(args);
  return { kind: 'call', origin, type, size, depth: depthAbove(args, object.depth), object, method, args };
}

export function unary(operator: Unary['operator'], operand: Expr, origin: Origin): Unary {
  const type = operator === '!' ? BOOLEAN : NUMBER;
  return { kind: 'unary', origin, type, size: operand.size + 1, depth: operand.depth + 1, operator, operand };
}

function binaryType(operator: BinaryOperator, left: ValueType, right: ValueType): ValueType {
  if (operator !== '+') return isArithmetic(operator) ? NUMBER : BOOLEAN;
  if (left === STRING || right === STRING) return STRING;
  return (left | right) & STRING ? NUMBER | STRING : NUMBER;
}

export function binary(operator: BinaryOperator, left: Expr, right: Expr, origin: Origin): Binary {
  const type = binaryType(operator, left.type, right.type);
  const size = left.size + right.size + 1;
  return { kind: 'binary', origin, type, size, depth: Math.max(left.depth, right.depth) + 1, operator, left, right };
}

export function logical(operator: LogicalOperator, operands: readonly Expr[], origin: Origin): Logical {
  const size = totalSize(operands);
  return { kind: 'logical', origin, type: BOOLEAN, size, depth: depthAbove(operands), operator, operands };
}

/** Like `logical`, for any number of conditions: none gives the operator's identity. */
export function join(operator: LogicalOperator, operands: readonly Expr[], origin: Origin): Expr {
  if (operands.length > 1) return logical(operator, operands, origin);
  return operands[0] ?? literal(operator === '&&', origin);
}

export function conditional(test: Expr, whenTrue: Expr, whenFalse: Expr, origin: Origin): Conditional {
  const type = whenTrue.type | whenFalse.type;
  const parts = [test, whenTrue, whenFalse];
  const size = totalSize(parts);
  return { kind: 'conditional', origin, type, size, depth: depthAbove(parts), test, whenTrue, whenFalse };
}

export function invalid(origin: Origin): Invalid {
  return { kind: 'invalid', origin, type: ANYTHING, size: 1, depth: 1 };
}

/** The same expression, said to come from somewhere else. */
export function relocate(expr: Expr, origin: Origin): Expr {
  // The common kinds are rebuilt: a spread is slow, and gives objects a layout of their own that slows every later pass.
  if (expr.kind === 'variable') return variable(expr.name, origin);
  if (expr.kind === 'literal') return literal(expr.value, origin);
  if (expr.kind === 'member') return member(expr.object, expr.name, origin);
  return expr.kind === 'call' ? call(expr.object, expr.method, origin, expr.args) : { ...expr, origin };
}

export function isArithmetic(operator: BinaryOperator): operator is ArithmeticOperator {
  return operator === '+' || operator === '-' || operator === '*' || operator === '/' || operator === '%';
}

export function isLiteral(expr: Expr, value: Primitive): boolean {
  return expr.kind === 'literal' && expr.value === value;
}

export function stringOf(expr: Expr | undefined): string | undefined {
  return expr?.kind === 'literal' && typeof expr.value === 'string' ? expr.value : undefined;
}

export function isVariable(expr: Expr, name: string): boolean {
  return expr.kind === 'variable' && expr.name === name;
}

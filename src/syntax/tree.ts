// The syntax tree of Bolt. Every node is its own span. Older spellings leave no trace in it.

import type { Source, Span } from '../diagnostics/source';
import type { BinaryOperator, LogicalOperator } from '../rules/expression';
import type { Primitive } from '../rules/value-type';

interface Node<Kind extends string> extends Span {
  readonly kind: Kind;
}

interface Nested<Kind extends string> extends Node<Kind> {
  readonly depth: number;
}

export interface Name extends Nested<'name'> {
  readonly name: string;
}
export interface Literal<Value extends Primitive = Primitive> extends Nested<'literal'> {
  readonly value: Value;
}
export interface PatternLiteral extends Nested<'pattern'> {
  readonly body: string;
  readonly flags: string;
}
export interface ListLiteral extends Nested<'list'> {
  readonly items: readonly Expression[];
}
export interface Group extends Nested<'group'> {
  readonly inner: Expression;
}
export interface MemberAccess extends Nested<'member'> {
  readonly object: Expression;
  readonly name: Name;
}
export interface IndexAccess extends Nested<'index'> {
  readonly object: Expression;
  readonly index: Expression;
}
export interface Call extends Nested<'call'> {
  readonly callee: Expression;
  readonly args: readonly Expression[];
}
export interface Unary extends Nested<'unary'> {
  readonly operator: '!' | '-' | '+';
  readonly operand: Expression;
}
export interface Binary extends Nested<'binary'> {
  readonly operator: BinaryOperator | 'in' | '??';
  readonly left: Expression;
  readonly right: Expression;
}
export interface Logical extends Nested<'logical'> {
  readonly operator: LogicalOperator;
  readonly operands: readonly Expression[];
}
export interface Conditional extends Nested<'conditional'> {
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}
export interface Lambda extends Nested<'lambda'> {
  readonly parameter: Name;
  readonly body: Expression;
}

export type Expression =
  | Name
  | Literal
  | PatternLiteral
  | ListLiteral
  | Group
  | MemberAccess
  | IndexAccess
  | Call
  | Unary
  | Binary
  | Logical
  | Conditional
  | Lambda;

export interface NamedType extends Node<'named-type'> {
  readonly name: Name;
  readonly args: readonly TypeExpression[];
}
export interface LiteralType extends Node<'literal-type'> {
  readonly value: string | number | boolean;
}
export interface UnionType extends Node<'union-type'> {
  readonly members: readonly TypeExpression[];
}
/** `T[]` */
export interface CollectionType extends Node<'collection-type'> {
  readonly element: TypeExpression;
}
/** `{ a: String }`, or `String { validate() { ... } }` */
export interface InlineType extends Node<'inline-type'> {
  readonly base: TypeExpression | undefined;
  readonly body: Body<TypeMember>;
}
export interface TypeGroup extends Node<'type-group'> {
  readonly inner: TypeExpression;
}

export type TypeExpression = NamedType | LiteralType | UnionType | CollectionType | InlineType | TypeGroup;

/** What stands between two braces. */
export interface Body<Member> extends Span {
  readonly members: readonly Member[];
}

/** A key of a path or a property. */
export interface Key extends Span {
  /** For a wildcard, the name as written: `id` for `{id}`, and `$id` for `$id` and `{$id}`. */
  readonly name: string;
  readonly isWildcard: boolean;
}

export interface Property extends Node<'property'> {
  readonly key: Key;
  readonly isOverride: boolean;
  readonly isReadonly: boolean;
  readonly isOptional: boolean;
  readonly type: TypeExpression;
}

/** A function, or a method of a path or type. */
export interface FunctionDeclaration extends Node<'function'> {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Expression;
  /** Set after `never`: it is then a promise, and no rule. */
  readonly isPromise?: true;
}

export interface PathStatement extends Node<'path'> {
  readonly segments: readonly Key[];
  readonly type: TypeExpression | undefined;
  readonly body: Body<PathMember> | undefined;
}

export interface TypeDeclaration extends Node<'type'> {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly bases: readonly TypeExpression[];
  readonly body: Body<TypeMember> | undefined;
}

export interface AliasDeclaration extends Node<'alias'> {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly type: TypeExpression;
}

export interface ConstantDeclaration extends Node<'constant'> {
  readonly name: Name;
  readonly value: Expression;
}

export interface Import extends Node<'import'> {
  readonly file: Literal<string>;
}

/** Text that did not parse. Its name, if it seems to declare one, keeps uses of it from causing more errors. */
export interface Broken extends Node<'broken'> {
  readonly declares: string | undefined;
}

export type PathMember = FunctionDeclaration | PathStatement | Broken;
export type TypeMember = FunctionDeclaration | Property | Broken;
export type Statement =
  FunctionDeclaration | PathStatement | TypeDeclaration | AliasDeclaration | ConstantDeclaration | Import | Broken;

export interface BoltFile {
  readonly source: Source;
  readonly statements: readonly Statement[];
  readonly comments: readonly Span[];
  /** False if braces do not pair up, or the file is not Bolt: then what belongs where is a guess. */
  readonly isReliable: boolean;
}

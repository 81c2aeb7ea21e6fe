// Makes the nodes of the syntax tree for the actions of grammar/bolt.peggy.

import { MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { type Source, type Span, textOf } from '../diagnostics/source';
import type { LogicalOperator } from '../rules/expression';
import { MAX_DATA_DEPTH } from '../rules/keys';
import { groupOperators, type OperatorBuilder } from '../rules/precedence';
import { matchDeclaration } from './characters';
import type { Recovery } from './recovery';
import type * as Tree from './tree';

/** `.name`, `[index]`, or else `(args)`. */
interface Suffix {
  readonly end: number;
  readonly name?: Tree.Name;
  readonly index?: Tree.Expression;
  readonly args?: Tree.Expression[];
}

type TypeDefinition =
  | { readonly alias: Tree.TypeExpression }
  | { readonly bases: Tree.TypeExpression[] | null; readonly body: Tree.Body<Tree.TypeMember> | null };

// firebase-bolt reads `\v` as `v`, and keeps the line break after a backslash.
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  0: '\0',
  '\r\n': '\n',
  '\r': '\n',
};

function unescapeSequence(sequence: string): string {
  const body = sequence.slice(1);
  return /^[xu]/.test(body) ? String.fromCharCode(Number.parseInt(body.slice(1), 16)) : (ESCAPES[body] ?? body);
}

const deepen = (depth: number, node: Tree.Expression): number => Math.max(node.depth, depth);

function depthAbove(nodes: readonly Tree.Expression[], deepest = 0): number {
  return nodes.reduce(deepen, deepest) + 1;
}

function withSuffix(node: Tree.Expression, suffix: Suffix): Tree.Expression {
  const { source, start, depth } = node;
  const { end } = suffix;
  if (suffix.name) return { kind: 'member', source, start, end, depth: depth + 1, object: node, name: suffix.name };
  if (suffix.index)
    return {
      kind: 'index',
      source,
      start,
      end,
      depth: depthAbove([suffix.index], depth),
      object: node,
      index: suffix.index,
    };
  const args = compact(suffix.args);
  return { kind: 'call', source, start, end, depth: depthAbove(args, depth), callee: node, args };
}

function isCondition(node: Tree.Expression): boolean {
  return node.kind === 'logical' || (node.kind === 'binary' && /^(?:[=!<>]|in)/.test(node.operator));
}

const NOTHING: readonly never[] = [];

/** An array that grew by `push` keeps room for more. Over a whole tree that room is most of its memory. */
function compact<T>(items: readonly T[] | null | undefined): readonly T[] {
  return items && items.length > 0 ? items.slice() : NOTHING;
}

export class Builder implements OperatorBuilder<Tree.Expression, Tree.Binary['operator']> {
  readonly comments: Span[] = [];

  constructor(
    private readonly source: Source,
    private readonly recovery: Recovery,
  ) {}

  comment(span: Span): void {
    // Lookaheads pass over a comment more than once.
    if (span.start > (this.comments.at(-1)?.start ?? -1)) this.comments.push(span);
  }

  broken(span: Span): Tree.Broken {
    const declares = matchDeclaration(textOf(span))?.[1];
    return { kind: 'broken', ...span, declares };
  }

  import(file: Tree.Literal<string>, span: Span): Tree.Import {
    return { kind: 'import', ...span, file };
  }

  constant(name: Tree.Name, value: Tree.Expression, { source, start }: Span): Tree.ConstantDeclaration {
    return { kind: 'constant', source, start, end: value.end, name, value };
  }

  function(
    name: Tree.Name,
    parameters: Tree.Name[],
    body: Tree.Expression,
    start: number,
    end: number,
  ): Tree.FunctionDeclaration {
    return { kind: 'function', source: this.source, start, end, name, parameters: compact(parameters), body };
  }

  promise(method: Tree.FunctionDeclaration, { start }: Span): Tree.FunctionDeclaration {
    return { ...method, start, isPromise: true };
  }

  path(
    segments: Tree.Key[],
    type: Tree.TypeExpression | null,
    body: Tree.Body<Tree.PathMember> | null,
    { source, start, end }: Span,
  ): Tree.PathStatement {
    return {
      kind: 'path',
      source,
      start,
      end,
      segments: compact(segments),
      type: type ?? undefined,
      body: body ?? undefined,
    };
  }

  capture({ name }: Tree.Name, { source, start, end }: Span): Tree.Key {
    return { source, start, end, name, isWildcard: true };
  }

  quotedSegment({ value }: Tree.Literal<string>, { source, start, end }: Span): Tree.Key {
    return { source, start, end, name: value, isWildcard: false };
  }

  segment(name: string, span: Span): Tree.Key {
    return this.propertyKey(name, false, span);
  }

  propertyKey(name: string, inBraces: boolean, { source, start, end }: Span): Tree.Key {
    return { source, start, end, name, isWildcard: inBraces || name.startsWith('$') };
  }

  body<Member extends Span>(
    members: Member[],
    closingBrace: string | null,
    { source, start, end }: Span,
  ): Tree.Body<Member> {
    const body = { source, start, end, members: compact(members) };
    if (closingBrace === null) this.recovery.unclosed(body);
    return body;
  }

  type(
    name: Tree.Name,
    names: Tree.Name[] | null,
    definition: TypeDefinition,
    { source, start, end }: Span,
  ): Tree.TypeDeclaration | Tree.AliasDeclaration {
    const parameters = compact(names);
    if ('alias' in definition)
      return { kind: 'alias', source, start, end: definition.alias.end, name, parameters, type: definition.alias };
    return {
      kind: 'type',
      source,
      start,
      end,
      name,
      parameters,
      bases: compact(definition.bases),
      body: definition.body ?? undefined,
    };
  }

  property(
    key: Tree.Key,
    modifiers: readonly string[],
    isOptional: boolean,
    type: Tree.TypeExpression,
    { source, start }: Span,
  ): Tree.Property {
    const [isOverride, isReadonly] = [modifiers.includes('override'), modifiers.includes('readonly')];
    return { kind: 'property', source, start, end: type.end, key, isOverride, isReadonly, isOptional, type };
  }

  namedType(name: Tree.Name, args: Tree.TypeExpression[] | null, { source, start, end }: Span): Tree.NamedType {
    return { kind: 'named-type', source, start, end, name, args: compact(args) };
  }

  literalType(value: Tree.LiteralType['value'], span: Span): Tree.LiteralType {
    return { kind: 'literal-type', ...span, value };
  }

  union(members: [Tree.TypeExpression, ...Tree.TypeExpression[]]): Tree.TypeExpression {
    const first = members[0];
    if (members.length === 1) return first;
    return {
      kind: 'union-type',
      source: this.source,
      start: first.start,
      end: (members.at(-1) ?? first).end,
      members: compact(members),
    };
  }

  collections(innermost: Tree.TypeExpression, brackets: Span[]): Tree.TypeExpression {
    if (brackets.length === 0) return innermost;
    if (brackets.length > MAX_DATA_DEPTH) this.recovery.record(tooDeeplyNested(innermost));
    let type = innermost;
    for (const { source, end } of brackets)
      type = { kind: 'collection-type', source, start: type.start, end, element: type };
    return type;
  }

  inlineType(base: Tree.TypeExpression | null, body: Tree.Body<Tree.TypeMember>): Tree.InlineType {
    return {
      kind: 'inline-type',
      source: this.source,
      start: (base ?? body).start,
      end: body.end,
      base: base ?? undefined,
      body,
    };
  }

  typeGroup(inner: Tree.TypeExpression, span: Span): Tree.TypeGroup {
    return { kind: 'type-group', ...span, inner };
  }

  expression(
    first: Tree.Expression,
    rest: [Tree.Binary['operator'] | LogicalOperator, Tree.Expression][],
    branches: [Tree.Expression, Tree.Expression] | null,
  ): Tree.Expression {
    let node = rest.length === 0 ? first : groupOperators(first, rest, this);
    if (branches) {
      const [whenTrue, whenFalse] = branches;
      const depth = depthAbove(branches, node.depth);
      node = {
        kind: 'conditional',
        source: this.source,
        start: node.start,
        end: whenFalse.end,
        depth,
        test: node,
        whenTrue,
        whenFalse,
      };
    }
    if (node.depth > MAX_DEPTH) this.recovery.record(tooDeeplyNested(node));
    return node;
  }

  binary(operator: Tree.Binary['operator'], left: Tree.Expression, right: Tree.Expression): Tree.Binary {
    const depth = Math.max(left.depth, right.depth) + 1;
    if (operator === '??') this.refuseMixing([left, right].find(isCondition));
    return { kind: 'binary', source: this.source, start: left.start, end: right.end, depth, operator, left, right };
  }

  logical(operator: LogicalOperator, operands: Tree.Expression[]): Tree.Logical {
    this.refuseMixing(operands.find((operand) => operand.kind === 'binary' && operand.operator === '??'));
    const start = operands[0]?.start ?? 0;
    const end = operands.at(-1)?.end ?? 0;
    return {
      kind: 'logical',
      source: this.source,
      start,
      end,
      depth: depthAbove(operands),
      operator,
      operands: compact(operands),
    };
  }

  suffixed(base: Tree.Expression, suffixes: Suffix[]): Tree.Expression {
    return suffixes.length === 0 ? base : suffixes.reduce(withSuffix, base);
  }

  prefixed(
    prefixes: { operator: Tree.Unary['operator']; start: number }[],
    innermost: Tree.Expression,
  ): Tree.Expression {
    const { source, end } = innermost;
    return prefixes.reduceRight<Tree.Expression>(
      (operand, { operator, start }) => ({
        kind: 'unary',
        source,
        start,
        end,
        depth: operand.depth + 1,
        operator,
        operand,
      }),
      innermost,
    );
  }

  lambda(parameter: Tree.Name, body: Tree.Expression, { source, start }: Span): Tree.Lambda {
    return { kind: 'lambda', source, start, end: body.end, depth: body.depth + 1, parameter, body };
  }

  group(inner: Tree.Expression, { source, start, end }: Span): Tree.Group {
    return { kind: 'group', source, start, end, depth: inner.depth + 1, inner };
  }

  list(items: Tree.Expression[], { source, start, end }: Span): Tree.ListLiteral {
    return { kind: 'list', source, start, end, depth: depthAbove(items), items };
  }

  pattern(body: string, flags: string, { source, start, end }: Span): Tree.PatternLiteral {
    return { kind: 'pattern', source, start, end, depth: 1, body, flags };
  }

  name(name: string, start: number): Tree.Name {
    return { kind: 'name', source: this.source, start, end: start + name.length, depth: 1, name };
  }

  /** Three words are values where an operand stands. */
  word(node: Tree.Name): Tree.Name | Tree.Literal {
    const { name } = node;
    if (name === 'true' || name === 'false') return this.literal(name === 'true', node);
    return name === 'null' ? this.literal(null, node) : node;
  }

  string(text: string, span: Span): Tree.Literal<string> {
    return this.literal(text.slice(1, -1).replace(/\\(?:x..|u....|\r\n|.)/gs, unescapeSequence), span);
  }

  number(text: string, span: Span): Tree.Literal<number> {
    const value = Number(text);
    if (!Number.isFinite(value)) {
      this.recovery.record({
        code: 'syntax',
        span,
        message: 'This number is too large.',
        help: 'Numbers go up to about 1.8e308.',
      });
    }
    return this.literal(value, span);
  }

  /** JavaScript reads `a ?? 0 < 5` as `a ?? (0 < 5)`, which nobody means. */
  private refuseMixing(span: Span | undefined): void {
    if (!span) return;
    this.recovery.record({
      code: 'syntax',
      span,
      message: '`??` cannot stand beside a comparison, `&&` or `||` without parentheses.',
      help: 'Show which comes first, as in `(this.count ?? 0) < 5`.',
    });
  }

  private literal<Value extends Tree.Literal['value']>(
    value: Value,
    { source, start, end }: Span,
  ): Tree.Literal<Value> {
    return { kind: 'literal', source, start, end, depth: 1, value };
  }
}

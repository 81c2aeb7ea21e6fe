// Builds the syntax tree of a Bolt program from a rule tree, with each comment attached to its node.

import type { Span } from '../diagnostics/source';
import type { Preamble, Preambles } from '../format/comments';
import { printTree } from '../format/layout';
import { isSafeCaptureName } from '../format/spelling';
import { type Expr, isVariable, someWithin } from '../rules/expression';
import { entriesOf, type RuleNode, someNode } from '../rules/tree';
import type {
  BoltFile,
  FunctionDeclaration,
  Key,
  PathStatement,
  TypeDeclaration,
  TypeExpression,
} from '../syntax/tree';
import { childOf, type Setting, toBolt } from './bolt-expression';
import { CommentIndex } from './comment-index';
import { type Facts, factsOf, isRecord } from './facts';
import * as build from './nodes';
import { TypeNames } from './type-names';
import { writeMethods } from './write-aliases';

export interface Draft {
  readonly file: BoltFile;
  readonly preambles: Preambles;
  /** The comments that belong to the whole file. */
  readonly opening: readonly string[];
  readonly closing: readonly string[];
}

export function draftProgram(root: RuleNode, comments: readonly Span[]): Draft {
  return new ProgramBuilder(root, comments).draft();
}

/** A node with the way to it. */
interface Position {
  readonly node: RuleNode;
  readonly path: readonly string[];
  readonly captures: ReadonlyMap<string, string>;
}

/** What a path statement holds. */
interface Contents {
  readonly type: TypeExpression | undefined;
  readonly methods: readonly FunctionDeclaration[];
  readonly nested: readonly PathStatement[];
}

/** Validation goes into types where it describes an object; access rules and wildcards go into path statements. */
class ProgramBuilder {
  private readonly comments: CommentIndex;
  private readonly preambles = new Map<Span, Preamble>();
  private readonly names = new TypeNames();
  private readonly types: TypeDeclaration[] = [];
  private readonly hasLengthField: boolean;

  constructor(
    private readonly root: RuleNode,
    comments: readonly Span[],
  ) {
    this.comments = new CommentIndex(root, comments);
    this.hasLengthField = someNode(root, declaresLength);
  }

  draft(): Draft {
    const opening = this.comments.take(this.root.origin);
    const { type, methods, nested } = this.contents({ node: this.root, path: [], captures: new Map() }, false);
    const hasOwn = type !== undefined || methods.length > 0;
    const own = hasOwn ? methods : ['read', 'write'].map((name) => build.method(name, build.literal(false)));
    const rootStatement = hasOwn || nested.length === 0 ? [build.path([], type, own)] : [];
    const file = build.file([...rootStatement, ...nested, ...this.types]);
    return { file, preambles: this.preambles, opening, closing: this.comments.takeRest() };
  }

  private attach<Node extends Span>(node: Node, comments: readonly string[], hasBlankLine = false): Node {
    this.preambles.set(node, { comments, hasBlankLine });
    return node;
  }

  /** `isTyped`: a type further up already holds this node's validation. */
  private contents(at: Position, isTyped: boolean): Contents {
    const { node } = at;
    const facts = factsOf(node);
    const record = isRecord(facts);
    const type = isTyped ? undefined : record ? this.record(at, facts) : this.base(at, facts);
    const methods = [...(isTyped || record ? [] : this.validation(at, facts.others)), ...this.accessRules(at)];
    const nested = entriesOf(node).flatMap(([key, child]) => {
      const isWildcard = key.startsWith('$');
      if (isWildcard && facts.isSealed) return [];
      return this.statement(
        below(at, key, child),
        isWildcard ? isMap(node, facts) : record,
        !isWildcard && node.wildcard !== undefined,
      );
    });
    return { type, methods, nested };
  }

  private accessRules(at: Position): FunctionDeclaration[] {
    const { read, write, indexes, indexOrigin } = at.node;
    const rule = (name: string, body: Expr, origin: Span): FunctionDeclaration =>
      this.attach(
        build.method(name, toBolt(body, settingOf(at, name === 'read', this.hasLengthField))),
        this.comments.take(origin),
      );
    const index = build.method('index', build.list(indexes.map(build.literal)));
    return [
      ...(read ? [rule('read', read.expression, read.origins[0])] : []),
      ...(write ? writeMethods(write.expression).map(({ name, body }) => rule(name, body, write.origins[0])) : []),
      ...(indexes.length > 0 ? [this.attach(index, this.comments.take(indexOrigin))] : []),
    ];
  }

  private statement(at: Position, isTyped: boolean, hidesWildcard: boolean): PathStatement[] {
    const heading = this.comments.take(at.node.origin);
    const { type, methods, nested } = this.contents(at, isTyped);
    const comments = [...heading, ...this.comments.take(at.node.validate?.origins[0])];
    const [only, another] = nested;
    // Beside a wildcard, a child needs a statement of its own even if that says nothing.
    const saysNothing = !type && methods.length === 0 && (isTyped || !hidesWildcard);
    if (saysNothing && !only && comments.length === 0) return [];
    if (saysNothing && only && !another) {
      const joined = { ...only, segments: [segment(at), ...only.segments] };
      return [this.attach(joined, [...comments, ...(this.preambles.get(only)?.comments ?? [])], true)];
    }
    return [this.attach(build.path([segment(at)], type, [...methods, ...nested]), comments, true)];
  }

  /** The type of a node that is not a record, without its other conditions. Undefined if any value will do. */
  private base(at: Position, facts: Facts): TypeExpression | undefined {
    const { wildcard } = at.node;
    if (wildcard && isMap(at.node, facts))
      return build.collection(this.fullType(below(at, wildcard.name, wildcard.node)));
    return facts.scalar ?? (facts.isObject ? build.namedType('Object') : undefined);
  }

  private fullType(at: Position): TypeExpression {
    const facts = factsOf(at.node);
    if (isRecord(facts)) return this.record(at, facts);
    const base = this.base(at, facts) ?? build.namedType('Any');
    const validation = this.validation(at, facts.others);
    return validation.length > 0 ? build.refined(base, validation) : base;
  }

  private record(at: Position, facts: Facts): TypeExpression {
    const { node } = at;
    const keys = [...new Set([...node.children.keys(), ...facts.required])];
    const properties = keys.map((key) => {
      const child = node.children.get(key);
      // The heading of a section stays with its access rules.
      const heading = child && !someNode(child, ({ read, write }) => Boolean(read ?? write)) ? child.origin : undefined;
      const comments = this.comments.take(heading, child?.validate?.origins[0]);
      const type = child ? this.fullType(below(at, key, child)) : build.namedType('Any');
      return this.attach(build.property(build.propertyKey(key), !facts.required.includes(key), type), comments);
    });
    // A map is optional in Bolt, so a required one needs a condition.
    const requiredMaps = keys.filter((key) => {
      const child = node.children.get(key);
      return child !== undefined && facts.required.includes(key) && isMap(child, factsOf(child));
    });
    const rest = facts.isSealed ? [] : [build.property(build.capture('other'), false, build.namedType('Any'))];
    const seal = facts.isSealed ? node.wildcard?.node : undefined;
    const ofSeal = this.comments.take(seal?.origin, seal?.validate?.origins[0]);
    const validation = this.validation(at, facts.others, requiredMaps).map((method) =>
      this.attach(method, this.preambles.get(method)?.comments ?? [], true),
    );
    const bases = facts.isObject ? [] : [build.namedType('Any')];
    const declare = (name: string): TypeDeclaration => build.type(name, bases, [...properties, ...rest, ...validation]);
    const unnamed = printTree(build.file([this.attach(declare('_'), ofSeal)]), this.preambles);
    const { name, isNew } = this.names.nameFor(unnamed, at.path);
    if (isNew)
      this.types.push(this.attach(declare(name), [...this.comments.take(node.validate?.origins[0]), ...ofSeal], true));
    return build.namedType(name);
  }

  private validation(
    at: Position,
    conditions: readonly Expr[],
    present: readonly string[] = [],
  ): FunctionDeclaration[] {
    const setting = settingOf(at, false, this.hasLengthField);
    const tests = [
      ...present.map((key) => build.binary('!=', childOf(build.name('this'), key), build.literal(null))),
      ...conditions.map((condition) => toBolt(condition, setting)),
    ];
    if (tests.length === 0) return [];
    const method = build.method('validate', build.logical('&&', tests));
    return [this.attach(method, this.comments.take(at.node.validate?.origins[0]))];
  }
}

function settingOf({ node, path, captures }: Position, isRead: boolean, hasLengthField: boolean): Setting {
  return { isRead, depth: path.length, captures, hasLengthField, hasOwnLengthField: declaresLength(node) };
}

function declaresLength(node: RuleNode): boolean {
  return node.children.has('length') || factsOf(node).required.includes('length');
}

/** Whether `T[]` says it: an object of nothing but entries whose validation does not need their key. */
function isMap({ wildcard, children }: RuleNode, facts: Facts): boolean {
  if (!wildcard || !facts.isObject || isRecord(facts) || children.size > 0) return false;
  return !someNode(
    wildcard.node,
    ({ validate }) =>
      validate !== undefined && someWithin(validate.expression, (part) => isVariable(part, wildcard.name)),
  );
}

function below({ path, captures }: Position, key: string, node: RuleNode): Position {
  if (!key.startsWith('$')) return { node, path: [...path, key], captures };
  const bare = key.slice(1).replace(/\W/g, '_');
  // A name that is used again further down hides the first in JSON, but is an error in Bolt.
  const isRepeat = path.includes(key) || [...captures.values()].some((name) => name.replace('$', '') === bare);
  const name = isRepeat ? `${bare}_${path.length + 1}` : bare;
  return {
    node,
    path: [...path, key],
    captures: new Map(captures).set(key, isSafeCaptureName(name) ? name : `$${name}`),
  };
}

function segment({ path, captures }: Position): Key {
  const key = path.at(-1) ?? '';
  return key.startsWith('$') ? build.capture(captures.get(key) ?? key) : build.segment(key);
}

// What is under a position in a file, and what names mean there.

import type { Target } from '../bind/bound';
import { childOf, targetAt, unplacedTarget } from '../bind/target';
import { textOf } from '../diagnostics/source';
import type { Definitions } from '../resolve/definitions';
import { namesOf } from '../resolve/keys';
import type { PathScope, Place } from '../resolve/place';
import type { Schema } from '../resolve/schema';
import { standardLibrary } from '../resolve/standard';
import type { RuleNode } from '../rules/tree';
import type {
  BoltFile,
  Expression,
  InlineType,
  Key,
  Name,
  NamedType,
  PathStatement,
  TypeDeclaration,
} from '../syntax/tree';
import { childrenOf, type SyntaxNode, withoutParentheses } from '../syntax/walk';
import { touches } from './positions';
import type { Analysis } from './workspace';

export function holdsMembers(node: SyntaxNode): node is PathStatement | TypeDeclaration | InlineType {
  return node.kind === 'path' || node.kind === 'type' || node.kind === 'inline-type';
}

export class Cursor {
  /** The nodes around the position, outermost first. */
  readonly nodes: SyntaxNode[] = [];

  readonly schema: Schema | undefined;
  readonly rules: RuleNode | undefined;

  constructor(
    readonly file: BoltFile,
    readonly offset: number,
    readonly analysis: Analysis,
  ) {
    this.schema = analysis.schema;
    this.rules = analysis.rules;
    const around = (candidates: readonly SyntaxNode[]): SyntaxNode | undefined =>
      candidates.findLast((node) => touches(node, offset));
    for (let node = around(file.statements); node; node = around(childrenOf(node))) this.nodes.push(node);
  }

  movedTo(offset: number): Cursor {
    return new Cursor(this.file, offset, this.analysis);
  }

  isInComment(): boolean {
    const { file, offset } = this;
    const isAfterBlock = file.source.text.startsWith('*/', offset - 2);
    return !isAfterBlock && file.comments.some(({ start, end }) => start < offset && offset <= end);
  }

  /** The program's types, and the built-in ones whose names it leaves free. */
  types(): Definitions['types'] {
    return new Map([...standardLibrary().definitions.types, ...(this.schema?.definitions.types ?? [])]);
  }

  /** The same for functions and constants. */
  values(): Definitions['values'] {
    return new Map([...standardLibrary().definitions.values, ...(this.schema?.definitions.values ?? [])]);
  }

  typeParameters(): readonly Name[] {
    const [statement] = this.nodes;
    return statement?.kind === 'type' || statement?.kind === 'alias' ? statement.parameters : [];
  }

  /** Those of the function and the arrows around the position, innermost first. */
  parameters(): Name[] {
    return this.nodes
      .flatMap((node) => (node.kind === 'function' ? node.parameters : node.kind === 'lambda' ? [node.parameter] : []))
      .reverse();
  }

  /** Whether this is inside a path or a type, where `this` and bare captures exist. */
  hasSelf(): boolean {
    return this.nodes.some(holdsMembers);
  }

  /** Innermost first. A type sees those of the paths where it is placed. */
  captures(): Key[] {
    const own = this.nodes.flatMap((node) =>
      node.kind === 'path' ? node.segments : node.kind === 'property' ? [node.key] : [],
    );
    const [statement] = this.nodes;
    const placed = statement?.kind === 'type' ? this.pathsUsing(statement.name.name) : [];
    const borrowed = placed.flatMap((path) => path.captures.map(({ key }) => key));
    return [...new Set([...own.filter((key) => key.isWildcard).reverse(), ...borrowed])];
  }

  /** Where a reference such as `prior(this).owner` or `root.users[uid]` points. */
  locate(written: Expression): Target | undefined {
    const node = withoutParentheses(written);
    switch (node.kind) {
      case 'name':
        if (node.name === 'root') return this.schema && targetAt(this.schema.root);
        return ['this', 'data', 'newData'].includes(node.name) ? this.self() : undefined;
      case 'member':
        return this.locateChild(node.object, node.name.name);
      case 'index':
        return this.locateChild(node.object, node.index.kind === 'literal' ? String(node.index.value) : undefined);
      case 'call': {
        const {
          callee,
          args: [argument],
        } = node;
        if (callee.kind === 'name') return callee.name === 'prior' && argument ? this.locate(argument) : undefined;
        if (callee.kind !== 'member') return undefined;
        if (callee.name.name === 'val') return this.locate(callee.object);
        if (callee.name.name === 'parent') return this.locate(callee.object)?.parent;
        return callee.name.name === 'child' && argument
          ? this.locate({ ...node, kind: 'index', object: callee.object, index: argument })
          : undefined;
      }
      default:
        return undefined;
    }
  }

  /** The place whose key is this capture of the paths around the position. */
  locateCapture(name: string): Target | undefined {
    const keys = this.segments();
    const depth = keys.findLastIndex((key) => key.isWildcard && namesOf(key).includes(name)) + 1;
    return depth > 0 ? this.follow(keys.slice(0, depth)) : undefined;
  }

  private segments(): Key[] {
    return this.nodes.flatMap((node) => (node.kind === 'path' ? node.segments : []));
  }

  private follow(keys: readonly Key[]): Target | undefined {
    const root = this.schema && targetAt(this.schema.root);
    return root && keys.reduce((at, key) => childOf(at, key.isWildcard ? undefined : key.name), root);
  }

  private locateChild(object: Expression, key: string | undefined): Target | undefined {
    const target = this.locate(object);
    return target && childOf(target, key);
  }

  private self(): Target | undefined {
    const { schema } = this;
    const owner = this.nodes.findLast(holdsMembers);
    if (!schema || !owner) return undefined;
    if (owner.kind === 'path') return this.follow(this.segments());
    const type = owner.kind === 'inline-type' ? owner : this.useOf(owner.name, owner.parameters);
    return unplacedTarget(schema.types.peek(type, this.typeParameters()));
  }

  private useOf(name: Name, parameters: readonly Name[]): NamedType {
    return { ...name, kind: 'named-type', name, args: parameters.map((parameter) => this.useOf(parameter, [])) };
  }

  private pathsUsing(typeName: string): PathScope[] {
    const paths: PathScope[] = [];
    const visit = (place: Place): void => {
      for (const { span, path, isType } of place.layers)
        if (
          isType &&
          textOf(span)
            .split(/[^\w$]+/)
            .includes(typeName)
        )
          paths.push(path);
      for (const child of [...place.children.values(), ...(place.wildcard ? [place.wildcard] : [])]) visit(child);
    };
    if (this.schema) visit(this.schema.root);
    return paths;
  }
}

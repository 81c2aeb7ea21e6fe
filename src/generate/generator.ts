// Walks the places of a schema and builds the tree of rules.

import type { RuleBinder } from '../bind/rules';
import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { Place } from '../resolve/place';
import type { RuleNode } from '../rules/tree';
import type { RuleWriter } from './rule-writer';
import { nameWildcard, type WildcardNames } from './wildcard-names';

interface GeneratedNode extends RuleNode {
  /** Whether firebase-bolt would print this node even with no wildcard beside it. */
  isKept: boolean;
  indexes: readonly string[];
  children: ReadonlyMap<string, RuleNode>;
  wildcard: { readonly name: string; readonly node: GeneratedNode } | undefined;
}

const NO_CHILDREN: ReadonlyMap<string, RuleNode> = new Map();
const NO_INDEXES: readonly string[] = [];

export class Generator {
  constructor(
    private readonly binder: RuleBinder,
    private readonly writer: RuleWriter,
    private readonly reporter: Reporter,
  ) {}

  generate(root: Place): RuleNode {
    return this.node(root, []);
  }

  private node(place: Place, names: WildcardNames): GeneratedNode {
    const validate = place.hasValidate ? this.writer.write('validate', place, names) : undefined;
    const read = place.hasRead ? this.writer.write('read', place, names) : undefined;
    const write = place.hasWrite ? this.writer.write('write', place, names) : undefined;
    const indexes = place.hasIndexes ? this.indexes(place, false) : NO_INDEXES;
    const hasKeptRule = validate?.isKeptByFirebaseBolt || read?.isKeptByFirebaseBolt || write?.isKeptByFirebaseBolt;
    const node: GeneratedNode = {
      validate,
      read,
      write,
      origin: place.span,
      indexes,
      children: NO_CHILDREN,
      wildcard: undefined,
      isKept: hasKeptRule || indexes.length > 0,
    };
    if (place.wildcard) this.addWildcard(node, place.wildcard, names);
    if (place.hasChildren()) this.addChildren(node, place, [...names, undefined]);
    return node;
  }

  private addWildcard(parent: GeneratedNode, place: Place, above: WildcardNames): void {
    const name = nameWildcard(place, above);
    const node = this.node(place, [...above, name]);
    parent.wildcard = { name, node };
    if (place.hasIndexes) parent.indexes = [...new Set([...parent.indexes, ...this.indexes(place, true)])];
    parent.isKept ||= node.isKept;
  }

  private addChildren(parent: GeneratedNode, { children: places }: Place, names: WildcardNames): void {
    const { wildcard } = parent;
    const children = new Map<string, RuleNode>();
    places.forEach((place, key) => {
      const node = this.node(place, names);
      const isKept =
        node.isKept || (wildcard !== undefined && (node.validate ?? node.read ?? node.write) !== undefined);
      parent.isKept ||= isKept;
      if (isKept || !wildcard?.node.isKept) children.set(key, node);
      else this.warnWildcardApplies(key, place.span);
    });
    parent.children = children;
  }

  /** The indexes of the place itself, or with `onParent` those that it gives to the collection around it. */
  private indexes(place: Place, onParent: boolean): readonly string[] {
    const names = new Set<string>();
    for (const layer of place.layers) {
      for (const index of layer.shape.indexes) {
        if (index.onParent && !place.isWildcard()) this.warnOfLostIndex(layer.span, index.method.name);
        if (index.onParent !== onParent) continue;
        const found = this.binder.index(index.method, place, layer);
        for (const name of found.names) names.add(name);
        // firebase-bolt ignores an index in a type, so a bad one there must not stop a program that it compiles.
        for (const fault of found.faults) this.reporter[layer.isType ? 'warning' : 'error'](fault);
      }
    }
    return [...names];
  }

  private warnOfLostIndex(span: Span, index: Span): void {
    this.reporter.warning({
      code: 'no-collection',
      span,
      message: 'This type has an index, but here it is not in a collection, so there is nothing to index.',
      notes: [{ message: 'the index is here', span: index }],
      help: 'An index sorts the entries of a collection, such as `T[]` or `/items/{id} is T`. Move it to the path of one.',
    });
  }

  private warnWildcardApplies(key: string, span: Span): void {
    this.reporter.warning({
      code: 'wildcard-applies',
      span,
      message: `\`${key}\` has no rules of its own, so as in firebase-bolt it falls under the wildcard beside it.`,
      help: 'To set it apart, give it a type such as `Any`, or a path statement of its own.',
    });
  }
}

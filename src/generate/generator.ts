import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { Place } from '../resolve/place';
import type { RuleNode } from '../rules/tree';
import type { Expander } from './expander';
import { expandIndex } from './indexes';
import { Position } from './position';
import { type Compiled, RuleWriter } from './rule-writer';
import { Signature } from './signature';

interface GeneratedNode extends RuleNode {
  /** Whether firebase-bolt would print this node even with no wildcard beside it. */
  matters: boolean;
  indexes: readonly string[];
  children: ReadonlyMap<string, RuleNode>;
  wildcard: { readonly name: string; readonly node: GeneratedNode } | undefined;
}

const NO_CHILDREN: ReadonlyMap<string, RuleNode> = new Map();
const NO_INDEXES: readonly string[] = [];

/** Walks the places of a schema and builds the tree of rules. */
export class Generator {
  private readonly writer: RuleWriter;

  constructor(
    private readonly expander: Expander,
    private readonly reporter: Reporter,
  ) {
    this.writer = new RuleWriter(expander, reporter);
  }

  generate(root: Place): RuleNode {
    return this.node(new Position(root, undefined), new Signature());
  }

  private node(position: Position, way: Signature<Compiled>): GeneratedNode {
    const { place } = position;
    const validate = place.hasValidate ? this.writer.write('validate', position, way) : undefined;
    const read = place.hasRead ? this.writer.write('read', position, way) : undefined;
    const write = place.hasWrite ? this.writer.write('write', position, way) : undefined;
    const indexes = place.hasIndexes ? this.indexes(position, false) : NO_INDEXES;
    const matters =
      indexes.length > 0 || validate?.matters === true || read?.matters === true || write?.matters === true;
    const node: GeneratedNode = {
      validate,
      read,
      write,
      origin: place.span,
      indexes,
      children: NO_CHILDREN,
      wildcard: undefined,
      matters,
    };
    if (place.wildcard) this.addWildcard(node, new Position(place.wildcard, position), way);
    if (place.hasChildren()) this.addChildren(node, position, way);
    return node;
  }

  private addWildcard(parent: GeneratedNode, position: Position, way: Signature<Compiled>): void {
    const { place, name = '' } = position;
    const node = this.node(position, way.below(place, name));
    parent.wildcard = { name, node };
    if (place.hasIndexes) parent.indexes = [...new Set([...parent.indexes, ...this.indexes(position, true)])];
    parent.matters ||= node.matters;
  }

  private addChildren(parent: GeneratedNode, position: Position, way: Signature<Compiled>): void {
    const { wildcard } = parent;
    const children = new Map<string, RuleNode>();
    position.place.children.forEach((place, key) => {
      const node = this.node(new Position(place, position), way.below(place, undefined));
      const stands =
        node.matters || (wildcard !== undefined && (node.validate ?? node.read ?? node.write) !== undefined);
      parent.matters ||= stands;
      if (stands || !wildcard?.node.matters) children.set(key, node);
      else this.warnWildcardApplies(key, place.span);
    });
    parent.children = children;
  }

  /** The indexes of the place itself, or with `onParent` those that it gives to the collection around it. */
  private indexes(position: Position, onParent: boolean): readonly string[] {
    const { place } = position;
    const names = new Set<string>();
    for (const placement of place.placements) {
      for (const index of placement.shape.indexes) {
        if (index.onParent && !place.isWildcard()) this.warnOfLostIndex(placement.span, index.method.name);
        if (index.onParent !== onParent) continue;
        const found = expandIndex(index.method, position.context('read', placement), this.expander);
        for (const name of found.names) names.add(name);
        // firebase-bolt ignores an index in a type, so a bad one there must not stop a program that it compiles.
        for (const fault of found.faults) this.reporter[placement.isType ? 'warning' : 'error'](fault);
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

import { contains, type Span, textOf } from '../diagnostics/source';
import { parseJson } from '../rules/json';
import { eachNode, RULE_KINDS, type RuleNode } from '../rules/tree';

/** Gives each comment of a JSON file to the node or rule that it is about. */
export class CommentIndex {
  private readonly byOwner = new Map<Span | undefined, string[]>();

  constructor(root: RuleNode, comments: readonly Span[]) {
    const rules = new Set<Span>();
    const nodes: Span[] = [];
    eachNode(root, (node) => {
      nodes.push(node.origin);
      if (node.indexOrigin) rules.add(node.indexOrigin);
      for (const kind of RULE_KINDS) for (const origin of node[kind]?.origins ?? []) rules.add(origin);
    });
    const owners = [...nodes, ...rules].sort((a, b) => a.start - b.start);
    const lineOf = (offset: number): number => root.origin.source.position(offset).line;
    const ofFile = new Set(comments.length > 0 ? parseJson(root.origin.source).comments.map(({ start }) => start) : []);
    const isInString = ({ start }: Span): boolean => !ofFile.has(start);
    let next = 0;
    for (const comment of comments) {
      while ((owners[next]?.start ?? Infinity) < comment.start) next++;
      const before = owners[next - 1];
      const isBeside =
        before &&
        (rules.has(before)
          ? contains(before, comment) || lineOf(before.end) === lineOf(comment.start)
          : lineOf(before.start) === lineOf(comment.start));
      const after = owners[next];
      const leadsIn =
        after &&
        lineOf(after.start) === lineOf(comment.end) &&
        !(before && rules.has(before) && contains(before, comment));
      // A comment at the end of a node is about that node, not about whatever follows it.
      const around = nodes.findLast((node) => node !== root.origin && contains(node, comment));
      const following = around && !(after && contains(around, after)) ? around : after;
      const text = isInString(comment) ? withoutEscapes(textOf(comment)) : textOf(comment);
      const owner = isBeside && !leadsIn ? before : following;
      this.byOwner.set(owner, [...(this.byOwner.get(owner) ?? []), text]);
    }
  }

  /** The comments of these owners. A comment is given out only once. */
  take(...owners: (Span | undefined)[]): string[] {
    return owners.flatMap((owner) => (owner ? this.remove(owner) : []));
  }

  takeRest(): string[] {
    return [...this.byOwner.keys()].flatMap((owner) => this.remove(owner));
  }

  private remove(owner: Span | undefined): string[] {
    const comments = this.byOwner.get(owner) ?? [];
    this.byOwner.delete(owner);
    return comments;
  }
}

function withoutEscapes(text: string): string {
  return text.replace(/\\(?:u[0-9a-fA-F]{4}|["\\/bfnrt])/g, (sequence): string => JSON.parse(`"${sequence}"`));
}

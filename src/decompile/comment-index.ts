import { contains, type Span, textOf } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { parseJson } from '../rules/json';
import { eachNode, RULE_KINDS, type RuleNode } from '../rules/tree';

/** Gives each comment of a JSON file to the node, rule or condition that it is about. */
export class CommentIndex {
  private readonly byOwner = new Map<Span | undefined, string[]>();
  /** The conditions of each rule, which own the comments inside it. */
  private readonly conditions = new Map<Span | undefined, Span[]>();

  constructor(root: RuleNode, comments: readonly Span[]) {
    const rules = new Set<Span>();
    const nodes: Span[] = [];
    eachNode(root, (node) => {
      nodes.push(node.origin);
      if (node.indexOrigin) rules.add(node.indexOrigin);
      for (const rule of RULE_KINDS.flatMap((kind) => node[kind] ?? [])) {
        rules.add(rule.origins[0]);
        if (rule.expression.kind === 'logical') this.conditions.set(rule.origins[0], conditionsIn(rule.expression));
      }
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
      const conditions = before && contains(before, comment) ? (this.conditions.get(before) ?? []) : [];
      const owner = conditionFor(comment, conditions) ?? (isBeside && !leadsIn ? before : following);
      this.byOwner.set(owner, [...(this.byOwner.get(owner) ?? []), text]);
    }
  }

  /** The comments of these owners. A comment is given out only once. */
  take(...owners: (Span | undefined)[]): string[] {
    return owners.flatMap((owner) => (owner ? this.remove(owner) : []));
  }

  /** Those of a rule, and of any of its conditions that has not been given its own. */
  takeAll(rule: Span | undefined): string[] {
    return this.take(rule, ...(this.conditions.get(rule) ?? []));
  }

  has(owner: Span): boolean {
    return [owner, ...(this.conditions.get(owner) ?? [])].some((span) => this.byOwner.has(span));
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

function conditionsIn(expr: Expr): Span[] {
  return expr.kind === 'logical' ? expr.operands.flatMap(conditionsIn) : [expr.origin];
}

/** The condition that a comment follows on its line, or else the next one. */
function conditionFor(comment: Span, conditions: readonly Span[]): Span | undefined {
  const { text } = comment.source;
  const before = conditions.findLast(({ start }) => start < comment.start);
  const after = conditions.find(({ start }) => start >= comment.end);
  if (!before || !after) return before ?? after;
  const LINE_BREAK = /[\r\n]|\\n/;
  const gap = text.slice(before.end, comment.start);
  const leadsIn = /&&|\|\|/.test(gap) && !LINE_BREAK.test(text.slice(comment.end, after.start));
  return leadsIn || LINE_BREAK.test(gap) ? after : before;
}

function withoutEscapes(text: string): string {
  return text.replace(/\\(?:u[0-9a-fA-F]{4}|["\\/bfnrt])/g, (sequence): string => JSON.parse(`"${sequence}"`));
}

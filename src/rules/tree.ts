// The tree of rules, whether it was compiled or read from JSON.

import type { Span } from '../diagnostics/source';
import { type Expr, isLiteral } from './expression';
import type { Promises } from './promise';

export const RULE_KINDS = ['validate', 'read', 'write'] as const;
export type RuleKind = (typeof RULE_KINDS)[number];

export interface Rule {
  /** What Firebase runs. */
  readonly expression: Expr;
  /** The expression, printed. */
  readonly text: string;
  /** The same before it was simplified, for explanations in the author's words. */
  readonly written: Expr;
  /** Where the rule was stated: several places, if it joins several statements. */
  readonly origins: readonly [Span, ...Span[]];
}

export interface Wildcard {
  /** With its `$`. */
  readonly name: string;
  readonly node: RuleNode;
}

/** The rules of one place in the database. A named child hides the wildcard, even if it has no rules. */
export interface RuleNode extends Readonly<Record<RuleKind, Rule | undefined>> {
  readonly origin: Span;
  readonly indexes: readonly string[];
  /** In a JSON file, the `.indexOn` entry. */
  readonly indexOrigin?: Span | undefined;
  readonly children: ReadonlyMap<string, RuleNode>;
  readonly wildcard: Wildcard | undefined;
  /** At the root of compiled rules, what their source promises. */
  readonly promises?: Promises | undefined;
}

export function emptyNode(origin: Span): RuleNode {
  return {
    validate: undefined,
    read: undefined,
    write: undefined,
    origin,
    indexes: [],
    children: new Map(),
    wildcard: undefined,
  };
}

/** Whether a rule says only what Firebase assumes without it. */
export function isNoOp(kind: RuleKind, rule: Rule): boolean {
  return rule.text === (kind === 'validate' ? 'true' : 'false');
}

export function nodeFor(node: RuleNode, key: string): RuleNode | undefined {
  return node.children.get(key) ?? node.wildcard?.node;
}

/** Named children, then the wildcard under its `$name`. */
export function entriesOf(node: RuleNode): [string, RuleNode][] {
  return node.wildcard ? [...node.children, [node.wildcard.name, node.wildcard.node]] : [...node.children];
}

/** Whether no key is allowed here beyond the named ones. */
export function isClosed(node: RuleNode): boolean {
  const rule = node.wildcard?.node.validate;
  return rule !== undefined && isLiteral(rule.expression, false);
}

/** Whether `test` holds for the node or for one below it. */
export function someNode(node: RuleNode, test: (node: RuleNode) => boolean): boolean {
  return test(node) || entriesOf(node).some(([, child]) => someNode(child, test));
}

/** Whether there is a read or write rule at the node or below it, even one that says `false`. */
export function hasAccessRules(node: RuleNode): boolean {
  return someNode(node, ({ read, write }) => read !== undefined || write !== undefined);
}

/** Whether such a rule says anything but `false`. */
export function grantsAnything(node: RuleNode): boolean {
  return someNode(node, ({ read, write }) => [read, write].some((rule) => rule && !isNoOp('read', rule)));
}

/** Visits every node with its keys from the root, wildcards by their `$name`. */
export function eachNode(
  node: RuleNode,
  visit: (node: RuleNode, path: readonly string[]) => void,
  path: readonly string[] = [],
): void {
  visit(node, path);
  for (const [key, child] of entriesOf(node)) eachNode(child, visit, [...path, key]);
}

export function sizeOfRules(rules: readonly Rule[]): number {
  return rules.reduce((sum, { expression }) => sum + expression.size, 0);
}

// Shows that two rule trees decide alike, rule by rule. It may miss that they do, but never claims it wrongly.

import type { Span } from '../diagnostics/source';
import { sameExpression } from '../rules/equality';
import { call, type Expr, join, list, literal, variable } from '../rules/expression';
import { nodeFor, RULE_KINDS, type RuleKind, type RuleNode } from '../rules/tree';
import { chainOf } from '../rules/walk';
import { allowAlike } from './decision-diagram';
import { normalForm } from './normal-form';
import { tidy, typedField } from './tidy';

export interface Mismatch {
  /** Such as `/posts/$id/.write`. */
  readonly at: string;
  /** In the first tree. */
  readonly span: Span;
}

/** A place in one of the trees, which may have no rules there. */
interface Side {
  readonly node: RuleNode | undefined;
  /** The trees may name their wildcards differently, so each is renamed after its depth. */
  readonly wildcards: ReadonlyMap<string, string>;
}

export function firstMismatch(first: RuleNode, second: RuleNode): Mismatch | undefined {
  return mismatchAt({ node: first, wildcards: new Map() }, { node: second, wildcards: new Map() }, [], first.origin);
}

function mismatchAt(a: Side, b: Side, path: readonly string[], above: Span): Mismatch | undefined {
  if (!a.node && !b.node) return undefined;
  const span = a.node?.origin ?? above;
  const at = (key: string): string => `/${[...path, key].join('/')}`;
  for (const kind of RULE_KINDS) {
    const [first, second] = [ruleOf(a, kind, span), ruleOf(b, kind, span)];
    if (!sameExpression(first, second) && !allowAlike(first, second))
      return { at: at(`.${kind}`), span: a.node?.[kind]?.origins[0] ?? span };
  }
  if (indexesOf(a) !== indexesOf(b)) return { at: at('.indexOn'), span: a.node?.indexOrigin ?? span };
  // No child's name begins with `$`, so the last key stands for all the others.
  const others = a.node?.wildcard?.name ?? '$other';
  for (const key of new Set([...(a.node?.children.keys() ?? []), ...(b.node?.children.keys() ?? []), others])) {
    const mismatch = mismatchAt(descend(a, key, path.length), descend(b, key, path.length), [...path, key], span);
    if (mismatch) return mismatch;
  }
  return undefined;
}

function ruleOf({ node, wildcards }: Side, kind: RuleKind, span: Span): Expr {
  const rule = node?.[kind];
  return rule ? normalForm(withPresence(tidy(kind, rule.expression)), wildcards) : literal(kind === 'validate', span);
}

/** A field that must have a type must be there. */
function withPresence(rule: Expr): Expr {
  const { origin } = rule;
  const names = chainOf('&&', rule)
    .flatMap((condition) => typedField(condition) ?? [])
    .map((name) => literal(name, origin));
  if (names.length === 0) return rule;
  return join('&&', [rule, call(variable('newData', origin), 'hasChildren', origin, [list(names, origin)])], origin);
}

function indexesOf({ node }: Side): string {
  return JSON.stringify([...new Set(node?.indexes)].sort());
}

function descend({ node, wildcards }: Side, key: string, depth: number): Side {
  const name = node?.children.has(key) ? undefined : node?.wildcard?.name;
  return { node: node && nodeFor(node, key), wildcards: name ? new Map(wildcards).set(name, `$${depth}`) : wildcards };
}

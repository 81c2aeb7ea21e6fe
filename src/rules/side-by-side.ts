// Walks two rule trees together, so that the same keys meet whatever each tree calls its wildcards.

import { type Expr, literal, variable } from './expression';
import { MAX_DATA_DEPTH } from './keys';
import { printExpression } from './print-expression';
import { childSite, rootSite, type Site } from './site';
import { emptyNode, isNoOp, RULE_KINDS, type Rule, type RuleKind, type RuleNode } from './tree';
import { spellWith } from './walk';

/** What one tree has at a place. */
export interface Side {
  /** Undefined where its rules have ended. */
  readonly node: RuleNode | undefined;
  /** For each key on the way, the `$name` that matches it, or undefined if the tree names it. */
  readonly wildcards: readonly (string | undefined)[];
}

export interface SharedPlace {
  /** Undefined stands for every key that neither tree names. */
  readonly keys: readonly (string | undefined)[];
  readonly first: Side;
  readonly second: Side;
  readonly parent?: SharedPlace;
}

function descend({ node, wildcards }: Side, key: string | undefined): Side {
  const named = key === undefined ? undefined : node?.children.get(key);
  const wildcard = named ? undefined : node?.wildcard;
  return { node: named ?? wildcard?.node, wildcards: [...wildcards, wildcard?.name] };
}

/** Every place that a request can reach, and where either tree has a node. Parents come first. */
export function sharedPlaces(first: RuleNode, second: RuleNode): SharedPlace[] {
  const places: SharedPlace[] = [];
  const visit = (place: SharedPlace): void => {
    places.push(place);
    const nodes = [place.second.node, place.first.node].filter((node) => node !== undefined);
    const keys = new Set<string | undefined>(nodes.flatMap((node) => [...node.children.keys()]));
    if (nodes.some((node) => node.wildcard)) keys.add(undefined);
    for (const key of place.keys.length < MAX_DATA_DEPTH ? keys : [])
      visit({
        keys: [...place.keys, key],
        first: descend(place.first, key),
        second: descend(place.second, key),
        parent: place,
      });
  };
  visit({ keys: [], first: { node: first, wildcards: [] }, second: { node: second, wildcards: [] } });
  return places;
}

/** Its keys, with the second tree's names for wildcards. */
export function namesOf({ keys, first, second }: SharedPlace): string[] {
  return keys.map((key, depth) => key ?? second.wildcards[depth] ?? first.wildcards[depth] ?? '$other');
}

export function showPlace(place: SharedPlace): string {
  return `/${namesOf(place).join('/')}`;
}

/** The expression with each `$name` replaced by its key, or by `$` and its depth where the key is not fixed. */
export function withoutNames(expr: Expr, { keys }: SharedPlace, { wildcards }: Side): Expr {
  return spellWith(expr, (part) => {
    const depth = part.kind === 'variable' ? wildcards.lastIndexOf(part.name) : -1;
    if (depth < 0) return part;
    const key = keys[depth];
    return key === undefined ? variable(`$${depth}`, part.origin) : literal(key, part.origin);
  });
}

/** Whether two rules of a place are spelt alike, the names of wildcards aside. */
export function areSpeltAlike(place: SharedPlace, a: Rule, b: Rule): boolean {
  const { first, second } = place;
  if (!a.text.includes('$') && !b.text.includes('$')) return a.text === b.text;
  if (first.wildcards.every((name, depth) => name === second.wildcards[depth])) return a.text === b.text;
  return (
    printExpression(withoutNames(a.expression, place, first)) ===
    printExpression(withoutNames(b.expression, place, second))
  );
}

/** Undefined also where the rule says only what Firebase assumes without it. */
export function ruleOf(kind: RuleKind, { node }: Side): Rule | undefined {
  const rule = node?.[kind];
  return rule && !isNoOp(kind, rule) ? rule : undefined;
}

export interface RespeltRule {
  readonly kind: RuleKind;
  readonly place: SharedPlace;
}

/** With none, the two trees decide alike. */
export function respeltRules(places: readonly SharedPlace[]): RespeltRule[] {
  const isRespelt = ({ kind, place }: RespeltRule): boolean => {
    const [a, b] = [ruleOf(kind, place.first), ruleOf(kind, place.second)];
    return a && b ? !areSpeltAlike(place, a, b) : a !== b;
  };
  return places.flatMap((place) => RULE_KINDS.map((kind) => ({ kind, place })).filter(isRespelt));
}

/** One side of the place as a site of its own tree. Where its rules have ended, the site has none. */
export function siteOf(place: SharedPlace, side: 'first' | 'second', root: RuleNode): Site {
  const { parent, keys } = place;
  if (!parent) return rootSite(root);
  const { node, wildcards } = place[side];
  return childSite(
    siteOf(parent, side, root),
    wildcards.at(-1) ?? keys.at(-1) ?? '$other',
    node ?? emptyNode(root.origin),
  );
}

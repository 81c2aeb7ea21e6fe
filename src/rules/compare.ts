// Lists the rules that two rule trees spell differently.

import { chainOf, isLiteral } from './expression';
import { printExpression } from './print-expression';
import { simplify } from './simplify';
import { eachNode, RULE_KINDS, type RuleNode } from './tree';

export interface Difference {
  /** Such as `/posts/$id/.write`. */
  readonly at: string;
  readonly first: string | undefined;
  readonly second: string | undefined;
}

/**
 * The rules in which two trees differ, whatever their layout and key order.
 * `loosely` also looks past what two compilers spell differently: simplification, and the order of a rule's conditions.
 */
export function compareRules(first: RuleNode, second: RuleNode, loosely = false): Difference[] {
  const [a, b] = [flatten(first, loosely), flatten(second, loosely)];
  return [...new Set([...a.keys(), ...b.keys()])]
    .filter((at) => a.get(at) !== b.get(at))
    .map((at) => ({ at, first: a.get(at), second: b.get(at) }));
}

function flatten(root: RuleNode, loosely: boolean): Map<string, string> {
  const rules = new Map<string, string>();
  eachNode(root, (node, path) => {
    const at = (key: string): string => `/${[...path, key].join('/')}`;
    for (const kind of RULE_KINDS) {
      const rule = node[kind];
      if (!rule) continue;
      const expression = loosely ? simplify(rule.expression) : rule.expression;
      if (loosely && isLiteral(expression, kind === 'validate')) continue;
      rules.set(
        at(`.${kind}`),
        loosely ? chainOf('&&', expression).map(printExpression).sort().join(' && ') : rule.text,
      );
    }
    if (node.indexes.length > 0) rules.set(at('.indexOn'), JSON.stringify(node.indexes.toSorted()));
    // Even a child with no rules has an effect beside a wildcard.
    if (node.wildcard)
      for (const key of node.children.keys()) rules.set(at(key), 'a named child, outside the wildcard');
  });
  return rules;
}

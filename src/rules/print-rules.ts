import { printExpression } from './print-expression';
import { isNoOp, RULE_KINDS, type RuleNode, type RulesJson } from './tree';

/**
 * The rules file. It is written as text because a JavaScript object would move keys such as "1" to the front.
 * No-op rules are left out, unless they lock the root or are all that makes a child hide a wildcard.
 */
export function printRules(root: RuleNode): string {
  return `{\n  "rules": ${printNode(root, '  ', 'root') ?? '{}'}\n}\n`;
}

export function toJson(root: RuleNode): RulesJson {
  return JSON.parse(printRules(root));
}

/** Undefined where the node can be left out. */
function printNode(node: RuleNode, indent: string, role: 'root' | 'hides-wildcard' | 'plain'): string | undefined {
  const inner = `${indent}  `;
  const entries: string[] = [];
  const noOps: string[] = [];
  for (const kind of RULE_KINDS) {
    const rule = node[kind];
    if (!rule) continue;
    const entry = `".${kind}": ${JSON.stringify(printExpression(rule.expression))}`;
    if (!isNoOp(kind, rule) || (role === 'root' && kind !== 'validate')) entries.push(entry);
    else if (kind !== 'validate') noOps.push(entry);
  }
  if (node.indexes.length > 0)
    entries.push(`".indexOn": [${node.indexes.map((name) => JSON.stringify(name)).join(', ')}]`);

  const wildcard = node.wildcard && printNode(node.wildcard.node, inner, 'plain');
  for (const [key, child] of node.children) {
    const text = printNode(child, inner, wildcard ? 'hides-wildcard' : 'plain');
    if (text) entries.push(`${JSON.stringify(key)}: ${text}`);
  }
  if (wildcard) entries.push(`${JSON.stringify(node.wildcard?.name)}: ${wildcard}`);

  if (entries.length === 0) {
    if (role !== 'hides-wildcard') return undefined;
    entries.push(...(noOps.length > 0 ? noOps : ['".validate": "true"']));
  }
  return `{\n${inner}${entries.join(`,\n${inner}`)}\n${indent}}`;
}

import type { RulesJson } from './rules-json';
import { isNoOp, type Rule, type RuleKind, type RuleNode } from './tree';

/**
 * The rules file. It is written as text because a JavaScript object would move keys such as "1" to the front.
 * No-op rules are left out, unless they lock the root or are all that makes a child hide a wildcard.
 */
export function printRules(root: RuleNode): string {
  return `{\n  "rules": ${new RulesPrinter().node(root, 1, 'root') ?? '{}'}\n}\n`;
}

export function toJson(root: RuleNode): RulesJson {
  return JSON.parse(printRules(root));
}

type Role = 'root' | 'hides-wildcard' | 'plain';

class RulesPrinter {
  private readonly margins: string[] = [];

  /** Undefined where the node can be left out. */
  node(node: RuleNode, depth: number, role: Role): string | undefined {
    const { validate, read, write, indexes } = node;
    const margin = this.margin(depth + 1);
    let body = '';
    const add = (entry: string): void => {
      body += body === '' ? margin + entry : `,${margin}${entry}`;
    };
    if (validate && !isNoOp('validate', validate)) add(this.rule('validate', validate));
    if (read && (role === 'root' || !isNoOp('read', read))) add(this.rule('read', read));
    if (write && (role === 'root' || !isNoOp('write', write))) add(this.rule('write', write));
    if (indexes.length > 0) add(`".indexOn": [${indexes.map((name) => JSON.stringify(name)).join(', ')}]`);

    const wildcard = node.wildcard && this.node(node.wildcard.node, depth + 1, 'plain');
    node.children.forEach((child, key) => {
      const text = this.node(child, depth + 1, wildcard ? 'hides-wildcard' : 'plain');
      if (text) add(`${JSON.stringify(key)}: ${text}`);
    });
    if (wildcard) add(`${JSON.stringify(node.wildcard?.name)}: ${wildcard}`);

    if (body === '') {
      if (role !== 'hides-wildcard') return undefined;
      if (read) add(this.rule('read', read));
      if (write) add(this.rule('write', write));
      if (!read && !write) add('".validate": "true"');
    }
    return `{${body}${this.margin(depth)}}`;
  }

  private rule(kind: RuleKind, { text }: Rule): string {
    return `".${kind}": ${JSON.stringify(text)}`;
  }

  private margin(depth: number): string {
    this.margins[depth] ??= `\n${'  '.repeat(depth)}`;
    return this.margins[depth];
  }
}

// Writes the Markdown that an editor shows for the word under the pointer.

import type { Hover } from 'vscode-languageserver';
import { type Span, textOf } from '../diagnostics/source';
import { standardLibrary } from '../resolve/standard';
import { printExpression } from '../rules/print-expression';
import { eachNode, RULE_KINDS, type RuleNode } from '../rules/tree';
import { docComment } from '../syntax/doc-comment';
import type { FunctionDeclaration } from '../syntax/tree';
import { builtInAt } from './built-in-at';
import type { Cursor } from './cursor';
import { definitionAt } from './definition';
import { rangeOf, touches } from './positions';

const MOST_RULES = 5;
const MOST_LINES = 30;

/** For a rule, the JSON that it becomes. For a built-in, what it does. For any other name, its definition. */
export function hoverAt(cursor: Cursor): Hover | undefined {
  const markdown = (value: string, span: Span): Hover => ({
    contents: { kind: 'markdown', value },
    range: rangeOf(span),
  });
  const node = cursor.nodes.at(-1);
  if (node?.kind === 'function' && node.isPromise && cursor.offset <= node.name.end) {
    const deed = node.name.name === 'read' ? 'reveals' : 'changes';
    return markdown(
      `A promise that no allowed \`${node.name.name}\` ${deed} anything at or below this place while the condition is true. It adds no rule: \`check\` proves it.`,
      node.source.span(node.start, node.name.end),
    );
  }
  const builtIn = builtInAt(cursor);
  const compiled =
    node?.kind === 'function' && touches(node.name, cursor.offset) && cursor.rules ? compiledRules(node, cursor) : [];
  if (node?.kind === 'function' && compiled.length > 0) {
    const more = compiled.length > MOST_RULES ? [`... and ${compiled.length - MOST_RULES} more places`] : [];
    return markdown(
      [...compiled.slice(0, MOST_RULES), ...more, ...(builtIn ? [builtIn.text] : [])].join('\n\n'),
      node.name,
    );
  }
  if (builtIn) return markdown(`\`\`\`bolt\n${builtIn.label}\n\`\`\`\n${builtIn.text}`, builtIn.use);
  const definition = definitionAt(cursor);
  if (!definition || definition.whole.start === definition.whole.end) return undefined;
  const { whole, use } = definition;
  const file = [...(cursor.schema?.program.files ?? []), standardLibrary().file].find(
    ({ source }) => source === whole.source,
  );
  const lines = textOf(whole).split(/\r\n?|\n/);
  const code = [...lines.slice(0, MOST_LINES), ...(lines.length > MOST_LINES ? ['...'] : [])].join('\n');
  return markdown([`\`\`\`bolt\n${code}\n\`\`\``, ...(file ? docComment(whole, file) : [])].join('\n'), use);
}

function compiledRules(method: FunctionDeclaration, { rules, nodes }: Cursor): string[] {
  const found: string[] = [];
  const show = (path: readonly string[], key: string, value: unknown): void => {
    found.push(`At \`/${path.join('/')}\`:\n\`\`\`json\n"${key}": ${JSON.stringify(value)}\n\`\`\``);
  };
  const keys = nodes.flatMap((node) => (node.kind === 'path' ? node.segments : []));
  const isHere = (path: readonly string[]): boolean =>
    nodes.at(-2)?.kind === 'path' &&
    path.length === keys.length &&
    keys.every((key, depth) => (key.isWildcard ? path[depth]?.startsWith('$') : path[depth] === key.name));
  // The method of a generic type is copied for each list of arguments.
  const isMethod = ({ source, start, end }: Span): boolean =>
    source === method.source && start === method.start && end === method.end;
  const visit = (node: RuleNode, path: readonly string[]): void => {
    for (const kind of RULE_KINDS) {
      const rule = node[kind];
      if (rule?.origins.some(isMethod)) show(path, `.${kind}`, printExpression(rule.expression));
    }
    if (method.name.name === 'index' && isHere(path)) show(path, '.indexOn', node.indexes);
  };
  if (rules) eachNode(rules, visit);
  return found;
}

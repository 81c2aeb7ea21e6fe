// Offers the names and keywords that can stand at the cursor.
// The item under the cursor seldom parses, so its own text is read here, and the tree gives only its surroundings.

import { type CompletionItem, CompletionItemKind as Kind } from 'vscode-languageserver';
import { shapesOf } from '../bind/target';
import { PROMISE_NAMES } from '../resolve/promises';
import { RULE_NAMES } from '../resolve/rule-methods';
import { BUILT_IN_TYPE_NAMES, Kind as ValueKind } from '../resolve/shape';
import { QUERY_FIELDS } from '../rules/members';
import { isIdentifier, printLiteral } from '../rules/print-expression';
import { type Cursor, holdsMembers } from './cursor';
import { parseExpression, receiverIn } from './half-typed';
import { literalCompletions } from './literal-completion';
import { rangeOf } from './positions';

const STRING_METHODS = ['includes', 'startsWith', 'endsWith', 'replace', 'toLowerCase', 'toUpperCase', 'test'];
const KNOWN_FIELDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['auth', ['uid', 'provider', 'token']],
  ['auth.token', ['email', 'email_verified', 'phone_number', 'name', 'sub', 'firebase']],
  ['auth.token.firebase', ['identities', 'sign_in_provider', 'tenant']],
  ['query', [...QUERY_FIELDS.keys()]],
]);

const items = (kind: Kind, labels: Iterable<string>): CompletionItem[] =>
  Array.from(new Set(labels), (label) => ({ label, kind }));

export function completionsAt(cursor: Cursor): CompletionItem[] {
  const { file, offset, nodes } = cursor;
  if (cursor.isInComment()) return [];
  const item = nodes.findLast(({ kind }) =>
    ['function', 'constant', 'property', 'broken', 'path', 'type', 'alias', 'inline-type'].includes(kind),
  );
  const container = item && holdsMembers(item) && item.body && offset > item.body.start;
  const lineStart = offset - (file.source.position(offset).column - 1);
  const typed = file.source.text.slice(
    item && !container ? item.start : Math.max(lineStart, container ? (item.body?.start ?? 0) + 1 : 0),
    offset,
  );
  const before = typed.replace(/[\w$]*$/, '');

  const isInString = /["']/.test((before.split(/[\r\n]/).at(-1) ?? '').replace(/"[^"]*"|'[^']*'/g, ''));
  const literals = literalCompletions(cursor, typed);
  if (isInString || /["']$/.test(typed)) return literals;
  const header = /([\w$]+)\s*\(([\w$,\s]*)\)\s*[{=]|^\s*const\s+[\w$]+\s*=/.exec(before);
  if (header) {
    if (!before.endsWith('.')) {
      const afterIn = /[^\w$.]in\s+$/.test(before) ? (cursor.schema?.definitions.types.keys() ?? []) : [];
      return [...literals, ...names(cursor, header[2]?.match(/[\w$]+/g) ?? []), ...items(Kind.Class, afterIn)];
    }
    return members(cursor, receiverIn(before.slice(0, -1)), offset - (typed.length - before.length) - 1);
  }
  if (/(?:\b(?:is|extends)\s|[:|<(=])\s*$/.test(before) || /(?:<[^>]*|\bextends\s[^{]*),\s*$/.test(before))
    return [...types(cursor), ...items(Kind.Constant, /<[^>]*$/.test(before) ? valueNames(cursor, 'constant') : [])];
  if (/^\s*(?:path\s+)?\/\S*\s+$/.test(before)) return items(Kind.Keyword, ['is']);
  if (/^\s*type\s+\S+\s+$/.test(before)) return items(Kind.Keyword, ['extends']);
  const isInBody = nodes.some((node) => holdsMembers(node) && offset > (node.body?.start ?? Infinity));
  if (isInBody && /(?:^|[,;{}])\s*never\s+$/.test(before)) return items(Kind.Method, PROMISE_NAMES);
  if (isInBody && /(?:^|[,;{}])\s*override\s+$/.test(before)) return items(Kind.Keyword, ['readonly']);
  if (!/(?:^|[,;{}])\s*$/.test(before)) return [];
  const modifiers = nodes.findLast(holdsMembers)?.kind === 'path' ? [] : ['readonly'];
  return isInBody
    ? [...items(Kind.Method, RULE_NAMES), ...items(Kind.Keyword, ['never', ...modifiers])]
    : items(Kind.Keyword, ['path', 'type', 'const', 'import']);
}

function types(cursor: Cursor): CompletionItem[] {
  return [
    ...items(
      Kind.TypeParameter,
      cursor.typeParameters().map(({ name }) => name),
    ),
    ...items(Kind.Class, [...cursor.types().keys(), ...BUILT_IN_TYPE_NAMES]),
  ];
}

function valueNames(cursor: Cursor, kind: 'function' | 'constant'): string[] {
  return [...cursor.values()].flatMap(([name, value]) => (value.kind === kind ? [name] : []));
}

function names(cursor: Cursor, parameters: readonly string[]): CompletionItem[] {
  const own = cursor.hasSelf() ? ['this', ...cursor.captures().map(({ name }) => name)] : [];
  return [
    ...items(Kind.Variable, [
      ...parameters,
      ...cursor.parameters().map(({ name }) => name),
      ...own,
      'auth',
      'root',
      'now',
      'query',
    ]),
    ...items(
      Kind.TypeParameter,
      cursor.typeParameters().map(({ name }) => name),
    ),
    ...items(Kind.Function, [...valueNames(cursor, 'function'), 'prior', 'key']),
    ...items(Kind.Constant, [...valueNames(cursor, 'constant'), 'true', 'false', 'null']),
  ];
}

function members(cursor: Cursor, receiver: string, dot: number): CompletionItem[] {
  const known = KNOWN_FIELDS.get(receiver);
  if (known) return items(Kind.Field, known);
  const expression = parseExpression(receiver);
  const constant = cursor.schema?.definitions.values.get(receiver);
  if (expression?.kind === 'list' || (constant?.kind === 'constant' && constant.value.kind === 'list'))
    return items(Kind.Method, ['every', 'some']);
  const target = expression && cursor.locate(expression);
  const shapes = target ? shapesOf(target) : [];
  const fields = new Set([
    ...shapes.flatMap((shape) => [...shape.fields.keys()]),
    ...(target?.place?.children.keys() ?? []),
  ]);
  const mayBeString = fields.size === 0 && shapes.every(({ kinds }) => kinds & ValueKind.string);
  const { source } = cursor.file;
  // A key that is not a plain name goes in brackets, in place of the dot.
  const field = (label: string): CompletionItem =>
    isIdentifier(label)
      ? { label, kind: Kind.Field }
      : {
          label,
          kind: Kind.Field,
          filterText: `.${label}`,
          textEdit: { range: rangeOf(source.span(dot, cursor.offset)), newText: `[${printLiteral(label)}]` },
        };
  return [
    ...Array.from(fields, field),
    ...items(Kind.Method, [
      ...shapes.flatMap((shape) => [...shape.methods.keys()]),
      ...((target && receiver !== 'root') || receiver.startsWith('key(') ? ['parent'] : []),
    ]),
    ...(mayBeString ? [...items(Kind.Property, ['length']), ...items(Kind.Method, STRING_METHODS)] : []),
  ];
}

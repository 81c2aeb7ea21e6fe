// Finds the built-in that the word under the cursor stands for.

import { type Span, textOf } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import {
  BUILT_IN_FIELDS,
  BUILT_IN_METHODS,
  BUILT_IN_TYPES,
  BUILT_IN_VALUES,
  type BuiltIn,
  KEYWORDS,
  RULES,
} from './built-ins';
import type { Cursor } from './cursor';
import { definitionAt } from './definition';
import { receiverIn } from './half-typed';
import { type Word, wordAt } from './words';

/** Undefined where the program has given the name a meaning of its own. */
export function builtInAt(cursor: Cursor): (BuiltIn & { readonly use: Span }) | undefined {
  const word = wordAt(cursor);
  if (word?.role !== 'rule' && (definitionAt(cursor) || cursor.isInComment())) return undefined;
  const use = word?.span ?? lettersAt(cursor);
  const builtIn = word ? named(word, cursor) : outsideNames(use, cursor);
  return builtIn && { ...builtIn, use };
}

function named({ name, role, span, whole }: Word, { analysis }: Cursor): BuiltIn | undefined {
  switch (role) {
    case 'rule':
      return RULES.get(name);
    case 'type-use':
      return BUILT_IN_TYPES.get(name === 'null' ? 'Null' : name);
    case 'value-use':
      return BUILT_IN_VALUES.get(name) ?? BUILT_IN_TYPES.get(name);
    case 'method-use':
      return BUILT_IN_METHODS.get(name);
    case 'member-use': {
      const [meaning] = analysis.meanings.of(whole);
      if (!meaning) return field(receiverOf(span), name);
      return meaning.kind === 'built-in' ? field(pathOf(meaning.memberOf), name) : undefined;
    }
    default:
      return undefined;
  }
}

function field(receiver: string, name: string): BuiltIn | undefined {
  return BUILT_IN_FIELDS.get(`${receiver}.${name}`) ?? BUILT_IN_FIELDS.get(name);
}

/** Such as `auth.token`, however the value got here. */
function pathOf(value: Expr | undefined): string {
  if (value?.kind === 'variable') return value.name;
  return value?.kind === 'member' ? `${pathOf(value.object)}.${value.name}` : '';
}

function receiverOf({ source, start }: Span): string {
  return receiverIn(source.text.slice(0, start - 1));
}

function lettersAt({ file: { source }, offset }: Cursor): Span {
  const isLetter = (at: number): boolean => /[\w$]/.test(source.text.charAt(at));
  let [start, end] = [offset, offset];
  while (isLetter(start - 1)) start--;
  while (isLetter(end)) end++;
  return source.span(start, end);
}

/** A keyword, or any word of an item that does not parse. */
function outsideNames(use: Span, { nodes }: Cursor): BuiltIn | undefined {
  const node = nodes.at(-1);
  const name = textOf(use);
  if (node?.kind === 'pattern' || (node && 'value' in node && typeof node.value === 'string')) return undefined;
  if (node?.kind !== 'broken') return KEYWORDS.get(name);
  const before = use.source.text.slice(node.start, use.start);
  if (/["']/.test(before.replace(/"[^"]*"|'[^']*'/g, ''))) return undefined;
  if (before.endsWith('.'))
    return use.source.text[use.end] === '(' ? BUILT_IN_METHODS.get(name) : field(receiverOf(use), name);
  return BUILT_IN_VALUES.get(name) ?? BUILT_IN_TYPES.get(name) ?? RULES.get(name) ?? KEYWORDS.get(name);
}

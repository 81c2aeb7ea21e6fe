// Offers the values of a type that is made of literals, where a value of that type is compared.

import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import type { Target } from '../bind/bound';
import { childOf, shapesOf } from '../bind/target';
import { typeOfKey } from '../resolve/key-type';
import { keysAdmitted, valuesOf } from '../resolve/literals';
import type { Shape } from '../resolve/shape';
import { printLiteral } from '../rules/print-expression';
import type { Primitive } from '../rules/value-type';
import type { Cursor } from './cursor';
import { parseExpression, receiverIn } from './half-typed';
import { rangeOf } from './positions';
import { wordAt } from './words';

const ITEM = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w$.-]+/g;
/** Strings, comments and patterns. */
const NOT_CODE = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\/.*|\/\*[\s\S]*?\*\/|(?<=[(=]\s*)\/(?:\\.|[^/\\\n])+\//g;
const BEGUN = /"[^"\n]*|'[^'\n]*|[\w$.-]*/;
/** Its groups are the items that the list has so far, and the value that is being typed. */
const COMPARISON = new RegExp(String.raw`(?:[=!]==?|\bin\s*\[((?:\s*(?:${ITEM.source})\s*,)*))\s*(${BEGUN.source})$`);

/** `typed` is the text of the item up to the cursor. */
export function literalCompletions(cursor: Cursor, typed: string): CompletionItem[] {
  const match = COMPARISON.exec(typed);
  if (!match) return [];
  const { file, offset } = cursor;
  const { 1: earlier = '', 2: begun = '', index } = match;
  const left = typed.slice(0, index).trimEnd();
  const receiver = receiverIn(left);
  const before = left.slice(0, left.length - receiver.length).replace(NOT_CODE, ' ');
  // The comparison is only the text of a string, or the receiver is only a part of what is compared.
  if (/["'].*$|[-+*/%!]\s*$/.test(before)) return [];
  const values = valuesFor(receiver, cursor.movedTo(offset - typed.length + left.length));
  const listed = (earlier.match(ITEM) ?? [])
    .map(parseExpression)
    .map((item) => (item?.kind === 'literal' ? item.value : undefined));

  const quote = /^["']/.exec(begun)?.[0];
  // The edit takes in the rest of the value, with the closing quote that an editor may have added.
  const restOfValue = quote ? new RegExp(`^[^${quote}\\s)\\]}]*${quote}`) : /^[\w$]*/;
  const rest = restOfValue.exec(file.source.text.slice(offset))?.[0] ?? '';
  const range = rangeOf(file.source.span(offset - begun.length, offset + rest.length));
  return [...new Set(values)]
    .filter((value) => value !== null && !listed.includes(value) && (!quote || typeof value === 'string'))
    .map((value, position) => {
      const label = typeof value === 'string' ? JSON.stringify(value) : printLiteral(value);
      return {
        label,
        kind: CompletionItemKind.EnumMember,
        sortText: ` ${String(position).padStart(4, '0')}`,
        filterText: quote ? `${quote}${value}${quote}` : String(value),
        textEdit: { range, newText: label },
      };
    });
}

/** `end` stands just after the receiver. */
function valuesFor(receiver: string, end: Cursor): readonly Primitive[] {
  const isParameter = end.parameters().some(({ name }) => name === receiver);
  const entry = isParameter ? undefined : end.locateCapture(receiver);
  if (!entry) return targetsOf(receiver, end).flatMap(literalsOf);
  return inAll(shapesOf(entry).map(keysAdmitted));
}

/** An empty list sets no limit. */
function inAll(all: readonly (readonly Primitive[])[]): Primitive[] {
  const lists = all.filter((list) => list.length > 0);
  return (lists[0] ?? []).filter((value) => lists.every((list) => list.includes(value)));
}

/** Only the binder knows what a function's parameter was given. */
function targetsOf(receiver: string, end: Cursor): Target[] {
  const word = wordAt(end);
  const bound = (word ? end.analysis.meanings.of(word.whole) : []).flatMap((meaning) =>
    meaning.kind === 'child' ? childOf(meaning.parent, word?.name) : [],
  );
  const expression = parseExpression(receiver);
  const located = expression && end.locate(expression);
  return bound.length > 0 || !located ? bound : [located];
}

/** Those that every type of the value admits. */
function literalsOf(target: Target): readonly Primitive[] {
  // A field of an exact union is no union of its members' fields, so the way down starts at the outermost one.
  let [from, way]: [Target, Target['key'][]] = [target, []];
  const keys: Target['key'][] = [];
  for (let at = target; at.parent; at = at.parent) {
    keys.unshift(at.key);
    if (shapesOf(at.parent).some(({ variants }) => variants)) [from, way] = [at.parent, [...keys]];
  }
  return inAll(shapesOf(from).map((shape) => literalsBelow(shape, way)));
}

function literalsBelow(shape: Shape, way: readonly Target['key'][]): readonly Primitive[] {
  if (way.length === 0) return valuesOf(shape) ?? shape.literals ?? [];
  if (shape.variants) return shape.variants.flatMap((member) => literalsBelow(member, way));
  const [key, ...rest] = way;
  const { field } = typeOfKey(shape, typeof key === 'string' ? key : undefined);
  return field ? literalsBelow(field.shape, rest) : [];
}

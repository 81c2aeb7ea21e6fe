// Go to definition.

import type { Target } from '../bind/bound';
import { methodsNamed } from '../bind/dispatch';
import type { Meaning } from '../bind/observer';
import { shapesOf } from '../bind/target';
import type { Span } from '../diagnostics/source';
import { importedPath } from '../resolve/program';
import type { Shape } from '../resolve/shape';
import type { Expression, Name } from '../syntax/tree';
import { captureKeys } from './capture-keys';
import type { Cursor } from './cursor';
import { parseExpression, receiverIn } from './half-typed';
import { touches } from './positions';
import { type Word, wordAt } from './words';

export interface Definition {
  /** The name under the cursor. */
  readonly use: Span;
  /** The name where it is defined, and the whole of what defines it. */
  readonly name: Span;
  readonly whole: Span;
}

export function definitionAt(cursor: Cursor): Definition | undefined {
  return definitionsAt(cursor)[0];
}

/** There are several where code is bound at several places. The binder decides, wherever it has been. */
export function definitionsAt(cursor: Cursor): Definition[] {
  const word = wordAt(cursor);
  const meanings = word ? cursor.analysis.meanings.of(word.whole) : [];
  if (word && meanings.length > 0) return meanings.flatMap((meaning) => bound(word, meaning, cursor));
  const guess = unbound(cursor);
  return guess ? [guess] : [];
}

function bound(word: Word, meaning: Meaning, cursor: Cursor): Definition[] {
  const use = word.span;
  const plain = (name: Span): Definition => ({ use, name, whole: name });
  switch (meaning.kind) {
    case 'declared':
      return [{ use, name: meaning.declaration.name, whole: meaning.declaration }];
    case 'parameter':
    case 'type-parameter': {
      const around = meaning.kind === 'parameter' ? cursor.parameters() : cursor.typeParameters();
      return around
        .filter(({ name }) => name === word.name)
        .slice(0, 1)
        .map(plain);
    }
    case 'capture':
      return captureKeys(word.name, meaning.key, meaning.path, cursor).map(plain);
    case 'child':
      return childDeclarations(meaning.parent, word.name).map(plain);
    case 'built-in':
      return [];
  }
}

/** The properties and path keys that name a child. */
function childDeclarations(parent: Target, name: string): Span[] {
  const withMembers = (shape: Shape): Shape[] => [shape, ...(shape.variants ?? []).flatMap(withMembers)];
  const fields = shapesOf(parent)
    .flatMap(withMembers)
    .flatMap((shape) => shape.fields.get(name) ?? []);
  const place = parent.place?.children.get(name);
  const layers = place?.layers.filter(({ isType, above }) => above || !isType) ?? [];
  return [...fields, ...(place ? [place] : []), ...layers].map(({ span }) => span);
}

/** For the names of types, and for code that the binder never reaches: what the name's surroundings declare. */
function unbound(cursor: Cursor): Definition | undefined {
  const { nodes, offset, schema } = cursor;
  const node = nodes.at(-1);
  const found = (use: Span, target: (Span & { readonly name: Span }) | undefined): Definition | undefined =>
    target && { use, name: target.name, whole: target };
  switch (node?.kind) {
    case 'name': {
      const outer = nodes.at(-2);
      const value = cursor.values().get(node.name);
      const declared = found(node, value);
      const parameter = local(node, cursor.parameters());
      if (parameter || (outer?.kind === 'call' && outer.callee === node)) return parameter ?? declared;
      if (value?.kind === 'constant') return capture(node, cursor) ?? declared;
      const typeParameter = local(node, cursor.typeParameters());
      const isAfterIn = outer?.kind === 'binary' && outer.operator === 'in' && outer.right === node;
      const type = isAfterIn ? (typeParameter ?? found(node, cursor.types().get(node.name))) : undefined;
      return type ?? capture(node, cursor) ?? typeParameter ?? declared;
    }
    case 'named-type': {
      const { name } = node;
      if (!touches(name, offset)) return undefined;
      const value = cursor.values().get(name.name);
      const constant = value?.kind === 'constant' && nodes.at(-2)?.kind === 'named-type' ? value : undefined;
      const declared = schema?.definitions.types.get(name.name) ?? constant ?? cursor.types().get(name.name);
      return local(name, cursor.typeParameters()) ?? (name.name === 'Map' ? undefined : found(name, declared));
    }
    case 'member': {
      const outer = nodes.at(-2);
      const isCalled = outer?.kind === 'call' && outer.callee === node;
      return touches(node.name, offset) ? member(node.object, node.name, isCalled, cursor) : undefined;
    }
    case 'broken':
      return inBrokenText(node, cursor);
    case 'import': {
      const start = schema?.program.files.find(({ source }) => source.name === importedPath(node))?.source.span(0);
      return start && { use: node.file, name: start, whole: start };
    }
    case 'function':
    case 'type':
    case 'alias':
    case 'constant':
      return touches(node.name, offset) ? found(node.name, node) : undefined;
    default:
      return undefined;
  }
}

function local(use: Name, candidates: readonly Name[]): Definition | undefined {
  const name = candidates.find((candidate) => candidate.name === use.name);
  return name && { use, name, whole: name };
}

function capture(use: Name, cursor: Cursor): Definition | undefined {
  const key = cursor.captures().find(({ name }) => name === use.name || `$${name}` === use.name);
  return key && { use, name: key, whole: key };
}

/** With no tree to go by, the word under the cursor is taken for whatever has that name. */
function inBrokenText(item: Span, cursor: Cursor): Definition | undefined {
  const { source } = item;
  const { offset } = cursor;
  const start = offset - (/[\w$]*$/.exec(source.text.slice(item.start, offset))?.[0].length ?? 0);
  const name = /^[\w$]*/.exec(source.text.slice(start, item.end))?.[0] ?? '';
  const use: Name = { kind: 'name', ...source.span(start, start + name.length), depth: 1, name };
  if (source.text[start - 1] === '.') {
    const receiver = parseExpression(receiverIn(source.text.slice(item.start, start - 1)));
    return receiver && member(receiver, use, source.text[use.end] === '(', cursor);
  }
  const declared = cursor.values().get(name) ?? cursor.types().get(name);
  return (
    capture(use, cursor) ??
    local(use, cursor.typeParameters()) ??
    (declared && { use, name: declared.name, whole: declared })
  );
}

function member(object: Expression, use: Name, isCalled: boolean, cursor: Cursor): Definition | undefined {
  const target = cursor.locate(object);
  if (!target) return undefined;
  if (isCalled) {
    const method = methodsNamed(use.name, target, undefined)[0]?.method.declaration;
    return method && { use, name: method.name, whole: method };
  }
  const [declared] = childDeclarations(target, use.name);
  return declared && { use, name: declared, whole: declared };
}

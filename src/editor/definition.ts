// Go to definition.

import { methodsNamed } from '../bind/dispatch';
import { shapesOf } from '../bind/target';
import type { Span } from '../diagnostics/source';
import { importedPath } from '../resolve/program';
import type { Expression, Name } from '../syntax/tree';
import type { Cursor } from './cursor';
import { parseExpression, receiverIn } from './half-typed';
import { touches } from './positions';

export interface Definition {
  /** The name under the cursor. */
  readonly use: Span;
  /** The name where it is defined, and the whole of what defines it. */
  readonly name: Span;
  readonly whole: Span;
}

export function definitionAt(cursor: Cursor): Definition | undefined {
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
      return local(name, cursor.typeParameters()) ?? found(name, declared);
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
  const [field] = shapesOf(target).flatMap(({ fields }) => fields.get(use.name) ?? []);
  const declared = field ?? target.place?.children.get(use.name);
  return declared && { use, name: declared.span, whole: declared.span };
}

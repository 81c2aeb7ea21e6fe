import type { Span } from '../diagnostics/source';
import { importedPath } from '../resolve/program';
import type { MemberAccess, Name } from '../syntax/tree';
import type { Cursor } from './cursor';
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
      const declared = found(node, schema?.definitions.values.get(node.name));
      const isCalled = outer?.kind === 'call' && outer.callee === node;
      return local(node, cursor.parameters()) ?? (isCalled ? declared : (capture(node, cursor) ?? declared));
    }
    case 'named-type':
      return touches(node.name, offset)
        ? (local(node.name, cursor.typeParameters()) ?? found(node.name, schema?.definitions.types.get(node.name.name)))
        : undefined;
    case 'member':
      return touches(node.name, offset) ? member(node, cursor) : undefined;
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

function member(node: MemberAccess, cursor: Cursor): Definition | undefined {
  const { name: use } = node;
  const location = cursor.locate(node.object);
  const outer = cursor.nodes.at(-2);
  if (outer?.kind === 'call' && outer.callee === node) {
    const [method] = location?.methods(use.name) ?? [];
    return method && { use, name: method.name, whole: method };
  }
  const declared =
    location
      ?.shapes()
      .find(({ fields }) => fields.has(use.name))
      ?.fields.get(use.name) ?? location?.place?.children.get(use.name);
  return declared && { use, name: declared.span, whole: declared.span };
}

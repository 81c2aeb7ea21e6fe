// A file's symbols, for the editor's outline.

import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import { type Span, textOf } from '../diagnostics/source';
import type { Property, Statement } from '../syntax/tree';
import { rangeOf } from './positions';

export function outline(items: readonly (Statement | Property)[], isTopLevel = true): DocumentSymbol[] {
  return items.flatMap((item): DocumentSymbol[] => {
    const symbol = (
      name: string,
      kind: SymbolKind,
      selection: Span,
      members: readonly (Statement | Property)[] = [],
    ): DocumentSymbol[] => [
      { name, kind, range: rangeOf(item), selectionRange: rangeOf(selection), children: outline(members, false) },
    ];
    switch (item.kind) {
      case 'path':
        return symbol(
          `/${item.segments.map(textOf).join('/')}`,
          SymbolKind.Namespace,
          item.segments[0] ?? item,
          item.body?.members,
        );
      case 'type':
        return symbol(item.name.name, SymbolKind.Class, item.name, item.body?.members);
      case 'alias':
        return symbol(item.name.name, SymbolKind.Class, item.name);
      case 'function':
        return symbol(
          `${item.isPromise ? 'never ' : ''}${item.name.name}`,
          isTopLevel ? SymbolKind.Function : SymbolKind.Method,
          item.name,
        );
      case 'constant':
        return symbol(item.name.name, SymbolKind.Constant, item.name);
      case 'property':
        return symbol(
          textOf(item.key),
          SymbolKind.Property,
          item.key,
          item.type.kind === 'inline-type' ? item.type.body.members : [],
        );
      default:
        return [];
    }
  });
}

// The built-in definitions of standard.bolt, and copies of them that stand where a program uses them.

import { Reporter } from '../diagnostics/reporter';
import { Source, type Span, textOf } from '../diagnostics/source';
import { parseBolt } from '../syntax/parse';
import type { BoltFile, Expression, FunctionDeclaration, TypeDeclaration } from '../syntax/tree';
import { rewriteExpression } from '../syntax/walk';
import { collectDefinitions, type Definitions } from './definitions';
import { STANDARD_TEXT } from './standard.text';

export const STANDARD_SOURCE = new Source('standard.bolt', STANDARD_TEXT);

let parsed: { readonly file: BoltFile; readonly definitions: Definitions } | undefined;

/** Parsed only for a program that uses a name which it does not define. */
export function standardLibrary(): { readonly file: BoltFile; readonly definitions: Definitions } {
  if (parsed) return parsed;
  const file = parseBolt(STANDARD_SOURCE, new Reporter());
  parsed = { file, definitions: collectDefinitions(file.statements, new Reporter()) };
  return parsed;
}

export function standardType(name: string): TypeDeclaration | undefined {
  const declaration = standardLibrary().definitions.types.get(name);
  return declaration?.kind === 'type' ? declaration : undefined;
}

/** Whether the node is of a built-in definition, whose names a program's own never replace. */
export function isStandard(node: Span): boolean {
  return node.source === STANDARD_SOURCE || 'spelling' in node;
}

/**
 * Every part of the copy lies at `use`, or a parameter at its argument, so no message can point into standard.bolt.
 * A part keeps its spelling, by which an explanation names its value.
 */
export function functionUsedAt(
  declaration: FunctionDeclaration,
  use: Span,
  argumentFor: (parameter: string) => Span | undefined,
): FunctionDeclaration {
  const at = ({ source, start, end }: Span): Span => ({ source, start, end });
  const body = rewriteExpression(declaration.body, (node): Expression & { spelling: string } => {
    const argument = node.kind === 'name' ? argumentFor(node.name) : undefined;
    const moved = { ...at(argument ?? use), spelling: textOf(argument ?? node) };
    return node.kind === 'member' ? { ...node, ...moved, name: { ...node.name, ...at(use) } } : { ...node, ...moved };
  });
  return { ...declaration, ...at(use), name: { ...declaration.name, ...at(use) }, body };
}

export function typeUsedAt(
  declaration: TypeDeclaration,
  use: Span,
  argumentFor: (parameter: string) => Span | undefined,
): TypeDeclaration {
  const { source, start, end } = use;
  const members = (declaration.body?.members ?? []).map((member) =>
    member.kind === 'function' ? functionUsedAt(member, use, argumentFor) : member,
  );
  const name = { ...declaration.name, source, start, end };
  return { ...declaration, name, body: { source, start, end, members } };
}

// The types, functions and constants of a program, by name.

import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type {
  AliasDeclaration,
  ConstantDeclaration,
  FunctionDeclaration,
  Statement,
  TypeDeclaration,
} from '../syntax/tree';

export type NamedTypeDeclaration = TypeDeclaration | AliasDeclaration;

/** The one namespace that all files of a program share. */
export interface Definitions {
  readonly types: ReadonlyMap<string, NamedTypeDeclaration>;
  readonly values: ReadonlyMap<string, FunctionDeclaration | ConstantDeclaration>;
  /** Names whose declarations did not parse. Using one is not a second error. */
  readonly broken: ReadonlySet<string>;
}

export function collectDefinitions(statements: readonly Statement[], reporter: Reporter): Definitions {
  const types = new Map<string, NamedTypeDeclaration>();
  const values = new Map<string, FunctionDeclaration | ConstantDeclaration>();
  const broken = new Set<string>();
  const declare = <Declaration extends NamedTypeDeclaration | FunctionDeclaration | ConstantDeclaration>(
    table: Map<string, Declaration>,
    declaration: Declaration,
  ): void => {
    const earlier = table.get(declaration.name.name);
    if (earlier) reportDuplicate(declaration.name, earlier.name, reporter);
    else table.set(declaration.name.name, declaration);
  };
  for (const statement of statements) {
    if (statement.kind === 'type' || statement.kind === 'alias') declare(types, statement);
    else if (statement.kind === 'function' || statement.kind === 'constant') declare(values, statement);
    else if (statement.kind === 'broken' && statement.declares) broken.add(statement.declares);
  }
  return { types, values, broken };
}

/** As in firebase-bolt, `prior(x)` and `key()` cannot be replaced. */
export function isHiddenByBuiltIn({ name: { name }, parameters }: FunctionDeclaration): boolean {
  return (name === 'prior' && parameters.length === 1) || (name === 'key' && parameters.length === 0);
}

export function reportDuplicate(again: Span & { readonly name: string }, first: Span, reporter: Reporter): void {
  reporter.error({
    code: 'duplicate-name',
    span: again,
    message: `\`${again.name}\` is defined twice.`,
    notes: [{ message: 'it is first defined here', span: first }],
    help: 'Rename one of them, or merge the two.',
  });
}

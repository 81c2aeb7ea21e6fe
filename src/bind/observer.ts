// What the binder tells an editor about each name that it resolves.

import type { NamedTypeDeclaration } from '../resolve/definitions';
import type { PathScope } from '../resolve/place';
import type { Expr } from '../rules/expression';
import type { ConstantDeclaration, FunctionDeclaration, Name } from '../syntax/tree';
import type { Target } from './bound';

export type Meaning =
  | {
      readonly kind: 'declared';
      readonly declaration: FunctionDeclaration | ConstantDeclaration | NamedTypeDeclaration;
    }
  /** The innermost one of that name around the use. */
  | { readonly kind: 'parameter' | 'type-parameter' }
  | { readonly kind: 'capture'; readonly key: Target; readonly path: PathScope | undefined }
  | { readonly kind: 'child'; readonly parent: Target }
  | { readonly kind: 'built-in'; readonly memberOf?: Expr };

/** Called each time that a name is bound, so a name in a type or a function can come with several meanings. */
export type Observer = (use: Name, meaning: Meaning) => void;

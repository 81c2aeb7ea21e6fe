// A `never` promise at one place, in Firebase's language. It is no part of the printed rules.

import type { Span } from '../diagnostics/source';
import type { Expr } from './expression';

/** A fixed key, or else any key that the rules do not name there, and these of the named ones. */
export type PromisedKey = string | { readonly alsoNamed: readonly string[] | 'all' };

export interface PlacedPromise {
  /** A promise in a type has the same span at all of its places. */
  readonly span: Span;
  /** `read`, `write`, `create`, `update` or `delete`. */
  readonly verb: string;
  readonly access: 'read' | 'write';
  readonly keys: readonly PromisedKey[];
  /** It forbids a request for which all of these are true, each at the place `depth` keys below the root. */
  readonly conditions: readonly { readonly depth: number; readonly expression: Expr }[];
}

/** What the conditions call a key. The first has position 0. */
export function promisedKeyName(position: number): string {
  return `$key${position}`;
}

// A `never` promise at one place, in Firebase's language. It is no part of the printed rules.

import type { Span } from '../diagnostics/source';
import type { Expr } from './expression';

/** A fixed key, or every key but some. It means the same whichever rules the promise is held against. */
export type PromisedKey = string | { readonly except: readonly string[] };

export function coversKey(promised: PromisedKey, key: string): boolean {
  return typeof promised === 'string' ? promised === key : !promised.except.includes(key);
}

export interface PlacedPromise {
  /** A promise in a type lies at the same text for all of its places and type arguments. */
  readonly span: Span;
  /** `read`, `write`, `create`, `update` or `delete`. */
  readonly verb: string;
  readonly access: 'read' | 'write';
  readonly keys: readonly PromisedKey[];
  /** It forbids a request for which all of these are true, each at the place `depth` keys below the root. */
  readonly conditions: readonly { readonly depth: number; readonly expression: Expr }[];
}

export interface Promises {
  readonly placed: readonly PlacedPromise[];
  /** Those in types that no path uses. */
  readonly unplaced: readonly Span[];
}

/** What the conditions call a key. The first has position 0. */
export function promisedKeyName(position: number): string {
  return `$key${position}`;
}

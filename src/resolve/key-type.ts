// The one answer to "what is the type of key k here?". Bases, narrowing, unions and references all ask it.

import type { Field, Shape, Wildcard } from './shape';

export type KeyType =
  | { readonly is: 'named'; readonly field: Field }
  /** `denied`: the type is closed, and its wildcard admits nothing. */
  | { readonly is: 'wildcard' | 'denied'; readonly field: Wildcard }
  /** The type, such as `Object`, says nothing about its keys. */
  | { readonly is: 'free'; readonly field: undefined };

const FREE: KeyType = { is: 'free', field: undefined };

/** With no key, the type of every key that the shape does not name. */
export function typeOfKey({ fields, wildcard }: Shape, key: string | undefined): KeyType {
  const field = key === undefined ? undefined : fields.get(key);
  if (field) return { is: 'named', field };
  return wildcard ? { is: wildcard.isClosed ? 'denied' : 'wildcard', field: wildcard } : FREE;
}

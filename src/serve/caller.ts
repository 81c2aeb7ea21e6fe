// Who a token says that a client is. Nothing is verified.

import { isUtf8 } from 'node:buffer';
import { MAX_DATA_DEPTH } from '../rules/keys';
import { InvalidRequest, isRecord } from '../simulate/input';
import type { Auth } from '../simulate/interface';

/** The owner is subject to no rule. */
export const OWNER = 'owner';

export type Caller = Auth | typeof OWNER;

function isShallow(value: unknown, room: number): boolean {
  return !isRecord(value) || (room > 0 && Object.values(value).every((part) => isShallow(part, room - 1)));
}

/** The whole of `auth`, as an administrator may set it. */
export function readAuth(auth: unknown): Auth {
  if (auth === null || (isRecord(auth) && !Array.isArray(auth) && isShallow(auth, MAX_DATA_DEPTH))) return auth;
  throw new InvalidRequest(`\`auth\` must be null, or an object at most ${MAX_DATA_DEPTH} levels deep.`);
}

function claimsOf(token: string): unknown {
  const [, payload, signature] = token.split('.');
  if (payload === undefined || signature === undefined) return undefined;
  const bytes = Buffer.from(payload, 'base64url');
  try {
    // `@firebase/testing` encodes its tokens with `btoa`, which gives Latin-1.
    return JSON.parse(bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1'));
  } catch {
    return undefined;
  }
}

/** Undefined if the text is not a JWT. */
export function userOfToken(text: string): Auth | undefined {
  const token = claimsOf(text);
  if (!isRecord(token) || Array.isArray(token)) return undefined;
  const signIn = isRecord(token.firebase) ? token.firebase.sign_in_provider : undefined;
  const provider = typeof signIn === 'string' ? signIn.replace(/\.com$/, '') : 'anonymous';
  return readAuth({ uid: token.sub ?? token.user_id ?? token.uid ?? null, provider, token });
}

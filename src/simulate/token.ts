// Gives a caller who is named only by a uid the token that a real one would have.

import { isRecord } from './input';
import type { Auth } from './interface';

const TOKEN_LIFETIME_SECONDS = 3600;

/** The caller signed in at `now`. No provider or project is made up, and any fuller `auth` is left as it is. */
export function withStandardClaims(auth: Auth, now: number): Auth {
  if (!isRecord(auth) || typeof auth.uid !== 'string' || Object.keys(auth).length > 1) return auth;
  const { uid } = auth;
  const iat = Math.floor(now / 1000);
  return { uid, token: { sub: uid, user_id: uid, iat, auth_time: iat, exp: iat + TOKEN_LIFETIME_SECONDS } };
}

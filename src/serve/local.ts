// Keeps web pages of other sites away: the server trusts every token.

import type { IncomingHttpHeaders } from 'node:http';

function isLocalUrl(text: string): boolean {
  if (!/^https?:\/\/[^/@\\?#]+$/i.test(text) || !URL.canParse(text)) return false;
  return /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d+){3}|\[::1\])$/.test(new URL(text).hostname);
}

/** A foreign `Host` is a name that was rebound to this machine. An image, a script or a link sends no `Origin`. */
export function isLocal({ host, origin, 'sec-fetch-site': site }: IncomingHttpHeaders): boolean {
  return isLocalUrl(`http://${host ?? ''}`) && (origin === undefined ? site !== 'cross-site' : isLocalUrl(origin));
}

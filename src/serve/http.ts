// An HTTP exchange, as plain values.

import type { IncomingHttpHeaders } from 'node:http';
import { InvalidRequest } from '../simulate/input';

export interface HttpRequest {
  readonly method: string;
  readonly url: URL;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
}

export interface HttpResponse {
  readonly status: number;
  readonly body: string;
  readonly headers: Readonly<Record<string, string>>;
}

export const JSON_TYPE = { 'Content-Type': 'application/json; charset=utf-8' };

export function json(status: number, value: unknown): HttpResponse {
  return { status, body: JSON.stringify(value), headers: JSON_TYPE };
}

export function refusal(status: number, error: string): HttpResponse {
  return json(status, { error });
}

export function parseSent(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidRequest(`${subject} is not valid JSON.`);
  }
}

/** As on Firebase's emulator, any access token is the owner's. */
export function isFromOwner({ url, headers }: HttpRequest): boolean {
  return /^Bearer \S/i.test(headers.authorization ?? '') || Boolean(url.searchParams.get('access_token'));
}

/** The SDKs leave `ns` out when the host's first label names the database. */
export function namespaceOf(url: URL): string {
  return url.searchParams.get('ns') || (url.hostname.split('.')[0] ?? '');
}

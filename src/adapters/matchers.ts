// The matchers that Jest and Vitest share.

import type { Database, ReadOptions, Result, UpdateOptions, WriteOptions } from '../simulate/interface';

export interface MatcherResult {
  readonly pass: boolean;
  readonly message: () => string;
}

/** The matchers as they appear on `expect(...)`. */
export interface RulesMatchers<Return> {
  toAllowRead(path: string, options?: ReadOptions): Return;
  toAllowWrite(path: string, value?: unknown, options?: WriteOptions): Return;
  toAllowUpdate(path: string, patch: object, options?: UpdateOptions): Return;
  toBeAllowed(): Return;
}

export function unexpected({ allowed, info }: Result): string {
  return `Expected the request to be ${allowed ? 'denied' : 'allowed'}.\n\n${info}`;
}

export function toBeAllowed(result: Result): MatcherResult {
  // Otherwise `.not.toBeAllowed()` would pass on anything.
  if (typeof result?.allowed !== 'boolean')
    throw new TypeError('toBeAllowed() needs the result of read(), write() or update().');
  return { pass: result.allowed, message: () => unexpected(result) };
}

export function toAllowRead(database: Database, path: string, options?: ReadOptions): MatcherResult {
  return toBeAllowed(database.read(path, options));
}

export function toAllowWrite(
  database: Database,
  path: string,
  value: unknown = null,
  options?: WriteOptions,
): MatcherResult {
  return toBeAllowed(database.write(path, value, options));
}

export function toAllowUpdate(database: Database, path: string, patch: object, options?: UpdateOptions): MatcherResult {
  return toBeAllowed(database.update(path, patch, options));
}

/** For `expect.extend(matchers)`. */
export const matchers = { toAllowRead, toAllowWrite, toAllowUpdate, toBeAllowed };

// Matchers and databases for Jest, under targaryen's names.

import type {} from 'expect';
import { database } from '../index';
import type { Database, RulesInput } from '../simulate/interface';
import type { RulesMatchers } from './matchers';

export { json, users } from './fixtures';
export { matchers, toAllowRead, toAllowUpdate, toAllowWrite, toBeAllowed } from './matchers';

export const getDatabase = database;

export function getDebugDatabase(rules: RulesInput, data?: unknown, now?: number): Database {
  return database(rules, data, now).with({ debug: true });
}

declare global {
  namespace jest {
    interface Matchers<R> extends RulesMatchers<R> {}
  }
}

// For `expect` from @jest/globals.
declare module 'expect' {
  interface Matchers<R extends void | Promise<void>> extends RulesMatchers<R> {}
}

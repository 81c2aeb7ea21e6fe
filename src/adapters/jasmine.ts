// Matchers for Jasmine, under targaryen's names.

import type { Auth, ReadOptions, Result, UpdateOptions, WriteOptions } from '../simulate/interface';
import { unexpected } from './matchers';
import { createSession } from './session';

const { settings, as } = createSession();

export const { users, json, setFirebaseRules, setFirebaseData, setDebug, setVerbose } = settings;

type Matcher<Args extends unknown[]> = () => { compare(...args: Args): { pass: boolean; message: string } };

function matcher<Args extends unknown[]>(wanted: boolean, send: (...args: Args) => Result): Matcher<Args> {
  return () => ({
    compare(...args) {
      const result = send(...args);
      return { pass: result.allowed === wanted, message: unexpected(result) };
    },
  });
}

const read = (auth: Auth, path: string, options?: ReadOptions | number): Result => as(auth).read(path, options);
const write = (auth: Auth, path: string, value: unknown = null, options?: WriteOptions | number): Result =>
  as(auth).write(path, value, typeof options === 'number' ? { now: options } : options);
const patch = (auth: Auth, path: string, values: object, options?: UpdateOptions | number): Result =>
  as(auth).update(path, values, options);

/** For `jasmine.addMatchers(matchers)`. */
export const matchers = {
  canRead: matcher(true, read),
  cannotRead: matcher(false, read),
  canWrite: matcher(true, write),
  cannotWrite: matcher(false, write),
  canPatch: matcher(true, patch),
  cannotPatch: matcher(false, patch),
};

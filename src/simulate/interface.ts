// The simulator as the library offers it.

/** What rules see as `auth`: an object such as `{ uid: 'ann', token: { admin: true } }`, or null when signed out. */
export type Auth = object | null;

/** JSON rules as an object or as the text of a file, or the result of `compile()`. */
export type RulesInput = object | string;

export interface Query {
  readonly orderByKey?: boolean;
  readonly orderByValue?: boolean;
  readonly orderByPriority?: boolean;
  readonly orderByChild?: string | null;
  readonly startAt?: string | number | boolean | null;
  readonly endAt?: string | number | boolean | null;
  readonly startAfter?: string | number | boolean | null;
  readonly endBefore?: string | number | boolean | null;
  readonly equalTo?: string | number | boolean | null;
  readonly limitToFirst?: number | null;
  readonly limitToLast?: number | null;
}

export interface UpdateOptions {
  /** The server's time, in milliseconds. */
  readonly now?: number | undefined;
}

export interface ReadOptions extends UpdateOptions {
  readonly query?: Query | undefined;
}

export interface WriteOptions extends UpdateOptions {
  readonly priority?: string | number | { readonly '.sv': unknown } | null | undefined;
}

export interface DatabaseChanges {
  readonly rules?: RulesInput;
  readonly data?: unknown;
  readonly auth?: Auth;
  /** Null goes back to the clock. */
  readonly now?: number | null | undefined;
  /** Makes `info` show every rule that ran. */
  readonly debug?: boolean;
}

export interface DataSnapshot {
  val(): unknown;
  exists(): boolean;
  hasChild(path: string): boolean;
  getPriority(): string | number | null;
  child(path: string): DataSnapshot;
}

/** Rules, data and a caller. Immutable. A request that no client could send throws. */
export interface Database {
  readonly auth: Auth;
  as(auth: Auth): Database;
  with(changes: DatabaseChanges): Database;
  /** A number for the options is `now`. */
  read(path: string, options?: ReadOptions | number): Result;
  write(path: string, value: unknown, options?: WriteOptions): Result;
  /** targaryen's older form. */
  write(path: string, value: unknown, priority: string | number | null | undefined, now?: number): Result;
  /** A number for the options is `now`. */
  update(path: string, patch: object, options?: UpdateOptions | number): Result;
  /** The stored data, with no rules applied. */
  snapshot(path?: string): DataSnapshot;
}

export interface Result {
  readonly allowed: boolean;
  readonly type: 'read' | 'write' | 'patch';
  readonly path: string;
  readonly auth: Auth;
  /** The database before the request. */
  readonly database: Database;
  /** The verdict and the conditions that decided it. */
  readonly info: string;
  /** The database with the change made, even if it was denied. */
  readonly newDatabase: Database;
  /** The value or patch as it was given. Undefined for a read. */
  readonly newValue: unknown;
}

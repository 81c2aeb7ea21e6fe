// The library's `Database` and `Result`.

import { codeSeries } from '../diagnostics/wording';
import { splitPath } from '../rules/keys';
import { applyUpdate, applyWrite, type Changes } from './changes';
import { explain } from './explain';
import { InvalidRequest, isRecord, readPath, ValueReader } from './input';
import type {
  Auth,
  Database,
  DatabaseChanges,
  DataSnapshot,
  ReadOptions,
  Result,
  RulesInput,
  UpdateOptions,
  WriteOptions,
} from './interface';
import { NO_QUERY, type QueryValues, readQuery } from './query';
import type { Request } from './request';
import type { Ruleset } from './ruleset';
import { type DataNode, Snapshot, toPlain } from './store';

/** Options come from JavaScript and from test files, so they are checked at run time. */
type Unchecked<Options> = { readonly [Name in keyof Options]?: unknown };

export interface State {
  readonly ruleset: Ruleset;
  readonly root: DataNode | undefined;
  readonly auth: Auth;
  /** Undefined for the clock's time at each request. */
  readonly now: number | undefined;
  readonly verbose: boolean;
  /** Loads the rules for `with({ rules })`. It is passed in because only the library knows about Bolt. */
  readonly load: (rules: RulesInput) => Ruleset;
}

export function createDatabase(ruleset: Ruleset, load: State['load'] = () => ruleset): SimulatedDatabase {
  return new SimulatedDatabase({ ruleset, root: undefined, auth: null, now: undefined, verbose: false, load });
}

function timeOf(now: unknown): number | undefined {
  if (now === undefined || now === null) return undefined;
  if (typeof now === 'number' && Number.isFinite(now)) return now;
  throw new InvalidRequest('`now` must be a number of milliseconds, as `Date.now()` gives.');
}

/** A query passed in place of `{ query }` would otherwise be ignored, and the verdict would be another request's. */
function checkOptions(options: unknown, known: readonly string[]): void {
  const stray = isRecord(options) && Object.keys(options).find((name) => !known.includes(name));
  if (stray) throw new InvalidRequest(`There is no option \`${stray}\`. The options are ${codeSeries(known)}.`);
}

function callerOf(auth: Auth | undefined): Auth {
  if (auth === undefined || auth === null || (isRecord(auth) && !Array.isArray(auth))) return auth ?? null;
  throw new InvalidRequest('A user must be an object such as { uid: "ann" }, or null for one who is signed out.');
}

export class SimulatedDatabase implements Database {
  constructor(private readonly state: State) {}

  as(auth: Auth | undefined): SimulatedDatabase {
    const { ruleset, root, now, verbose, load } = this.state;
    return new SimulatedDatabase({ ruleset, root, auth: callerOf(auth), now, verbose, load });
  }

  get auth(): Auth {
    return this.state.auth;
  }

  with(changes: DatabaseChanges): SimulatedDatabase {
    checkOptions(changes, ['rules', 'data', 'auth', 'now', 'debug']);
    const { rules, data, auth, now, debug } = changes;
    const { state } = this;
    const time = now === undefined ? state.now : timeOf(now);
    return new SimulatedDatabase({
      ruleset: rules ? state.load(rules) : state.ruleset,
      root: data === undefined ? state.root : new ValueReader(time ?? Date.now(), undefined).read(data, []),
      auth: auth === undefined ? state.auth : callerOf(auth),
      now: time,
      verbose: debug ?? state.verbose,
      load: state.load,
    });
  }

  snapshot(path = '/'): DataSnapshot {
    return publicSnapshot(new Snapshot(this.state.root, undefined).descendant(readPath(path, 'read')));
  }

  read(path: string, options?: Unchecked<ReadOptions> | number | null): SimulatedResult {
    checkOptions(options, ['query', 'now']);
    const { now, query } = typeof options === 'number' ? { now: options, query: undefined } : (options ?? {});
    const changes = { root: this.state.root, targets: [readPath(path, 'read')] };
    return this.decide('read', path, changes, this.timeFor(now), readQuery(query), undefined);
  }

  write(
    path: string,
    value: unknown,
    options?: Unchecked<WriteOptions> | string | number | null,
    legacyNow?: number,
  ): SimulatedResult {
    const now = this.timeFor(isRecord(options) ? options.now : legacyNow);
    const priority = isRecord(options) ? options.priority : (options ?? undefined);
    return this.decide('write', path, applyWrite(this.state.root, path, value, priority, now), now, NO_QUERY, value);
  }

  update(path: string, patch: unknown, options?: UpdateOptions | number | null): SimulatedResult {
    const now = this.timeFor(typeof options === 'number' ? options : options?.now);
    return this.decide('update', path, applyUpdate(this.state.root, path, patch, now), now, NO_QUERY, patch);
  }

  private timeFor(now: unknown): number {
    return timeOf(now) ?? this.state.now ?? Date.now();
  }

  private decide(
    operation: Request['operation'],
    path: string,
    changes: Changes,
    now: number,
    query: QueryValues,
    newValue: unknown,
  ): SimulatedResult {
    const { state } = this;
    const root = new Snapshot(state.root, undefined);
    const newRoot = new Snapshot(changes.root, undefined);
    return new SimulatedResult(
      state,
      { operation, path, auth: state.auth, now, query, root, newRoot, targets: changes.targets },
      newValue,
    );
  }
}

export class SimulatedResult implements Result {
  readonly allowed: boolean;
  readonly #state: State;
  readonly #request: Request;

  constructor(
    state: State,
    request: Request,
    readonly newValue: unknown,
  ) {
    this.allowed = state.ruleset.allows(request);
    this.#state = state;
    this.#request = request;
  }

  get path(): string {
    return this.#request.path;
  }

  get auth(): Auth {
    return this.#state.auth;
  }

  get type(): Result['type'] {
    const { operation } = this.#request;
    return operation === 'update' ? 'patch' : operation;
  }

  get database(): SimulatedDatabase {
    return new SimulatedDatabase(this.#state);
  }

  get request(): Request {
    return this.#request;
  }

  /** Worked out only when asked for, by running the request again. */
  get info(): string {
    return explain(this.#state.ruleset, this.#request, this.#state.verbose);
  }

  get newDatabase(): SimulatedDatabase {
    return new SimulatedDatabase({ ...this.#state, root: this.#request.newRoot.node });
  }
}

function publicSnapshot(snapshot: Snapshot): DataSnapshot {
  return {
    val: () => toPlain(snapshot.node),
    exists: () => snapshot.node !== undefined,
    hasChild: (path) => snapshot.descendant(splitPath(path)).node !== undefined,
    getPriority: () => snapshot.node?.priority ?? null,
    child: (path) => publicSnapshot(snapshot.descendant(splitPath(path))),
  };
}

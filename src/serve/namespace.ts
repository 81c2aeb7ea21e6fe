// One database: its data, its rules and its listeners. Every verdict is the simulator's.

import { SimulatedDatabase, type SimulatedResult } from '../simulate/database';
import { showPath } from '../simulate/input';
import { type DataNode, nodeAt } from '../simulate/store';
import { unindexedQuery } from '../simulate/unindexed';
import { type Caller, OWNER } from './caller';
import type { Listener } from './listener';
import { isFiltered, type Selection, simulatedQuery } from './selection';
import { OPEN_RULES, type ServedRules } from './served-rules';
import { select } from './window';

export interface Write {
  readonly kind: 'set' | 'update';
  readonly path: string;
  readonly value: unknown;
}

/** `missingIndex` is Firebase's message for a query that the rules have no index for. */
export type ReadVerdict = { readonly allowed: false } | { readonly allowed: true; readonly missingIndex?: string };

/** Is told of each denial, and of what led to it if no request did. */
export type DenialLog = (result: SimulatedResult, occasion?: string) => void;

export class Namespace {
  private readonly listeners = new Set<Listener>();

  /** The text of the rules, if a client sent them. */
  uploadedText: string | undefined;

  constructor(
    private servedRules: ServedRules,
    private root: DataNode | undefined,
    private readonly logDenial: DenialLog,
  ) {}

  get rules(): ServedRules {
    return this.servedRules;
  }

  replaceRules(rules: ServedRules, uploadedText: string | undefined): void {
    this.servedRules = rules;
    this.uploadedText = uploadedText;
    this.cancelDenied(this.listeners, 'A listener is cancelled by new rules.');
  }

  /** With no regard to the rules. */
  stored(keys: readonly string[], selection?: Selection): DataNode | undefined {
    const node = nodeAt(this.root, keys);
    return selection ? select(node, selection) : node;
  }

  checkRead(caller: Caller, keys: readonly string[], selection: Selection, occasion?: string): ReadVerdict {
    const result = this.read(caller, keys, selection);
    if (!this.conclude(caller, result, occasion)) return { allowed: false };
    if (!unindexedQuery(this.rules.ruleset.root, result.request)) return { allowed: true };
    const name = result.request.query.orderByChild ?? '.value';
    const missingIndex = `Index not defined, add ".indexOn": "${name}", for path "${showPath(keys)}", to the rules`;
    return { allowed: true, missingIndex };
  }

  /** Says whether the write would be allowed, and changes nothing. */
  checkWrite(caller: Caller, write: Write): boolean {
    return this.conclude(caller, this.simulate(caller, write));
  }

  /** Says whether the write was allowed. Listeners have been told by the time that it returns. */
  write(caller: Caller, write: Write, occasion?: string): boolean {
    const result = this.simulate(caller, write);
    if (!this.conclude(caller, result, occasion)) return false;
    const { newRoot, targets } = result.request;
    this.root = newRoot.node;
    this.cancelDenied(this.listeners, 'A listener is cancelled by a write.');
    // A client also applies a plain listener's data to its queries, which would show a window with a gap.
    for (const filtered of [true, false])
      for (const listener of this.listeners)
        if (isFiltered(listener.selection) === filtered) listener.sendChanges(this.root, targets);
    return true;
  }

  listen(listener: Listener): ReadVerdict {
    const verdict = this.checkRead(listener.subscriber.caller(), listener.keys, listener.selection);
    if (verdict.allowed) {
      this.listeners.add(listener);
      listener.sendAll(this.root);
    }
    return verdict;
  }

  unlisten(listener: Listener): void {
    this.listeners.delete(listener);
  }

  cancelDenied(listeners: Iterable<Listener>, occasion: string): void {
    for (const listener of listeners) {
      const result = this.read(listener.subscriber.caller(), listener.keys, listener.selection);
      if (result.allowed) continue;
      this.conclude(result.auth, result, occasion);
      this.unlisten(listener);
      listener.subscriber.cancel();
    }
  }

  private as(caller: Caller): SimulatedDatabase {
    const { ruleset } = caller === OWNER ? OPEN_RULES : this.rules;
    const auth = caller === OWNER ? null : caller;
    return new SimulatedDatabase({
      ruleset,
      root: this.root,
      auth,
      now: undefined,
      verbose: false,
      load: () => ruleset,
    });
  }

  private read(caller: Caller, keys: readonly string[], selection: Selection): SimulatedResult {
    return this.as(caller).read(showPath(keys), { query: simulatedQuery(selection) });
  }

  private simulate(caller: Caller, { kind, path, value }: Write): SimulatedResult {
    return kind === 'set' ? this.as(caller).write(path, value) : this.as(caller).update(path, value);
  }

  private conclude(caller: Caller, result: SimulatedResult, occasion?: string): boolean {
    if (caller !== OWNER) this.rules.coverage.record(result.request);
    if (!result.allowed) this.logDenial(result, occasion);
    return result.allowed;
  }
}

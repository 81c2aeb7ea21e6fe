// Paths and values as a client gives them, checked as Firebase's SDKs check them.

import { exceedsBytes, KEY_RULES, keyFlaw, MAX_DATA_DEPTH, quoteKey, splitPath } from '../rules/keys';
import { PersistentMap } from './persistent-map';
import { branch, type DataNode, leaf, nodeAt, type Priority, withPriority } from './store';

/** A request that no client could send. It has no verdict. */
export class InvalidRequest extends Error {
  override readonly name = 'InvalidRequest';
}

const MAX_STRING_BYTES = 10 * 1024 * 1024;
/** The SDKs count each key of a written path, and a slash before it. */
const MAX_PATH_BYTES = 768;

export function showPath(keys: readonly string[]): string {
  return `/${keys.join('/')}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Only a write may end in `.priority`. */
export function readPath(path: unknown, use: 'read' | 'write'): string[] {
  if (typeof path !== 'string') throw new InvalidRequest(`A path must be a string, not ${typeof path}.`);
  const keys = splitPath(path);
  const depth = use === 'write' && keys.at(-1) === '.priority' ? keys.length - 1 : keys.length;
  for (let position = 0; position < depth; position++) {
    const key = keys[position] ?? '';
    const flaw = keyFlaw(key);
    if (flaw) throw new InvalidRequest(`In the path ${quoteKey(path)}, the key ${quoteKey(key)} ${flaw}. ${KEY_RULES}`);
  }
  if (depth > MAX_DATA_DEPTH)
    throw new InvalidRequest(`The path ${showPath(keys)} is more than ${MAX_DATA_DEPTH} keys deep.`);
  return keys;
}

/** Turns the values of one request into stored data, with server values filled in. */
export class ValueReader {
  private keys: string[] = [];
  /** The characters of the path that `keys` make, which spares most paths from being encoded. */
  private pathLength = 0;

  constructor(
    private readonly now: number,
    /** What increments add to. */
    private readonly before: DataNode | undefined,
  ) {}

  read(value: unknown, keys: readonly string[]): DataNode | undefined {
    this.startAt(keys);
    return this.node(value);
  }

  readPriority(value: unknown, keys: readonly string[]): Priority {
    this.startAt(keys);
    return this.priority(value);
  }

  private startAt(keys: readonly string[]): void {
    this.keys = [];
    this.pathLength = 0;
    for (const key of keys) this.enter(key);
  }

  private enter(key: string): void {
    if (this.keys.push(key) > MAX_DATA_DEPTH) this.refuse(`is more than ${MAX_DATA_DEPTH} keys deep`);
    this.pathLength += key.length + 1;
    if (this.pathLength * 3 > MAX_PATH_BYTES && exceedsBytes(showPath(this.keys), MAX_PATH_BYTES))
      this.refuse(`has a path of more than ${MAX_PATH_BYTES} bytes`);
  }

  private node(given: unknown): DataNode | undefined {
    const value = isRecord(given) && typeof given.toJSON === 'function' ? given.toJSON() : given;
    if (typeof value === 'string')
      return exceedsBytes(value, MAX_STRING_BYTES) ? this.refuse('is a string of more than 10 MB') : leaf(value);
    if (typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value))) return leaf(value);
    if (isRecord(value)) return this.object(value);
    if (value === null) return undefined;
    return this.refuse(
      `is ${value === undefined || typeof value === 'number' ? value : `a ${typeof value}`}, which Firebase cannot store`,
    );
  }

  private object(value: Record<string, unknown>): DataNode | undefined {
    const children = new Map<string, DataNode>();
    let priority: Priority = null;
    let wrapper: string | undefined;
    let named = 0;
    for (const key of Object.keys(value)) {
      if (key === '.priority') priority = this.priority(value[key]);
      else if (key === '.value' || key === '.sv') wrapper = key;
      else {
        const flaw = keyFlaw(key);
        if (flaw) this.refuse(`has the key ${quoteKey(key)}, which ${flaw}`);
        this.enter(key);
        const child = this.node(value[key]);
        this.keys.pop();
        this.pathLength -= key.length + 1;
        named++;
        if (child) children.set(key, child);
      }
    }
    if (wrapper === undefined) return branch(new PersistentMap(children), priority);
    if (named > 0) this.refuse(`has children beside "${wrapper}"`);
    const inner = value[wrapper];
    if (wrapper === '.sv') return leaf(this.serverValue(inner), priority);
    if (isRecord(inner) && Object.hasOwn(inner, '.value')) this.refuse('has a ".value" inside a ".value"');
    return withPriority(this.node(inner), priority);
  }

  private priority(value: unknown): Priority {
    if (value === null || typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value)))
      return value;
    if (isRecord(value) && Object.hasOwn(value, '.sv')) return this.serverValue(value['.sv']);
    return this.refuse('has a priority that is not a string, a finite number or null');
  }

  private serverValue(request: unknown): number {
    if (request === 'timestamp') return this.now;
    const step = isRecord(request) ? request.increment : undefined;
    if (typeof step !== 'number') return this.refuse('has a ".sv" that is neither "timestamp" nor {"increment": n}');
    const stored = nodeAt(this.before, this.keys)?.value;
    const sum = (typeof stored === 'number' ? stored : 0) + step;
    return Number.isFinite(sum) ? sum : this.refuse('has an increment that gives no finite number');
  }

  private refuse(flaw: string): never {
    throw new InvalidRequest(`The value at ${showPath(this.keys)} ${flaw}.`);
  }
}

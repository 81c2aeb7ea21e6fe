interface Edit<V> {
  readonly key: string;
  /** Undefined where the key was removed. */
  readonly value: V | undefined;
  /** Other keys with the same hash. */
  readonly collision: Edit<V> | undefined;
}

type Trie<V> = Edit<V> | (Trie<V> | undefined)[];

const BITS = 4;
const MASK = (1 << BITS) - 1;

function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return hash;
}

function find<V>(trie: Trie<V>, key: string): Edit<V> | undefined {
  let at: Trie<V> | undefined = trie;
  for (let hash = Array.isArray(at) ? hashOf(key) : 0; Array.isArray(at); hash >>>= BITS) at = at[hash & MASK];
  while (at && at.key !== key) at = at.collision;
  return at;
}

function insert<V>(trie: Trie<V> | undefined, key: string, value: V | undefined, shift: number): Trie<V> {
  if (!trie) return { key, value, collision: undefined };
  if (!Array.isArray(trie) && (trie.key === key || shift >= 32)) {
    return { key, value, collision: trie.key === key ? trie.collision : trie };
  }
  const slots = Array.isArray(trie) ? trie.slice() : [];
  if (!Array.isArray(trie)) slots[(hashOf(trie.key) >>> shift) & MASK] = trie;
  const slot = (hashOf(key) >>> shift) & MASK;
  slots[slot] = insert(slots[slot], key, value, shift + BITS);
  return slots;
}

function* keysIn<V>(trie: Trie<V> | undefined): Iterable<string> {
  if (Array.isArray(trie)) for (const slot of trie) yield* keysIn(slot);
  else for (let edit = trie; edit; edit = edit.collision) yield edit.key;
}

/** An immutable map whose changes lie in a hash trie over the original, so a change never copies the siblings. */
export class PersistentMap<V> {
  constructor(
    private readonly base: ReadonlyMap<string, V>,
    private readonly edits: Trie<V> | undefined = undefined,
    readonly size: number = base.size,
  ) {}

  get(key: string): V | undefined {
    const edit = this.edits && find(this.edits, key);
    return edit ? edit.value : this.base.get(key);
  }

  /** With undefined, without the key. */
  with(key: string, value: V | undefined): PersistentMap<V> {
    const size = this.size + Number(value !== undefined) - Number(this.get(key) !== undefined);
    return new PersistentMap(this.base, insert(this.edits, key, value, 0), size);
  }

  keys(): Iterable<string> {
    if (!this.edits) return this.base.keys();
    return [...new Set([...this.base.keys(), ...keysIn(this.edits)])].filter((key) => this.get(key) !== undefined);
  }
}

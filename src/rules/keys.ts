// What Firebase accepts as a key, a path and an index.

/** How many keys deep Firebase stores data. */
export const MAX_DATA_DEPTH = 32;

const MAX_KEY_BYTES = 768;
// biome-ignore lint/suspicious/noControlCharactersInRegex: Firebase forbids them in keys
const FORBIDDEN = /[.$#[\]/\u0000-\u001f\u007f]/;

export const KEY_RULES = `A key is 1 to ${MAX_KEY_BYTES} bytes long and holds none of . $ # [ ] / or control characters.`;

export const INDEX_RULES =
  'Give the name of a child, a path such as "a/b", ".key", ".value" or ".priority", or a list of those.';

export function exceedsBytes(text: string, limit: number): boolean {
  return text.length * 3 > limit && new TextEncoder().encode(text).length > limit;
}

/** Why Firebase refuses this key, as the end of a sentence about it. */
export function keyFlaw(key: string): string | undefined {
  if (key === '') return 'is empty';
  if (FORBIDDEN.test(key)) {
    const character = FORBIDDEN.exec(key)?.[0] ?? '';
    return /[ -~]/.test(character) ? `contains \`${character}\`` : 'contains a control character';
  }
  return exceedsBytes(key, MAX_KEY_BYTES) ? `is longer than ${MAX_KEY_BYTES} bytes` : undefined;
}

/** Why Firebase refuses this entry of `.indexOn`. */
export function indexFlaw(name: string): string | undefined {
  if (name === '.key' || name === '.value') return undefined;
  const keys = splitPath(name);
  if (keys.at(-1) === '.priority') keys.pop();
  return keys.map(keyFlaw).find((flaw) => flaw !== undefined);
}

/** Like Firebase, ignores leading, trailing and doubled slashes. */
export function splitPath(path: string): string[] {
  const keys: string[] = [];
  for (let start = 0; start < path.length; ) {
    const slash = path.indexOf('/', start);
    const end = slash < 0 ? path.length : slash;
    if (end > start) keys.push(path.slice(start, end));
    start = end + 1;
  }
  return keys;
}

export function normalPath(path: string): string {
  return splitPath(path).join('/');
}

/** A key in quotes, short enough for a message. */
export function quoteKey(key: string): string {
  return JSON.stringify(key.length > 40 ? `${key.slice(0, 37)}...` : key);
}

import { BUILT_IN_TYPE_NAMES } from '../resolve/shape';
import { standardLibrary } from '../resolve/standard';
import { unusedName, wordsOfPath } from './words';

/** Alone, these do not say what they are of. */
const VAGUE = new Set(['Id', 'Kind', 'State', 'Status', 'Type', 'Value']);

/** Names types after their paths: `/users/$id` holds a `User`. Equal types are one. */
export class TypeNames {
  private readonly byBody = new Map<string, string>();
  private readonly taken = new Set([...BUILT_IN_TYPE_NAMES, ...standardLibrary().definitions.types.keys(), 'Database']);

  /** `path` has wildcards as their `$name`. */
  nameFor(body: string, path: readonly string[], preferred?: string): { name: string; isNew: boolean } {
    const known = this.byBody.get(body);
    if (known) return { name: known, isNew: false };
    const words = wordsOfPath(path);
    const fallback = path.length === 0 ? 'Root' : 'Item';
    const shortest = words.slice(VAGUE.has(words.at(-1) ?? '') ? -2 : -1);
    const candidates = [shortest, words.slice(-2), [...words.slice(-1), 'Data']].map((parts) =>
      parts.join('').replace(/^Data$|^(?![A-Z])/, (found) => fallback + found),
    );
    const name = unusedName(preferred ? [preferred] : candidates, (each) => this.taken.has(each));
    this.taken.add(name);
    this.byBody.set(body, name);
    return { name, isNew: true };
  }
}

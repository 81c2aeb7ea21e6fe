import { BUILT_IN_TYPE_NAMES } from '../resolve/shape';

function pascalCase(key: string): string {
  const unaccented = key.normalize('NFD').replace(/\p{M}/gu, '');
  return (unaccented.match(/[A-Za-z0-9]+/g) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

function singular(name: string): string {
  if (/(?:ss|us|is|News|Series)$/.test(name)) return name;
  if (/[^aeiou]ies$/.test(name) && !/(?:Mov|Cook)ies$/.test(name)) return `${name.slice(0, -3)}y`;
  return /(?:ss|sh|ch|x|us)es$/.test(name) && !/[aeo]uses$/.test(name)
    ? name.slice(0, -2)
    : name.replace(/(?<=.)s$/, '');
}

/** Names types after their paths: `/users/$id` holds a `User`. Equal types at like-named paths are one. */
export class TypeNames {
  private readonly byBody = new Map<string, string>();
  private readonly taken = new Set([...BUILT_IN_TYPE_NAMES, 'Database']);

  /** `path` has wildcards as their `$name`. */
  nameFor(body: string, path: readonly string[]): { name: string; isNew: boolean } {
    const words = path.flatMap((key, depth) =>
      key.startsWith('$') ? [] : path[depth + 1]?.startsWith('$') ? singular(pascalCase(key)) : pascalCase(key),
    );
    const fallback = path.length === 0 ? 'Root' : 'Item';
    const candidates = [words.slice(-1), words.slice(-2), [...words.slice(-1), 'Data']].map((parts) =>
      parts.join('').replace(/^Data$|^(?![A-Z])/, (found) => fallback + found),
    );
    const key = `${candidates[0]} ${body}`;
    const known = this.byBody.get(key);
    if (known) return { name: known, isNew: false };
    let name = candidates.find((candidate) => !this.taken.has(candidate));
    for (let suffix = 2; name === undefined || this.taken.has(name); suffix++) name = `${candidates[0]}${suffix}`;
    this.taken.add(name);
    this.byBody.set(key, name);
    return { name, isNew: true };
  }
}

// Turns keys into the words that names are made of.

export function pascalCase(key: string): string {
  const unaccented = key.normalize('NFD').replace(/\p{M}/gu, '');
  return (unaccented.match(/[A-Za-z0-9]+/g) ?? []).map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

export function singular(name: string): string {
  if (/(?:ss|us|is|News|Series)$/.test(name)) return name;
  if (/[^aeiou]ies$/.test(name) && !/(?:Mov|Cook)ies$/.test(name)) return `${name.slice(0, -3)}y`;
  return /(?:ss|sh|ch|x|us)es$/.test(name) && !/[aeo]uses$/.test(name)
    ? name.slice(0, -2)
    : name.replace(/(?<=.)s$/, '');
}

export function camelCase(key: string): string {
  return pascalCase(key).replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
}

/** One word for each fixed key, in the singular above a wildcard. `path` has wildcards as their `$name`. */
export function wordsOfPath(path: readonly string[]): string[] {
  return path.flatMap((key, depth) =>
    key.startsWith('$') ? [] : path[depth + 1]?.startsWith('$') ? singular(pascalCase(key)) : pascalCase(key),
  );
}

/** The first candidate that is free, or else the first with a number. */
export function unusedName(candidates: readonly string[], isUsed: (name: string) => boolean): string {
  let name = candidates.find((candidate) => !isUsed(candidate));
  for (let suffix = 2; name === undefined || isUsed(name); suffix++) name = `${candidates[0]}${suffix}`;
  return name;
}

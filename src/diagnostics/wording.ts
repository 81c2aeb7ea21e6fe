// Plurals and lists for messages.

/** "1 argument", "2 arguments" */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** "a, b and c" */
export function series(words: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** "`a`, `b` and `c`" */
export function codeSeries(names: Iterable<string>, conjunction: 'and' | 'or' = 'and'): string {
  return series(
    Array.from(names, (name) => `\`${name}\``),
    conjunction,
  );
}

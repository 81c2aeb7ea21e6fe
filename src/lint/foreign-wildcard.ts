// A key that is spelt like another tool's wildcard should be meant as a fixed key.
// To Firebase `:id`, `*` and `{id}` match only themselves.

import type { Problem } from '../diagnostics/problem';
import type { Site } from '../rules/site';

export function foreignWildcard({ path, node: { origin } }: Site, isJson: boolean): Problem | undefined {
  const key = path.at(-1) ?? '';
  // Bolt's braces are judged where its paths are read.
  const hasBraces = isJson && /^\{.+\}$/.test(key);
  if (!hasBraces && !/^(:[A-Za-z_]\w*|\*\*?|<\w+>)$/.test(key)) return undefined;
  const name = /[A-Za-z_]\w*/.exec(key)?.[0] ?? 'key';
  return {
    severity: hasBraces ? 'warning' : 'advice',
    code: hasBraces ? 'literal-braces' : 'foreign-wildcard',
    span: isJson ? origin.source.span(origin.start, origin.start + key.length + 2) : origin,
    message: `\`${key}\` is not a wildcard: it matches only a key that is spelt just so.`,
    help: `To match any key, write \`${isJson ? `$${name}` : `{${name}}`}\`.`,
  };
}

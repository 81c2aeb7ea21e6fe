// The keys that paths and properties are written with.

import type { Reporter } from '../diagnostics/reporter';
import { KEY_RULES, keyFlaw, quoteKey } from '../rules/keys';
import type { Key } from '../syntax/tree';

/** Wildcards pass if they have a name at all: the generator gives each a spelling that Firebase accepts. */
export function checkKey(key: Key, reporter: Reporter): void {
  const flaw = keyFlaw(key.isWildcard && key.name.includes('$') ? key.name.replaceAll('$', '') : key.name);
  if (flaw)
    reporter.error({
      code: 'invalid-key',
      span: key,
      message: `The key ${quoteKey(key.name)} ${flaw}.`,
      help: KEY_RULES,
    });
}

/** `{id}` answers to `id` and to `$id`; `$id` only to `$id`. The name with the `$` comes first. */
export function namesOf({ name }: Key): [string, ...string[]] {
  return name.startsWith('$') ? [name] : [`$${name}`, name];
}

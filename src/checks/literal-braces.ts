// In JSON rules, `{id}` is a fixed key. Bolt's braces are judged where its paths are read.

import type { Check } from './check';
import { noWildcard } from './shared/wording';

export const literalBraces: Check = {
  code: 'literal-braces',
  summary: 'Braces that are not a capture are part of a fixed key.',
  atSite: (site, isJson) =>
    isJson && /^\{.+\}$/.test(site.path.at(-1) ?? '') ? [{ severity: 'warning', ...noWildcard(site, isJson) }] : [],
};

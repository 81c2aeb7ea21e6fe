// A key that is spelt like another tool's wildcard should be meant as a fixed key.
// To Firebase `:id` and `*` match only themselves.

import type { Check } from './check';
import { noWildcard } from './shared/wording';

export const foreignWildcard: Check = {
  code: 'foreign-wildcard',
  summary: "A key is spelt like another tool's wildcard, such as `:id` or `*`.",
  atSite: (site, isJson) =>
    /^(:[A-Za-z_]\w*|\*\*?|<\w+>)$/.test(site.path.at(-1) ?? '')
      ? [{ severity: 'advice', ...noWildcard(site, isJson) }]
      : [],
};

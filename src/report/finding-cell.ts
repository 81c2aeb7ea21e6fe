// Which cell of the access map a finding is about.

import type { Grid } from '../access/grid';
import type { Action } from '../access/model';
import type { Problem } from '../diagnostics/problem';
import { contains } from '../diagnostics/source';
import { replay } from '../prove/examples/replay';
import { splitPath } from '../rules/keys';
import type { Site } from '../rules/site';
import { RULE_KINDS } from '../rules/tree';
import { CHANGES, makesChange } from '../simulate/change';

export interface CellAt {
  readonly site: Site;
  readonly action: Action;
}

/** Whether the site governs the path, or a place above or below it. */
function isAlong({ path, parent }: Site, keys: readonly string[]): boolean {
  const [name = '', key] = [path.at(-1), keys[path.length - 1]];
  if (!parent) return true;
  const matches = key === undefined || (name.startsWith('$') ? !parent.node.children.has(key) : name === key);
  return matches && isAlong(parent, keys);
}

/** It goes by the rule that the finding points at, and by what its example does there. */
export function cellOf({ span, notes = [], example }: Problem, { model, rows }: Grid): CellAt | undefined {
  const requests = ((example && replay(model.rules, example)) ?? []).map(({ request }) => request);
  for (const pointed of [span, ...notes.map((note) => note.span)]) {
    const candidates = rows.flatMap(({ site }) =>
      RULE_KINDS.filter((kind) => site.node[kind]?.origins.some((origin) => contains(origin, pointed))).flatMap(
        (kind) => {
          const actions = kind === 'read' ? (['read'] as const) : CHANGES;
          const isItsOwn = (action: Action): boolean =>
            model
              .waysIn(site, action)
              .some(({ spans }) => spans.some((each) => contains(pointed, each) || contains(each, pointed)));
          return actions.map((action) => ({ site, action, isItsOwn: isItsOwn(action) }));
        },
      ),
    );
    const isShown = ({ site, action }: CellAt): boolean =>
      requests.some((request) =>
        action === 'read'
          ? request.operation === 'read' && isAlong(site, splitPath(request.path))
          : makesChange(request, site, action),
      );
    const found = candidates.find(isShown) ?? candidates.find(({ isItsOwn }) => isItsOwn) ?? candidates[0];
    if (found) return found;
  }
  return undefined;
}

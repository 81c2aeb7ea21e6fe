// Which cell of the access map a finding is about.

import type { Grid } from '../access/grid';
import { ACTIONS, type Action } from '../access/model';
import type { Problem } from '../diagnostics/problem';
import { contains, type Span } from '../diagnostics/source';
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

/** The cells that a promise is about, if the span is one. */
function promisedCells(span: Span, { model, rows }: Grid): CellAt[] {
  return (model.rules.promises?.placed ?? [])
    .filter((promise) => contains(promise.span, span))
    .flatMap(({ keys, verb }) => {
      const names = keys.map((key) => (typeof key === 'string' ? key : '$'));
      const site = rows.findLast((row) => row.site.path.length <= keys.length && isAlong(row.site, names))?.site;
      const actions = verb === 'write' ? CHANGES : ACTIONS.filter((action) => action === verb);
      return site ? actions.map((action) => ({ site, action })) : [];
    });
}

/** It goes by the rule or the promise that the finding points at, and by what its example does there. */
export function cellOf({ span, notes = [], example }: Problem, grid: Grid): CellAt | undefined {
  const { model, rows } = grid;
  const requests = ((example && replay(model.rules, example)) ?? []).map(({ request }) => request);
  const isShown = ({ site, action }: CellAt): boolean =>
    requests.some((request) =>
      action === 'read'
        ? request.operation === 'read' && isAlong(site, splitPath(request.path))
        : makesChange(request, site, action),
    );
  const promised = promisedCells(span, grid);
  if (promised.length > 0) return promised.find(isShown) ?? promised[0];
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
    const found = candidates.find(isShown) ?? candidates.find(({ isItsOwn }) => isItsOwn) ?? candidates[0];
    if (found) return found;
  }
  return undefined;
}

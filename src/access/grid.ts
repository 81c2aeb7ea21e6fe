// The model as a grid of places and actions, which the table and the map both show.

import { isAt } from '../rules/address';
import { ancestorsOf, type Site } from '../rules/site';
import { hasAccessRules, isClosed, type RuleNode, someNode } from '../rules/tree';
import { mentions } from '../rules/walk';
import { CHANGES, type Change } from '../simulate/change';
import { byWidth, demandsAbsence, isOpen } from './audience';
import type { Demand } from './demands';
import { addressKeptBy } from './facts';
import { AccessModel, type Action, type Way } from './model';

export type Crowd = 'anyone' | 'signed-in';

/** The model cannot say that a write is possible. That takes a request which the simulator allows. */
export type Confirm = (site: Site, change: Change, crowd: Crowd) => 'shown' | 'impossible' | 'undecided';

export interface Cell {
  readonly who: Crowd | 'nobody' | 'with-parent' | 'condition' | 'undecided';
  /** Through the rules at the place and above it. The widest comes first. */
  readonly ways: readonly Way[];
  /** Through the rules below it, each of which reaches only a part of the place. */
  readonly below: readonly Way[];
  /** Whether it has an open way, and that is confirmed. */
  readonly isOpen?: boolean;
}

export interface Row {
  readonly site: Site;
  /** Confirming takes time, so a cell is made only when it is asked for. */
  cell(action: Action): Cell;
  /** Where the validation here takes away from what the rules above grant: who is left, if anybody is. */
  readonly narrowed: ReadonlyMap<Action, readonly Way[]>;
  readonly repeatsParent: boolean;
}

export interface Grid {
  readonly model: AccessModel;
  /** Parents come first. */
  readonly rows: readonly Row[];
}

/** An action at a place can come from one of these below it. */
const FROM_BELOW: Readonly<Record<Action, readonly Change[]>> = {
  read: [],
  create: ['create'],
  update: CHANGES,
  delete: ['delete'],
};

/** The wildcard that only turns unknown keys away is no place. */
function isPlace({ parent, node }: Site): boolean {
  return !(parent && isClosed(parent.node) && parent.node.wildcard?.node === node) || hasAccessRules(node);
}

export function accessGrid(rules: RuleNode, confirm: Confirm): Grid {
  const model = new AccessModel(rules, true);
  const sites = model.sites.filter(isPlace);
  const grantingBelow = new Map<Site, Site[]>();
  for (const site of sites.filter(({ node }) => node.write))
    for (const above of ancestorsOf(site)) {
      const known = grantingBelow.get(above) ?? [];
      known.push(site);
      grantingBelow.set(above, known);
    }
  const rows = sites.map((site): Row => {
    const cells = new Map<Action, Cell>();
    const cell = (action: Action): Cell => {
      const known = cells.get(action) ?? cellAt(site, action, grantingBelow.get(site) ?? [], model, confirm);
      cells.set(action, known);
      return known;
    };
    const narrowed = narrowedAt(site, model);
    return {
      site,
      cell,
      narrowed,
      repeatsParent: site.parent !== undefined && narrowed.size === 0 && !hasAccessRules(site.node),
    };
  });
  return { model, rows };
}

function waysAt(site: Site, action: Action, model: AccessModel): Way[] {
  return model
    .waysIn(site, action)
    .filter(({ demands }) => action !== 'update' || !demands.some((demand) => keepsValue(demand, site)));
}

function cellAt(
  site: Site,
  action: Action,
  grantingBelow: readonly Site[],
  model: AccessModel,
  confirm: Confirm,
): Cell {
  const ways = waysAt(site, action, model).sort(byWidth);
  const below = grantingBelow.flatMap((inner) =>
    FROM_BELOW[action].flatMap((change) => waysAt(inner, change, model).filter(({ grant }) => grant === inner)),
  );
  if (ways.length + below.length === 0) return { who: 'nobody', ways, below };
  if (goesWithParent(site, action, ways, model)) return { who: 'with-parent', ways, below };
  return judge({ who: 'condition', ways, below }, (crowd) =>
    action === 'read' ? 'shown' : confirm(site, action, crowd),
  );
}

function judge(cell: Cell, confirm: (crowd: Crowd) => ReturnType<Confirm>): Cell {
  const { ways, below } = cell;
  const open = ways.find(isOpen);
  if (!open) return cell;
  const crowd = open.caller === 'anyone' ? 'anyone' : 'signed-in';
  const verdict = confirm(crowd);
  if (verdict === 'impossible') return { who: 'nobody', ways: [], below: [] };
  if (verdict === 'undecided') return { ...cell, who: 'undecided' };
  // "Signed in" also says that nobody else can.
  const hasOthers = crowd === 'signed-in' && [...ways, ...below].some(({ caller }) => caller !== 'signed in');
  return { ...cell, who: hasOthers ? 'condition' : crowd, isOpen: true };
}

/** Whether it demands that the value at the site is written again as it was, which is no update. */
function keepsValue(demand: Demand, site: Site): boolean {
  const keys = demand.kind === 'test' && demand.outcome ? addressKeptBy(demand.expr)?.keys : undefined;
  return keys !== undefined && isAt(keys, site);
}

/** Whether the place can come or go only when its parent does, as a required field. */
function goesWithParent(site: Site, action: Action, ways: readonly Way[], model: AccessModel): boolean {
  const { parent } = site;
  if (action === 'read' || action === 'update' || !parent?.node.validate) return false;
  if (someNode(site.node, ({ write }) => write !== undefined)) return false;
  const lacksParent = (demand: Demand): boolean => demandsAbsence(demand, parent);
  return ways.every(({ demands }) => demands.some(lacksParent)) || model.isRequired(site);
}

function narrowedAt(site: Site, model: AccessModel): Row['narrowed'] {
  const { parent, node } = site;
  const narrowed = new Map<Action, readonly Way[]>();
  if (!parent) return narrowed;
  for (const change of ['create', 'update'] as const) {
    const above = [...waysAt(parent, 'update', model), ...(change === 'create' ? waysAt(parent, change, model) : [])];
    if (above.length === 0) continue;
    // A required field is created with its record, whose own ways count its validation.
    const isWithRecord = (): boolean => change === 'create' && model.isRequired(site);
    if (waysAt(site, change, model).length === 0) narrowed.set(change, []);
    else if (node.validate && mentions(node.validate.written, 'auth') && !isWithRecord()) {
      const left = model
        .validationAt(site, change)
        .filter((way) => above.some(({ caller }) => caller === way.caller || [caller, way.caller].includes('anyone')));
      const letsAllIn = (way: Way): boolean =>
        isOpen(way) && above.every(({ caller }) => way.caller === 'anyone' || caller === way.caller);
      if (!left.some(letsAllIn)) narrowed.set(change, left);
    }
  }
  return narrowed;
}

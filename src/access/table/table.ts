// Who can read, create, update and delete at each place.

import { Inspection } from '../../checks/inspection';
import type { Prover } from '../../prove/prover';
import { ancestorsOf, rootSite, type Site, showSite, sitesFrom } from '../../rules/site';
import { isClosed, type RuleNode, someNode } from '../../rules/tree';
import { mentions } from '../../rules/walk';
import { conditionOf, demandsOf } from './conditions';
import { type Access, type Change, type Grant, Proofs } from './proofs';

export const ACCESSES: readonly Access[] = ['read', 'create', 'update', 'delete'];

/** Source text, and the place whose rule it is in. */
export interface Quoted {
  readonly text: string;
  readonly place: string;
}

export type Cell =
  | { readonly who: 'anyone' | 'signed-in' | 'nobody' | 'with-parent' }
  /** A request needs one of `conditions`. `validation` is given where only that tells callers apart. */
  | {
      readonly who: 'condition' | 'undecided';
      readonly conditions: readonly Quoted[];
      readonly validation: readonly Quoted[];
    };

export interface Row extends Readonly<Record<Access, Cell>> {
  readonly place: string;
  readonly repeatsParent: boolean;
}

/** A change at a place is one of these at each place above it. */
const ABOVE: Readonly<Record<Access, readonly Access[]>> = {
  read: ['read'],
  create: ['create', 'update'],
  update: ['update'],
  delete: ['delete', 'update'],
};
/** It can come from one of these below it. */
const BELOW: Readonly<Record<Access, readonly Access[]>> = {
  read: [],
  create: ['create'],
  update: ['create', 'update', 'delete'],
  delete: ['delete'],
};
const MOST_TRIES = 3;

const hasGrant = ({ read, write }: RuleNode): boolean => read !== undefined || write !== undefined;
const isWithin = (site: Site | undefined, outer: Site): boolean =>
  site !== undefined && (site === outer || isWithin(site.parent, outer));

/** The wildcard that only turns unknown keys away is no place. */
function isPlace({ parent, node }: Site): boolean {
  return !(parent && isClosed(parent.node) && parent.node.wildcard?.node === node) || someNode(node, hasGrant);
}

export function accessTable(
  rules: RuleNode,
  prover: Prover,
  now: number,
  progress?: (done: number, total: number) => void,
): Row[] {
  const proofs = new Proofs(new Inspection(rules, prover, now));
  const sites = sitesFrom(rootSite(rules)).filter(isPlace);
  const rows = new Map<Site | undefined, Row>();
  for (const [position, site] of sites.entries()) {
    progress?.(position, sites.length);
    let end = position + 1;
    while (isWithin(sites[end], site)) end++;
    const below = sites.slice(position + 1, end);
    const cell = (access: Access): Cell => cellAt(site, below, access, proofs);
    const cells = { read: cell('read'), create: cell('create'), update: cell('update'), delete: cell('delete') };
    const parent = rows.get(site.parent);
    const repeatsParent =
      parent !== undefined &&
      !someNode(site.node, hasGrant) &&
      ACCESSES.every((access) => repeats(cells[access], parent[access]));
    rows.set(site, { place: showSite(site), ...cells, repeatsParent });
  }
  return [...rows.values()];
}

function repeats(cell: Cell, above: Cell): boolean {
  if (cell.who === 'with-parent') return true;
  if (cell.who === 'undecided') return false;
  return cell.who === above.who || (cell.who === 'condition' && above.who === 'with-parent');
}

function cellAt(site: Site, below: readonly Site[], access: Access, proofs: Proofs): Cell {
  const grantsAt = (sites: readonly Site[], accesses: readonly Access[]): Grant[] =>
    sites.flatMap((at) => accesses.flatMap((each) => proofs.grant(at, each) ?? []));
  const direct = [...grantsAt(ancestorsOf(site), ABOVE[access]), ...grantsAt([site], [access])];
  const grants = [...direct, ...grantsAt(below, BELOW[access])];
  if (grants.length === 0) return { who: 'nobody' };
  if (access !== 'read') {
    if (proofs.isInvalid(site, access, false)) return { who: 'nobody' };
    if (site.node.write && proofs.isImpossible(site, access, 'quick')) return { who: 'nobody' };
    if (access !== 'update' && !someNode(site.node, ({ write }) => write !== undefined))
      if (site.parent?.node.validate && proofs.isInvalid(site, access, true)) return { who: 'with-parent' };
  }
  const conditions = distinct(
    grants.flatMap(({ site: at, alternatives }) => alternatives.map((text) => ({ text, place: showSite(at) }))),
  );
  // "Any signed-in user" also says that nobody else can.
  const crowd = grants.every(({ needsSignIn }) => needsSignIn) ? 'signed-in' : 'anyone';
  const open = grants.filter(({ admits }) => admits === crowd);
  if (open.length === 0) return { who: 'condition', conditions, validation: [] };
  if (access === 'read') return { who: crowd };

  const limits = open.map((grant) => callerTests(site, below, grant, access));
  const free = open.filter((_, position) => limits[position]?.length === 0);
  if (free.slice(0, MOST_TRIES).some((grant) => proofs.isShown(site, access, grant, crowd))) return { who: crowd };
  if (proofs.isImpossible(site, access, 'thorough')) return { who: 'nobody' };
  return { who: free.length > 0 ? 'undecided' : 'condition', conditions, validation: distinct(limits.flat()) };
}

/** The validation that may run when the grant is used, and that looks at the caller. */
function callerTests(site: Site, below: readonly Site[], grant: Grant, change: Change): Quoted[] {
  const isBelow = grant.site.path.length > site.path.length;
  const target = isBelow ? grant.site : site;
  const isRemoved = (isBelow ? grant.access : change) === 'delete';
  const written = isRemoved ? [] : [site, ...below].filter((at) => isWithin(at, target));
  return [...ancestorsOf(target), ...written].flatMap((at) => {
    const rule = at.node.validate;
    if (!rule || !mentions(rule.expression, 'auth')) return [];
    const texts = demandsOf(conditionOf(rule, at.path.at(-1) ?? ''), (expr) => mentions(expr, 'auth'));
    return texts.map((text) => ({ text, place: showSite(at) }));
  });
}

function distinct(quotes: readonly Quoted[]): Quoted[] {
  return [...new Map(quotes.map((each) => [`${each.place}\n${each.text}`, each])).values()];
}

export function undecidedCells(rows: readonly Row[]): number {
  return rows.flatMap((row) => ACCESSES.filter((access) => row[access].who === 'undecided')).length;
}

// The grid as `check --access --format json` gives it out.

import { showSite } from '../rules/site';
import { isOpen } from './audience';
import type { Demand } from './demands';
import type { Cell, Grid } from './grid';
import type { Action, Way } from './model';
import { Spelling } from './spelling';
import { CALLERS, phrasesOf, wayInWords } from './words';

/** A text, and the place whose rule it comes from. Its fields are those of that place. */
interface Quoted {
  readonly text: string;
  readonly place: string;
}

interface JsonCell {
  readonly who: Cell['who'];
  readonly conditions?: readonly Quoted[];
  readonly validation?: readonly Quoted[];
}

export interface JsonRow extends Readonly<Record<Action, JsonCell>> {
  readonly place: string;
  readonly repeatsParent: boolean;
}

function distinct(quotes: readonly Quoted[]): Quoted[] {
  return [...new Map(quotes.map((each) => [`${each.place}\n${each.text}`, each])).values()];
}

function conditionOf(way: Way): Quoted {
  const text = isOpen(way) ? CALLERS[way.caller] : wayInWords(way, new Spelling(way.grant));
  return { text, place: showSite(way.grant) };
}

function validationOf(way: Way, demand: Demand): Quoted[] {
  const { site } = demand.rule;
  return phrasesOf({ ...way, demands: [demand] }, new Spelling(site)).map(({ text }) => ({
    text,
    place: showSite(site),
  }));
}

/** `validation` has what every way must pass. The rest of it stays with its way. */
function toJson({ who, ways: own, below }: Cell): JsonCell {
  if (who !== 'condition' && who !== 'undecided') return { who };
  const ways = [...own, ...below];
  const [first] = own;
  const shared = (first?.demands ?? []).filter(
    ({ id, rule }) => rule.kind === 'validate' && ways.every(({ demands }) => demands.some((other) => other.id === id)),
  );
  const rest = ({ demands }: Way): Demand[] => demands.filter(({ id }) => !shared.some((other) => other.id === id));
  return {
    who,
    conditions: distinct(ways.map((way) => conditionOf({ ...way, demands: rest(way) }))),
    validation: first ? distinct(shared.flatMap((demand) => validationOf(first, demand))) : [],
  };
}

export function jsonRows({ rows }: Grid): JsonRow[] {
  return rows.map(({ site, cell, repeatsParent }) => ({
    place: showSite(site),
    read: toJson(cell('read')),
    create: toJson(cell('create')),
    update: toJson(cell('update')),
    delete: toJson(cell('delete')),
    repeatsParent,
  }));
}

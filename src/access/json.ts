// The grid as `check --access --format json` gives it out.

import { showSite } from '../rules/site';
import type { Demand } from './demands';
import type { Cell, Grid } from './grid';
import type { Action, Way } from './model';
import { Spelling } from './spelling';
import { phrasesOf, wayInWords } from './words';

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

const isOfValidation = ({ rule }: Demand): boolean => rule.kind === 'validate';

function distinct(quotes: readonly Quoted[]): Quoted[] {
  return [...new Map(quotes.map((each) => [`${each.place}\n${each.text}`, each])).values()];
}

function grantOf(way: Way): Quoted {
  const demands = way.demands.filter((demand) => !isOfValidation(demand));
  return { text: wayInWords({ ...way, demands }, new Spelling(way.grant), true), place: showSite(way.grant) };
}

function validationOf(way: Way): Quoted[] {
  return way.demands.filter(isOfValidation).flatMap((demand) => {
    const { site } = demand.rule;
    return phrasesOf({ ...way, demands: [demand] }, new Spelling(site)).map(({ text }) => ({
      text,
      place: showSite(site),
    }));
  });
}

function toJson({ who, ways, below }: Cell): JsonCell {
  if (who !== 'condition' && who !== 'undecided') return { who };
  return {
    who,
    conditions: distinct([...ways, ...below].map(grantOf)),
    validation: distinct(ways.flatMap(validationOf)),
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

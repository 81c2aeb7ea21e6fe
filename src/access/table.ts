// The grid as text for a terminal. A row shows only what it adds to those above it.

import stringWidth from 'string-width';
import { printable } from '../diagnostics/terminal';
import { codeSeries } from '../diagnostics/wording';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import { CHANGES } from '../simulate/change';
import { isOpen } from './audience';
import type { Cell, Grid, Row } from './grid';
import { ACTIONS, type Action } from './model';
import { Legend, Spelling } from './spelling';
import { joinPhrases, type Phrase, phrasesOf, shortened, wayInWords } from './words';

const GAP = '  ';
const WIDEST_PLACE = 28;
const NARROWEST_TEXT = 30;
/** A short call counts as one. */
const WORD = /\S*\w\([^()]{0,24}\)\S*|\S+/g;
const NOBODY = 'nobody';
const FOOTNOTE = 'A row also covers the places below it. All else is denied, and a write must be valid too.';

/** The actions of one place that have the same ways in. */
interface Entry {
  readonly actions: Action[];
  readonly texts: readonly string[];
  /** Those of its way, if it has just one. */
  readonly phrases: readonly Phrase[];
  /** For an update, the fields that it cannot change. */
  readonly fixed: string[];
}

interface Block {
  readonly row: Row;
  /** The last keys of the places beside each other that it stands for. */
  readonly keys: string[];
  readonly entries: readonly Entry[];
}

const isFixed = ({ who }: Cell): boolean => who === 'nobody' || who === 'with-parent';

function textsOf({ site, cell, narrowed }: Row, action: Action, spelling: Spelling): string[] {
  const left = narrowed.get(action);
  const { ways, isOpen: isConfirmed, who } = cell(action);
  const own = ways.filter(({ grant }) => grant === site).map((way) => wayInWords(way, spelling, isConfirmed));
  if (!left) return shortened([...new Set(own)]);
  if (ways.length === 0) {
    const mayGo = action === 'update' && !isFixed(cell('delete')) && !isFixed(cell('create'));
    return who === 'nobody' ? [mayGo ? `${NOBODY}, unless it is deleted first` : NOBODY] : [];
  }
  if (ways.every(({ grant }) => grant === site)) return shortened([...new Set(own)]);
  const demanded = left.map((way) =>
    isOpen(way) ? 'if signed in' : wayInWords(way, spelling).replace(/^any user, /, ''),
  );
  return [...shortened([...new Set(own)]), `as above, but only ${shortened(demanded).join('; or ')}`];
}

function entriesOf(row: Row, legend: Legend): Entry[] {
  const spelling = new Spelling(row.site, legend);
  const entries = new Map<string, Entry>();
  for (const action of row.repeatsParent ? [] : ACTIONS) {
    const texts = textsOf(row, action, spelling);
    if (texts.length === 0) continue;
    const [only, another] = row.cell(action).ways.filter(({ grant }) => grant === row.site);
    const phrases = only && !another && texts.length === 1 ? phrasesOf(only, spelling) : [];
    const entry = entries.get(texts.join('\n')) ?? { actions: [], texts, phrases, fixed: [] };
    entry.actions.push(action);
    entries.set(texts.join('\n'), entry);
  }
  return [...entries.values()];
}

/** Fields of one record that nobody can write share a row. One that is only fixed is named in its record's update. */
function blocksOf(rows: readonly Row[], legend: Legend): Block[] {
  const blocks = new Map<Site | undefined, Block>();
  let last: Block | undefined;
  const refusal = ({ entries: [only, another] }: Block): string | undefined =>
    only?.texts[0] === NOBODY && !another ? only.actions.join() : undefined;
  for (const row of rows) {
    const { parent, path } = row.site;
    const block = { row, keys: path.slice(-1), entries: entriesOf(row, legend) };
    const update = blocks.get(parent)?.entries.find(({ actions }) => actions.join() === 'update');
    const staysAsItIs = (): boolean => isFixed(row.cell('create')) && isFixed(row.cell('delete'));
    if (update && refusal(block) === 'update' && staysAsItIs()) update.fixed.push(...block.keys);
    else if (last && refusal(block) && refusal(block) === refusal(last) && last.row.site.parent === parent)
      last.keys.push(...block.keys);
    else if (block.entries.length > 0) {
      blocks.set(row.site, block);
      last = block;
    }
  }
  return [...blocks.values()];
}

function placeOf({ row: { site }, keys }: Block): string {
  return keys.length > 1 ? `/${[...site.path.slice(0, -1), `{${keys.join(', ')}}`].join('/')}` : showSite(site);
}

function actionsOf({ actions }: Entry): string {
  const isWrite = CHANGES.every((change) => actions.includes(change));
  return (isWrite ? [...actions.filter((action) => action === 'read'), 'write'] : actions).join(', ');
}

/** "The same", where an entry only adds to the one printed before it. */
function inShort(entry: Entry, last: Entry | undefined): readonly string[] {
  const isShared = ({ demand, text }: Phrase): boolean =>
    last?.phrases.some((other) => other.demand.id === demand.id && other.text === text) ?? false;
  const added = entry.phrases.filter((phrase) => !isShared(phrase));
  const extendsLast = last && last.phrases.length > 0 && entry.phrases.length - added.length === last.phrases.length;
  const beginsAlike = entry.texts[0]?.startsWith(last?.texts[0] ?? '');
  const isWorthIt = added.length > 0 && (last?.texts[0]?.length ?? 0) > 20;
  return extendsLast && beginsAlike && isWorthIt ? [joinPhrases(['the same'], added)] : entry.texts;
}

/** Breaks only at spaces. Each text after the first begins with "or", and with a line of its own unless all fit on one. */
function wrap(texts: readonly string[], width: number): string[] {
  const whole = texts.join(texts.some((text) => /,| and | or /.test(text)) ? '; or ' : ' or ');
  if (stringWidth(whole) <= width) return [whole];
  return texts.flatMap((text, position) => {
    const lines: string[] = [];
    for (const word of `${position > 0 ? 'or ' : ''}${text}`.match(WORD) ?? []) {
      const last = lines.at(-1);
      if (last !== undefined && stringWidth(`${last} ${word}`) <= width) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(last === undefined ? word : `   ${word}`);
    }
    return lines;
  });
}

const pad = (text: string, width: number): string => text + ' '.repeat(Math.max(0, width - stringWidth(text))) + GAP;

/** The widest of those that are no wider than `most`. A longer one gets a line to itself. */
function columnFor(texts: readonly string[], most: number): number {
  return texts
    .map((text) => stringWidth(text))
    .reduce((widest, width) => (width > most ? widest : Math.max(widest, width)), 0);
}

function beside(label: string, column: number, lines: readonly string[]): string[] {
  const isTooLong = stringWidth(label) > column;
  const indented = lines.map((line, position) => pad(position === 0 && !isTooLong ? label : '', column) + line);
  return isTooLong ? [label, ...indented] : indented;
}

/** A named key is not governed by the wildcard beside it, which the rows alone do not show. */
function noteExceptions(blocks: readonly Block[], legend: Legend): void {
  for (const site of new Set(blocks.flatMap(({ row }) => [...ancestorsOf(row.site), row.site]))) {
    const named = site.parent?.node.wildcard?.node === site.node ? [...site.parent.node.children.keys()] : [];
    if (named.length > 0) legend.nameFor(`any key but ${codeSeries(named, 'or')}`, showSite(site));
  }
}

export function printTable({ rows }: Grid, width: number): string {
  const legend = new Legend();
  const blocks = blocksOf(rows, legend);
  if (blocks.length === 0) return 'Nobody can read or change any value.\n';
  noteExceptions(blocks, legend);
  const places = columnFor(
    blocks.map((block) => printable(placeOf(block))),
    WIDEST_PLACE,
  );
  const actions = columnFor(
    blocks.flatMap(({ entries }) => entries.map(actionsOf)),
    width,
  );
  const room = (taken: number): number => Math.max(NARROWEST_TEXT, width - taken);
  let last: Entry | undefined;
  const table = blocks.flatMap((block) => {
    const lines = block.entries.flatMap((entry) => {
      const never = entry.fixed.length > 0 ? ` (nobody changes ${codeSeries(entry.fixed, 'or')})` : '';
      const texts = inShort(entry, last).map((text, position, { length }) =>
        printable(position < length - 1 ? text : text + never),
      );
      last = entry;
      return beside(actionsOf(entry), actions, wrap(texts, room(places + actions + 2 * GAP.length)));
    });
    return beside(printable(placeOf(block)), places, lines);
  });
  const names = columnFor([...legend.entries.keys()], WIDEST_PLACE);
  const meanings = [...legend.entries].flatMap(([name, meaning]) =>
    beside(printable(name), names, wrap([printable(meaning)], room(names + GAP.length))),
  );
  return `${[...table, '', ...meanings, ...wrap([FOOTNOTE], width)].join('\n')}\n`;
}

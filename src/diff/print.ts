// Prints a diff as text, as Markdown for a pull request, or as JSON.

import { ACTIONS } from '../access/model';
import { describeExample } from '../diagnostics/example';
import type { Line } from '../diagnostics/lines';
import { fileAndLine, quote as quoteSource } from '../diagnostics/source';
import { type Palette, printable } from '../diagnostics/terminal';
import { count, series } from '../diagnostics/wording';
import type { Entry, Undecided } from './comparison';
import { type Diff, gainsNothing, type IndexChange } from './diff';
import { isGeneral } from './effects';

/** Marks a name that a user chose. */
type Quote = (text: string) => string;

const MOST_PLACES = 3;
const ODD_NUMBER = 'It is proved that this can happen only with a fraction, or with a number as large as 2^53.';

function summary(diff: Diff): string {
  const { verdict, changes, undecided } = diff;
  if (verdict === 'same') return 'Proved: the two decide every read, write and update alike.';
  const gains = changes.filter(({ change }) => change === 'gained').length;
  const losses = changes.length - gains;
  const parts = [
    ...(gains > 0 ? [count(gains, 'gain')] : []),
    ...(losses > 0 ? [`${losses} ${losses === 1 ? 'loss' : 'losses'}`] : []),
    ...(undecided.length > 0 ? [`${undecided.length} undecided`] : []),
  ];
  const verdictText = verdict === 'different' ? 'The rules differ' : 'Not proved alike';
  return `${verdictText}: ${series(parts)}.${gainsNothing(diff) ? ' Proved: nobody gains access.' : ''}`;
}

function headline({ place, change, kind, effects }: Entry, quote: Quote): string {
  const [verdict, can, was] = change === 'gained' ? ['Gained', 'can', 'denied'] : ['Lost', 'cannot', 'allowed'];
  const audiences = effects.filter(({ who }, position) => effects.findIndex((other) => other.who === who) === position);
  const clauses = audiences.map((callers, position) => {
    const actions = ACTIONS.filter((action) =>
      effects.some((effect) => effect.action === action && effect.who === callers.who),
    );
    const deed =
      actions.length > 0 ? series(actions, change === 'gained' ? 'and' : 'or') : 'make a write that changes nothing at';
    return `${isGeneral(callers) ? callers.who : quote(callers.who)} ${can} ${deed} ${position === 0 ? quote(place) : 'it'}`;
  });
  const when =
    kind === 'validate'
      ? `where validation ${change === 'gained' ? 'rejected' : 'accepted'} that`
      : `where that was ${was}`;
  return `${verdict}: ${clauses.join(', and ')}${clauses.length > 1 ? ',' : ''} ${when}`;
}

function sourceLines({ lines }: Entry): string[] {
  const marked =
    (mark: string) =>
    ({ file, line, text }: Line): string =>
      `${mark} ${file}:${line}: ${text}`;
  return [...lines.before.map(marked('-')), ...lines.after.map(marked('+'))];
}

function exampleOf({ example }: Entry): string[] {
  return ['Example:', ...describeExample(example).map((line) => `  ${line}`)];
}

function evidence(entry: Entry): string[] {
  const { explanations, change } = entry;
  const reasons = (heading: string, explanation: string): string[] => [heading, ...explanation.split('\n').slice(1)];
  const [was, is] = change === 'gained' ? ['denied', 'allowed'] : ['allowed', 'denied'];
  return [
    ...exampleOf(entry),
    ...reasons(`It was ${was}:`, explanations.before),
    ...reasons(`Now it is ${is}:`, explanations.after),
  ];
}

function somePlaces(places: readonly string[], quote: Quote): string {
  const more = places.length - MOST_PLACES;
  return series([...places.slice(0, MOST_PLACES).map(quote), ...(more > 0 ? [count(more, 'more place')] : [])]);
}

function remarks({ alsoAt, unexamined, isWellFormed, isComplete, needsOddNumber }: Entry, quote: Quote): string[] {
  return [
    ...(needsOddNumber ? [ODD_NUMBER] : []),
    ...(isWellFormed ? [] : ['No example of this was found with stored data that the old rules would have accepted.']),
    ...(isComplete ? [] : ['It stayed undecided whether this reaches more callers or more actions.']),
    ...(alsoAt.length > 0 ? [`The same lines have the same effect at ${somePlaces(alsoAt, quote)}.`] : []),
    ...(unexamined.length > 0
      ? [`They also change rules that were not examined, at ${somePlaces(unexamined, quote)}.`]
      : []),
  ];
}

function doubt({ place, access, change, reason, culprit, needsOddNumber }: Undecided, quote: Quote): string {
  // A message from the solver may hold any text.
  const why = /^[\w ,]*$/.test(reason) ? reason : quote(reason);
  return [
    `Undecided: whether anybody ${change === 'gained' ? 'gains' : 'loses'} ${access} access at ${quote(place)}, because ${why}.`,
    ...(culprit ? [`${quote(`${fileAndLine(culprit.span)}: ${quoteSource(culprit.span)}`)} ${culprit.trouble}.`] : []),
    ...(needsOddNumber ? [ODD_NUMBER] : []),
  ].join('\n  ');
}

function indexLine({ place, added, removed }: IndexChange, quote: Quote): string {
  const part = (names: readonly string[], verb: string): string[] =>
    names.length > 0 ? [`${verb} ${series(names.map(quote))}`] : [];
  return `Indexes at ${quote(place)}: ${[...part(added, 'added'), ...part(removed, 'removed')].join('; ')}.`;
}

/** Each loss with its example, which shows the case that is lost, and each loss that stayed undecided. */
export function printLosses({ changes, undecided }: Diff): string[] {
  const plain: Quote = (text) => text;
  const isLoss = ({ change }: Entry | Undecided): boolean => change === 'lost';
  return [
    ...changes
      .filter(isLoss)
      .flatMap((loss) => [
        `${headline(loss, plain)}.`,
        ...[...exampleOf(loss), ...remarks(loss, plain)].map((line) => `  ${line}`),
      ]),
    ...undecided.filter(isLoss).flatMap((entry) => doubt(entry, plain).split('\n')),
  ];
}

export function printText(diff: Diff, palette: Palette): string {
  const plain: Quote = printable;
  const entries = diff.changes.map((change) => [
    palette[change.change === 'gained' ? 'error' : 'warning'](`${headline(change, plain)}.`),
    ...[...sourceLines(change), ...evidence(change), ...remarks(change, plain)].map((line) => `  ${printable(line)}`),
  ]);
  const blocks = [
    ...entries,
    diff.undecided.map((entry) => doubt(entry, plain)),
    diff.indexes.map((entry) => indexLine(entry, plain)),
    [palette[diff.verdict === 'same' ? 'success' : 'strong'](summary(diff))],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** More backticks than the text has in a row, so that nothing in it can end the code. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

function inlineCode(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = /^[` ]|[` ]$|^$/.test(text) ? ' ' : '';
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}

function codeBlock(language: string, lines: readonly string[]): string[] {
  const text = lines.map(printable).join('\n');
  const fence = fenceFor(text, 3);
  return lines.length > 0 ? [`${fence}${language}\n${text}\n${fence}`] : [];
}

export function printMarkdown(diff: Diff): string {
  const list = (lines: readonly string[]): string[] =>
    lines.length > 0 ? [lines.map((line) => `- ${line}`).join('\n')] : [];
  const blocks = [
    `**${summary(diff)}**`,
    ...diff.changes.flatMap((change) => [
      `### ${headline(change, inlineCode)}`,
      ...codeBlock('diff', sourceLines(change)),
      ...codeBlock('text', evidence(change)),
      ...remarks(change, inlineCode),
    ]),
    ...list(diff.undecided.map((entry) => doubt(entry, inlineCode))),
    ...list(diff.indexes.map((entry) => indexLine(entry, inlineCode))),
  ];
  return `${blocks.join('\n\n')}\n`;
}

export function printJson({ verdict, changes, undecided, indexes }: Diff): string {
  const entries = changes.map((entry) => ({
    place: entry.place,
    access: entry.access,
    change: entry.change,
    actions: entry.effects.flatMap(({ action, who }) => (action ? [{ action, who }] : [])),
    example: entry.example,
    wellFormed: entry.isWellFormed,
    ...(entry.needsOddNumber && { needsOddNumber: true }),
    ...(!entry.isComplete && { mayReachMore: true }),
    lines: { old: entry.lines.before, new: entry.lines.after },
    alsoAt: entry.alsoAt,
    ...(entry.unexamined.length > 0 && { unexamined: entry.unexamined }),
  }));
  const open = undecided.map(({ place, access, change, reason, culprit, needsOddNumber }) => ({
    place,
    access,
    change,
    reason,
    ...(culprit && { help: `${fileAndLine(culprit.span)}: ${quoteSource(culprit.span)} ${culprit.trouble}.` }),
    ...(needsOddNumber && { needsOddNumber }),
  }));
  return `${JSON.stringify({ verdict, changes: entries, undecided: open, indexes }, null, 2)}\n`;
}

// Tells the solver what the string methods give on fixed texts, wherever its model says otherwise.

import { numberToText } from '../../rules/operators';
import { FUNCTIONS, RELATIONS } from '../encode/texts';
import type { Values } from '../encode/value';
import type { Model } from '../logic/model';
import { type Term, textIn } from '../logic/terms';

export function correctFixedTexts(
  make: Values,
  model: Model,
  needed: ReadonlySet<Term>,
  fixed: ReadonlyMap<string, string>,
): void {
  const { formula: f, texts } = make;
  const fixedText = (term: Term): string | undefined => textIn(term) ?? fixed.get(model.identity(term));
  for (const term of needed) {
    if (term.form !== 'unknown' || term.args.length === 0) continue;
    if (term.name === 'numberText') correctNumberText(term, fixedText(term), make, model);
    if (term.name === 'joined') correctJoin(term, fixedText(term), make);
    const args = term.args.flatMap((arg) => (arg.sort === 'Text' ? (fixedText(arg) ?? []) : []));
    const [first = '', second = ''] = args;
    if (args.length < term.args.length) continue;
    const onFixed = f.unknown(term.name, term.sort, ...args.map((text) => f.text(text)));
    const verdict = texts.patterns.get(term.name)?.matches(first) ?? RELATIONS.get(term.name)?.(first, second);
    const result = FUNCTIONS.get(term.name)?.(...args);
    if (verdict !== undefined && verdict !== model.holds(term)) f.fact(verdict ? onFixed : f.not(onFixed));
    if (result !== undefined && result !== fixedText(term)) f.fact(f.equal(onFixed, f.text(result)));
    if (term.name === 'lengthOf' && model.number(term) !== first.length)
      f.fact(f.equal(f.whole('lengthOf', f.text(first)), f.number(first.length)));
  }
}

const LONGEST_SPLIT = 80;

/** A fixed text can be joined from two parts in only so many ways. */
function correctJoin(term: Term, whole: string | undefined, { formula: f }: Values): void {
  const [head, tail] = term.args;
  if (whole === undefined || !head || !tail) return;
  const [start, end] = [textIn(head), textIn(tail)];
  const fixedCut = start?.length ?? (end === undefined ? undefined : Math.max(0, whole.length - end.length));
  if (fixedCut === undefined && whole.length > LONGEST_SPLIT) return;
  const cuts = fixedCut === undefined ? Array.from({ length: whole.length + 1 }, (_, cut) => cut) : [fixedCut];
  const ways = cuts.map((cut) =>
    f.and(f.equal(head, f.text(whole.slice(0, cut))), f.equal(tail, f.text(whole.slice(cut)))),
  );
  f.demand(f.implies(f.equal(term, f.text(whole)), f.any(ways)));
}

/** Each number has one text, and no two have the same. */
function correctNumberText(term: Term, text: string | undefined, { formula: f }: Values, model: Model): void {
  const [number] = term.args;
  if (!number || text === undefined || numberToText(model.number(number)) === text) return;
  const meant = Number(text);
  const isItsText = !Number.isNaN(meant) && numberToText(meant) === text;
  f.fact(f.equal(f.equal(term, f.text(text)), isItsText ? f.equal(number, f.number(meant)) : f.false));
}

// Puts a way in into words.

import { type Address, addressOf } from '../rules/address';
import type { Expr } from '../rules/expression';
import { printLiteral } from '../rules/print-expression';
import { claimPath, isUid, receiverOf } from '../rules/recognise';
import { isAboutCaller, isOpen, isOwnWord, keepsStrangersOut, limitsOnlyValue } from './audience';
import { type Choice, type Demand, isUnread, literalEquality, type Test } from './demands';
import { addressKeptBy, type Fact, factOf, isCallersKey } from './facts';
import type { Way } from './model';
import { identityOf } from './situation';
import { Spelling } from './spelling';

/** A function that means no more than this is spelt out where it stands. */
const LONGEST_UNNAMED = 32;
/** Alternatives that are longer than this get a number. They tend to recur in every way of a rule. */
const LONGEST_UNNUMBERED = 80;
const MOST_OPTIONS = 12;
export const CALLERS = { anyone: 'anyone', 'signed in': 'any user', 'signed out': 'a signed-out caller' } as const;

export interface Phrase {
  readonly text: string;
  readonly demand: Demand;
  /** It describes the caller, and does not follow "if". */
  readonly isWho: boolean;
}

/** Open access is in capitals, if it is confirmed. */
export function wayInWords(way: Way, spelling: Spelling, isConfirmed = false): string {
  const caller = CALLERS[way.caller];
  if (isOpen(way)) return isConfirmed ? caller.toUpperCase() : `${caller}, if validation allows`;
  return sentence(caller, phrasesOf(way, spelling));
}

/** Those that keep strangers out come first. */
export function phrasesOf({ demands }: Way, spelling: Spelling): Phrase[] {
  const telling = demands.filter((demand) => !limitsOnlyValue(demand));
  // That an earlier alternative may fail is worth saying only where the way would otherwise look open.
  const said = telling.some(keepsStrangersOut) ? telling.filter(({ kind }) => kind !== 'survival') : telling;
  const phrases = said.flatMap((demand) => phrasesFor(demand, spelling));
  return phrases.toSorted((a, b) => Number(keepsStrangersOut(b.demand)) - Number(keepsStrangersOut(a.demand)));
}

/** `caller` begins it, unless a phrase says who they are. */
function sentence(caller: string, phrases: readonly Phrase[]): string {
  const barring = phrases.filter(({ demand }) => keepsStrangersOut(demand));
  const head = barring.some(({ isWho }) => isWho) ? [] : [barring.length > 0 ? 'a user' : caller];
  return joinPhrases(head, phrases);
}

export function joinPhrases(head: readonly string[], phrases: readonly Phrase[]): string {
  const texts = (isWho: boolean): string[] =>
    phrases.filter((phrase) => phrase.isWho === isWho).map(({ text }) => text);
  const [who, conditions] = [texts(true).join(' and '), texts(false).join(' and ')];
  return [...head, who.replaceAll(' and naming', ', naming'), conditions && `if ${conditions}`]
    .filter(Boolean)
    .join(', ');
}

function phrasesFor(demand: Demand, spelling: Spelling): Phrase[] {
  if (demand.kind === 'choice') return choicePhrases(demand, spelling);
  if (demand.kind === 'survival')
    return [{ text: `(${spelling.expression(demand.expr)}) does not fail`, demand, isWho: false }];
  const equality = literalEquality(demand);
  return [testPhrase(demand, equality ? printLiteral(equality.value) : '', spelling)];
}

/** `values` is the literal that it compares with, or a list of several. */
function testPhrase(test: Test, values: string, spelling: Spelling): Phrase {
  const fact = factOf(test);
  const who = fact && factInWords(fact, test, values, spelling);
  return { text: who ?? conditionInWords(test, values, spelling), demand: test, isWho: who !== undefined };
}

function choicePhrases(choice: Choice, spelling: Spelling): Phrase[] {
  const [only, another] = choice.options;
  const inPlace = (at: Spelling): Phrase[] =>
    only && !another ? optionPhrases(only, at) : [alternativesPhrase(choice, at)];
  const { call } = choice;
  const { legend, site } = spelling;
  if (!legend) return inPlace(spelling);
  // A name whose arguments cannot be shown says less than a short meaning does.
  const plain = !call || call.args.includes(undefined) ? new Spelling(site) : new Spelling(site).absolute();
  if (joinPhrases([], inPlace(plain)).length <= (call ? LONGEST_UNNAMED : LONGEST_UNNUMBERED)) return inPlace(spelling);
  const text = legend.nameFor(meaningOf(choice, spelling.absolute()), call && spelling.call(call));
  return [{ text, demand: choice, isWho: isAboutCaller(choice) }];
}

/** What all the options share is said once. */
function meaningOf(choice: Choice, spelling: Spelling): string {
  const [first = [], ...others] = choice.options;
  const shared = first.filter(({ id }) => others.every((option) => option.some((demand) => demand.id === id)));
  if (shared.length === 0) return alternativesOf(choice, spelling).join(' or ');
  const options = choice.options.map((option) => option.filter((demand) => !shared.some(({ id }) => id === demand.id)));
  const rest = others.length > 0 ? [alternativesPhrase({ ...choice, options }, spelling)] : [];
  return [...optionPhrases(shared, spelling), ...rest].map(({ text }) => text).join(' and ');
}

function optionPhrases(option: readonly Demand[], spelling: Spelling): Phrase[] {
  const telling = option.filter((demand) => demand.kind !== 'survival' && !limitsOnlyValue(demand));
  return (telling.length > 0 ? telling : option).flatMap((demand) => phrasesFor(demand, spelling));
}

function alternativesPhrase(choice: Choice, spelling: Spelling): Phrase {
  const list = listOfValues(choice, spelling);
  return (
    list ?? { text: `(${alternativesOf(choice, spelling).join(' or ')})`, demand: choice, isWho: isAboutCaller(choice) }
  );
}

function alternativesOf(choice: Choice, spelling: Spelling): string[] {
  const list = listOfValues(choice, spelling);
  if (list) return [list.text];
  const inWords = (option: readonly Demand[]): string => {
    const texts = optionPhrases(option, spelling).map(({ text }) => text);
    return texts.length > 1 && choice.options.length > 1 ? `(${texts.join(' and ')})` : texts.join(' and ');
  };
  return shortened(choice.options.slice(0, MOST_OPTIONS).map(inWords), choice.options.length);
}

/** The first few alternatives, and how many more there are. */
export function shortened(texts: readonly string[], total = texts.length): string[] {
  return [...texts.slice(0, MOST_OPTIONS), ...(total > MOST_OPTIONS ? [`${total - MOST_OPTIONS} more`] : [])];
}

/** For a choice among the values of one thing. */
function listOfValues(choice: Choice, spelling: Spelling): Phrase | undefined {
  const tests = choice.options.flatMap((option) => option.filter(({ kind }) => kind !== 'survival'));
  const [first] = tests;
  const subject = first?.kind === 'test' ? literalEquality(first)?.subject : undefined;
  if (first?.kind !== 'test' || !subject || tests.length !== choice.options.length || tests.length < 2)
    return undefined;
  const values = tests.flatMap((test) => {
    const equality = test.kind === 'test' && test.outcome ? literalEquality(test) : undefined;
    return equality && identityOf(equality.subject) === identityOf(subject) ? [printLiteral(equality.value)] : [];
  });
  if (values.length < tests.length) return undefined;
  return { ...testPhrase(first, shortened(values).join(' or '), spelling), demand: choice };
}

const afterwards = ({ time }: Address): string => (time === 'new' ? ' afterwards' : '');

/** Undefined where the test itself says it best. */
function factInWords(fact: Fact, test: Test, values: string, spelling: Spelling): string | undefined {
  const { outcome } = test;
  const not = outcome ? '' : 'not ';
  switch (fact.kind) {
    case 'key':
      if (!isUid(fact.identity) || !(fact.isWhole || outcome)) return undefined;
      return `${not}${fact.isWhole ? 'user' : 'named within the key'} ${spelling.expression(fact.key)}`;
    case 'named': {
      const { address, identity } = fact;
      if (!isUid(identity)) return undefined;
      const place = spelling.place(address.keys);
      return isOwnWord(address, test)
        ? `${not}naming themselves in ${place}`
        : `${not}named in ${place}${afterwards(address)}`;
    }
    case 'listed':
      return not + listing(fact.address, values === 'true' && outcome ? '' : values, test, spelling);
    case 'entry':
      return (
        fact.other && not + listing(fact.address, `equal to ${spelling.absolute().operand(fact.other)}`, test, spelling)
      );
    case 'claim':
      return fact.value === undefined ? undefined : claimInWords(fact.claim, values, outcome);
    case 'long key':
      return `knowing the long key ${spelling.expression(fact.key)}`;
  }
}

function listing(address: Address, values: string, test: Test, spelling: Spelling): string {
  const { keys } = address;
  const own = keys.findIndex(isCallersKey);
  const [key, ...below] = keys.slice(own);
  const list = { ...address, keys: keys.slice(0, own) };
  const isOwn = isOwnWord(list, test);
  return [
    isOwn ? 'listing themselves' : 'listed',
    spelling.isHere(list) ? ' here' : ` at ${spelling.place(list.keys)}`,
    key && !isUid(key) ? ` under ${spelling.path([key])}` : '',
    below.length > 0 ? ` with \`${spelling.path(below)}\`` : '',
    values && `${below.length > 0 || values.startsWith('equal') ? '' : ' as'} ${values}`,
    isOwn ? '' : afterwards(address),
  ].join('');
}

function claimInWords(claim: Expr, values: string, outcome: boolean): string | undefined {
  if (isUid(claim)) return `${outcome ? '' : 'not '}user ${values}`;
  const path = claimPath(claim);
  if (!path) return undefined;
  const name = path[0] === 'token' && path.length > 1 ? path.slice(1).join('.') : ['auth', ...path].join('.');
  if (values === 'null') return `${outcome ? 'with no' : 'with any'} claim \`${name}\``;
  return `${outcome ? 'with' : 'without'} the claim \`${name}\`${values === 'true' ? '' : ` ${values}`}`;
}

function conditionInWords(test: Test, values: string, spelling: Spelling): string {
  const { expr, outcome } = test;
  if (isUnread(test)) return `${outcome ? '' : 'not '}(${spelling.expression(expr)})`;
  const snapshot = receiverOf(expr, 'exists');
  const address = snapshot && addressOf(snapshot);
  if (address) return `${spelling.place(address.keys)} ${outcome ? 'exists' : 'is missing'}${afterwards(address)}`;
  // The opposite is not "changes", since an object equals nothing.
  const kept = outcome && addressKeptBy(expr);
  if (kept) return `${spelling.place(kept.keys)} is unchanged`;
  const subject = literalEquality(test)?.subject;
  if (subject) return `${spelling.operand(subject)} ${outcome ? '==' : '!='} ${values}`;
  if (outcome) return spelling.expression(expr);
  if (expr.kind !== 'binary') return `not ${spelling.expression(expr)}`;
  return expr.operator === '=='
    ? spelling.expression({ ...expr, operator: '!=' })
    : `not (${spelling.expression(expr)})`;
}

/** Who takes the way, as the subject of a sentence. Undefined if it asks nothing of a user that can be put so. */
export function callerInWords(way: Way, spelling: Spelling, noun: string): string | undefined {
  const who = phrasesOf(way, spelling).filter(({ demand, isWho }) => isWho && demand.kind === 'test' && demand.outcome);
  const texts = who
    .map(({ text }) => text)
    .toSorted((a, b) => Number(b.startsWith('user ')) - Number(a.startsWith('user ')));
  const [first, ...others] = texts;
  if (first === undefined) return undefined;
  return first.startsWith('user ')
    ? [`the ${first}`, others.join(' and ')].join(' ').trim()
    : `${noun} ${texts.join(' and ')}`;
}

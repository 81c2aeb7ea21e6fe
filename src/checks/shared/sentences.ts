// Says who can do what through a way in, and no more widely than is so.

import { isOwnWord, limitsOnlyValue } from '../../access/audience';
import type { Demand } from '../../access/demands';
import { factOf } from '../../access/facts';
import type { Way } from '../../access/model';
import { Spelling } from '../../access/spelling';
import { type Phrase, phrasesOf } from '../../access/words';
import type { Deed } from '../../prove/plot/plot';
import { type Site, showSite } from '../../rules/site';
import { isClosed, someNode } from '../../rules/tree';
import { addressesOf, isClaimedByWriter, isHurdle, namesIn, ownKeyIn } from './callers';
import { isAbsence } from './intent';

/** Conditions that are longer than this are left to the example. */
const LONGEST_CONDITIONS = 160;

export interface Sentence {
  /** Such as "Any signed-in user". */
  readonly who: string;
  /** Empty, or such as ", if `status` == 'open'". */
  readonly when: string;
}

/** The table's words for a caller do not all read well after "user". */
function afterUser(phrase: Phrase): string {
  const { demand, text } = phrase;
  const fact = factOf(demand);
  if (demand.kind !== 'test' || fact?.kind !== 'claim') return text.replace(/^not user /, 'other than ');
  const claims = namesIn(demand.expr);
  if (fact.value === 'anonymous') return `who is ${demand.outcome ? '' : 'not '}anonymous`;
  if (claims.some((name) => name.endsWith('provider')) && demand.outcome && fact.value)
    return `who signed up with '${fact.value}'`;
  if (claims.includes('email_verified') && fact.value === demand.outcome) return 'with a verified address';
  if (claims.includes('email') && fact.value === null && !demand.outcome) return 'with an address';
  return text.replace(/^not user /, 'other than ').replace(/^user /, 'with the uid ');
}

/** The caller picks what they write, and an earlier branch seldom fails. Neither narrows who can do it. */
function narrowsNobody(demand: Demand): boolean {
  if (demand.kind !== 'test') return demand.kind === 'survival';
  return (
    isClaimedByWriter(demand) ||
    (isAbsence(demand) && addressesOf(demand).some((address) => isOwnWord(address, demand)))
  );
}

/** `unsaid` picks demands that the rest of the message explains. */
export function sentenceFor(
  way: Way,
  site: Site,
  deed: Deed,
  unsaid: (demand: Demand) => boolean = () => false,
): Sentence {
  const demands = way.demands.filter((demand) => !unsaid(demand) && !narrowsNobody(demand));
  const isOwnKey = (demand: Demand): boolean => ownKeyIn(demand) !== undefined && factOf(demand)?.kind === 'key';
  const others = demands.filter((demand) => !isOwnKey(demand));
  const phrases = phrasesOf({ ...way, demands: others }, new Spelling(site));
  const isShort = phrases.reduce((length, { text }) => length + text.length, 0) <= LONGEST_CONDITIONS;
  // The model does not count the validation below the place, which may turn some users away.
  const mayTurnAway =
    deed !== 'read' &&
    deed !== 'delete' &&
    someNode(site.node, (node) => node !== site.node && /auth\.token|root.*auth/.test(node.validate?.text ?? ''));
  const isEverybody = isShort && !mayTurnAway && !others.some(isHurdle);
  const subject = {
    anyone: isEverybody ? 'Anyone, signed in or not,' : 'A signed-out caller',
    'signed out': 'A signed-out caller',
    'signed in': isEverybody ? 'Any signed-in user' : 'A user',
  }[way.caller];
  if (!isShort) return { who: subject, when: ', in some cases' };
  const traits = phrases.filter(({ isWho }) => isWho).map(afterUser);
  const told = traits.filter((trait) => trait !== 'with an address' || !traits.includes('with a verified address'));
  const conditions = [
    ...demands.filter(isOwnKey).map((demand) => `${site.path[ownKeyIn(demand) ?? 0]} is their own`),
    ...phrases.filter(({ isWho }) => !isWho).map(({ text }) => text),
  ];
  return {
    who: [subject, told.join(' and ')].join(' ').trim(),
    when: conditions.length > 0 ? `, if ${conditions.join(' and ')}` : '',
  };
}

/** "Any signed-in user can delete any /posts/$id" */
export function canDo(way: Way, site: Site, deed: 'read' | 'delete' | 'overwrite'): string {
  const { who, when } = sentenceFor(way, site, deed);
  const isAny =
    when === '' &&
    deed !== 'overwrite' &&
    !way.demands.some((demand) => limitsOnlyValue(demand) || narrowsNobody(demand));
  const place = showSite(site);
  const isList = site.node.wildcard && !isClosed(site.node);
  const one = isAny && site.path.some((key) => key.startsWith('$')) ? `any ${place}` : place;
  const extent = site.parent
    ? isList
      ? `all of ${place}${deed === 'read' ? '' : ' at once'}`
      : one
    : 'the whole database';
  return `${who} can ${deed} ${extent}${when}`;
}

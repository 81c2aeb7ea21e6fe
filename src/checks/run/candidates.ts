// Gathers the candidates of all queries, and knows which of them hide, or silence, which others.

import { covers } from '../../access/clauses';
import type { Code } from '../../diagnostics/codes';
import { isIgnored } from '../../diagnostics/ignore';
import { fileAndLine } from '../../diagnostics/source';
import { ancestorsOf } from '../../rules/site';
import type { Candidate, Route } from '../check';
import { CHECKS } from '../registry';
import { isHurdle } from '../shared/callers';
import { branchOf, kindOfDeed } from '../shared/holes';
import type { Survey } from '../shared/survey';

export type Coded = Candidate & { readonly code: Code; readonly isSilenced: boolean };

/** Each list has the candidates for one finding, the worst first. A list comes before those that it may hide. */
export async function candidatesIn(survey: Survey, tick: () => void): Promise<Coded[][]> {
  const all: Coded[] = [];
  for (const { code, formerly = [], query } of CHECKS) {
    tick();
    for await (const candidate of query?.(survey) ?? [])
      all.push({
        ...candidate,
        code,
        isSilenced: [code, ...formerly].some((each) => isIgnored({ ...candidate, code: each })),
      });
  }
  const silenced = all.filter(({ isSilenced }) => isSilenced);
  const lists = new Map<string, Coded[]>();
  for (const candidate of all.filter(
    (each) => !each.isSilenced && !silenced.some((other) => accepts(other, each, survey)),
  )) {
    const name = `${candidate.code} ${fileAndLine(candidate.span)} ${candidate.topic}`;
    lists.set(name, [...(lists.get(name) ?? []), candidate]);
  }
  const isAdvice = ({ severity }: Coded): number => Number(severity === 'advice');
  const reach = ([first]: readonly Coded[]): number =>
    first?.route
      ? 6 * first.route.site.path.length + 2 * narrownessOf(first.route) + Number(first.route.isSequel === true)
      : 0;
  return [...lists.values()]
    .map((list) => list.toSorted((a, b) => isAdvice(a) - isAdvice(b) || (b.harm ?? 0) - (a.harm ?? 0)))
    .sort((a, b) => reach(a) - reach(b));
}

function narrownessOf({ way }: Route): number {
  return way.demands.some(isHurdle) ? 2 : Number(way.caller === 'signed in');
}

/** Whether both go through one branch of one rule. */
function sharesBranch(ours: Route, theirs: Route, survey: Survey): boolean {
  const kind = kindOfDeed(ours.deed);
  if (ours.way.grant !== theirs.way.grant || kind !== kindOfDeed(theirs.deed)) return false;
  return branchOf(ours.way, kind, survey).every(({ origin }) => origin.implied || theirs.way.spans.includes(origin));
}

/** Whether mending the first would end the second too. */
export function hides(first: Coded, second: Coded, survey: Survey): boolean {
  const [ours, theirs] = [first.route, second.route];
  if (!ours || !theirs || (first.severity === 'advice' && second.severity !== 'advice')) return false;
  return ours.mends.includes(theirs.deed) && sharesBranch(ours, theirs, survey);
}

/** Whoever silences a hole accepts all that its way allows, there and below. */
function accepts({ route: ours }: Coded, { route: theirs }: Coded, survey: Survey): boolean {
  if (!ours || !theirs || (ours.mends.length === 0 && !ours.isSequel)) return false;
  const isBelow = ancestorsOf(theirs.way.grant).includes(ours.way.grant) && narrownessOf(ours) <= narrownessOf(theirs);
  const isCovered =
    isBelow && kindOfDeed(ours.deed) === kindOfDeed(theirs.deed) && covers(ours.way.demands, theirs.way.demands);
  return isCovered || sharesBranch(ours, theirs, survey);
}

// Runs the queries and the promises. Each candidate is confirmed by an example, and then those that it hides are set aside.

import { covers } from '../../access/clauses';
import { AccessModel } from '../../access/model';
import type { Code } from '../../diagnostics/codes';
import type { Example } from '../../diagnostics/example';
import { isIgnored } from '../../diagnostics/ignore';
import type { Note, Problem } from '../../diagnostics/problem';
import { fileAndLine, type Span } from '../../diagnostics/source';
import type { Prover } from '../../prove/prover';
import { ancestorsOf } from '../../rules/site';
import type { RuleNode } from '../../rules/tree';
import type { Candidate, Route } from '../check';
import { CHECKS } from '../registry';
import { isHurdle } from '../shared/callers';
import { branchOf, kindOfDeed } from '../shared/holes';
import { outcomesOfPromises } from '../shared/promise-outcome';
import { Survey } from '../shared/survey';
import { isOnSameLine } from '../shared/wording';
import { Evidence } from './evidence';

export interface OpenQuestion {
  readonly code: Code;
  readonly span: Span;
}

export interface Review {
  /** One for each place. `arrange` makes findings of them. */
  readonly problems: readonly Problem[];
  readonly undecided: readonly OpenQuestion[];
  /** Whether each promise is proved, by where it is written. */
  readonly promises: ReadonlyMap<string, boolean>;
}

type Coded = Candidate & { readonly code: Code; readonly isSilenced: boolean };

interface Confirmed extends Coded {
  readonly example: Example;
  readonly notes: Note[];
}

/** Of the candidates for one finding, how many the solver is asked about. */
const MOST_SOLVED = 2;

/** No request is taken to come before `now`. */
export async function review(
  rules: RuleNode,
  loadProver: () => Promise<Prover>,
  now: number,
  progress?: (done: number, total: number) => void,
): Promise<Review> {
  const model = new AccessModel(rules);
  const evidence = new Evidence(model, loadProver, now);
  const survey = new Survey(model, (claim) => evidence.isImpossible(claim));
  const promised = new Set(rules.promises?.placed.map(({ span }) => fileAndLine(span))).size;
  const alternatives = await candidatesIn(survey, () => progress?.(0, 1));
  let done = 0;
  const tick = (): void => progress?.(done++, alternatives.length + promised);

  const confirmed: Confirmed[] = [];
  const undecided: OpenQuestion[] = [];
  for (const candidates of alternatives) {
    tick();
    const hiderOf = (candidate: Coded): Confirmed | undefined =>
      confirmed.find((other) => hides(other, candidate, survey));
    const found = await confirm(
      candidates.filter((each) => !hiderOf(each)),
      evidence,
      undecided,
    );
    if (found) confirmed.push(found);
    else noteAtHider(candidates, hiderOf, evidence);
  }
  const problems: Problem[] = confirmed.map(({ plots, route, topic, isSilenced, ...problem }) => problem);

  const promises = new Map<string, boolean>();
  for (const outcome of promised > 0 ? outcomesOfPromises(rules, await loadProver(), now) : []) {
    tick();
    const { kind, span } = outcome;
    promises.set(fileAndLine(span), kind === 'proved');
    if (kind === 'undecided') undecided.push({ code: 'unproved-promise', span });
    if (outcome.kind === 'proved' && outcome.signedOut?.kind === 'undecided')
      undecided.push({ code: 'partial-promise', span });
    for (const { code, ofPromise } of CHECKS) {
      const remark = ofPromise?.(outcome);
      if (remark && (remark.severity === 'error' || !isIgnored({ ...remark, code })))
        problems.push({ ...remark, code });
    }
  }
  return { problems, undecided, promises };
}

/** Each list has the candidates for one finding, the worst first. A list comes before those that it may hide. */
async function candidatesIn(survey: Survey, tick: () => void): Promise<Coded[][]> {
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

async function confirm(
  candidates: readonly Coded[],
  evidence: Evidence,
  undecided: OpenQuestion[],
): Promise<Confirmed | undefined> {
  const withExample = (candidate: Coded, example: Example): Confirmed => ({
    ...candidate,
    example,
    notes: [...(candidate.notes ?? [])],
  });
  for (const candidate of candidates) {
    const example = evidence.plainExample(candidate.plots);
    if (example) return withExample(candidate, example);
  }
  let open: OpenQuestion | undefined;
  const questions = candidates.flatMap((candidate) =>
    candidate.plots.filter((plot) => !plot.isDenied && !evidence.isRuledOut(plot)).map((plot) => ({ candidate, plot })),
  );
  for (const { candidate, plot } of questions.slice(0, MOST_SOLVED)) {
    const answer = await evidence.solvedExample(plot);
    if (answer.kind === 'example') return withExample(candidate, answer.example);
    if (answer.kind === 'undecided') open = { code: candidate.code, span: candidate.span };
  }
  if (open) undecided.push(open);
  return undefined;
}

/** Whether both go through one branch of one rule. */
function sharesBranch(ours: Route, theirs: Route, survey: Survey): boolean {
  const kind = kindOfDeed(ours.deed);
  if (ours.way.grant !== theirs.way.grant || kind !== kindOfDeed(theirs.deed)) return false;
  return branchOf(ours.way, kind, survey).every(({ origin }) => origin.implied || theirs.way.spans.includes(origin));
}

/** Whether mending the first would end the second too. */
function hides(first: Coded, second: Coded, survey: Survey): boolean {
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

/** A hidden candidate that stands on another line is one more place of the finding that hides it. */
function noteAtHider(
  candidates: readonly Coded[],
  hiderOf: (candidate: Coded) => Confirmed | undefined,
  evidence: Evidence,
): void {
  for (const candidate of candidates) {
    const hider = hiderOf(candidate);
    const isShown = hider && [hider, ...hider.notes].some(({ span }) => isOnSameLine(span, candidate.span));
    if (!hider || isShown || !evidence.plainExample(candidate.plots)) continue;
    hider.notes.push({ message: candidate.message, span: candidate.span });
    return;
  }
}

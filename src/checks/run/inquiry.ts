// Runs the queries. Each candidate is confirmed by an example, and then those that it hides are set aside.

import { AccessModel } from '../../access/model';
import type { Code } from '../../diagnostics/codes';
import type { Example } from '../../diagnostics/example';
import type { Note, Problem, Severity } from '../../diagnostics/problem';
import type { Span } from '../../diagnostics/source';
import type { Prover } from '../../prove/prover';
import type { Site } from '../../rules/site';
import type { RuleNode } from '../../rules/tree';
import type { Guard } from '../check';
import { usable } from '../shared/guards';
import { Survey } from '../shared/survey';
import { isOnSameLine } from '../shared/wording';
import { type Coded, candidatesIn, hides } from './candidates';
import { Evidence } from './evidence';

export interface OpenQuestion {
  readonly code: Code;
  readonly span: Span;
  readonly topic?: string | undefined;
  /** What its finding would be. */
  readonly severity: Severity;
}

/** A problem that an example shows, and what may mend it. */
export interface Hole {
  readonly problem: Problem;
  /** With the code and the span, it tells one hole from another. */
  readonly topic: string | undefined;
  /** Where its example ends. */
  readonly site: Site | undefined;
  /** Those for the way that the example takes, the best first. */
  readonly guards: readonly Guard[];
  /** The same for each other way to the hole that an example shows. */
  otherGuards(): (readonly Guard[])[];
  /** And for each way to the holes that this one hides, since closing it may leave those open. */
  hiddenGuards(): (readonly Guard[])[];
}

export interface Inquiry {
  readonly survey: Survey;
  /** No request is taken to come before it. */
  readonly now: number;
  readonly holes: readonly Hole[];
  readonly undecided: readonly OpenQuestion[];
  /** Those for which an allowed request was sought in vain. Stricter rules have none either. */
  readonly unshown: readonly OpenQuestion[];
}

export interface InquirySettings {
  readonly progress?: ((done: number, total: number) => void) | undefined;
  /** Picks the only places whose holes are wanted. */
  readonly isWanted?: (site: Site) => boolean;
  /** Picks candidates that need not be looked at. */
  readonly isSettled?: (candidate: OpenQuestion) => boolean;
}

interface Confirmed extends Coded {
  readonly example: Example;
  readonly notes: Note[];
  readonly others: readonly Coded[];
  readonly hidden: Coded[];
}

/** Of the candidates for one finding, how many the solver is asked about. */
const MOST_SOLVED = 2;

export async function inquire(
  rules: RuleNode,
  loadProver: () => Promise<Prover>,
  now: number,
  { progress, isWanted, isSettled }: InquirySettings = {},
): Promise<Inquiry> {
  const model = new AccessModel(rules);
  const evidence = new Evidence(model, loadProver, now);
  const survey = new Survey(model, (claim) => evidence.isImpossible(claim));
  if (isWanted) survey.focusOn(model.sites.filter(isWanted));
  const alternatives = await candidatesIn(survey, () => progress?.(0, 1));
  const confirmed: Confirmed[] = [];
  const undecided: OpenQuestion[] = [];
  const unshown: OpenQuestion[] = [];
  const hiderOf = (candidate: Coded): Confirmed | undefined =>
    confirmed.find((other) => hides(other, candidate, survey));
  for (const [done, candidates] of alternatives.entries()) {
    progress?.(done, alternatives.length);
    for (const candidate of candidates) hiderOf(candidate)?.hidden.push(candidate);
    const open = candidates.filter((each) => !hiderOf(each) && !isSettled?.(each));
    const found = await confirm(open, evidence, undecided);
    if (found) confirmed.push(found);
    else noteAtHider(candidates, hiderOf, evidence);
    if (
      !found &&
      open.length === candidates.length &&
      open.every(({ plots }) => plots.every(({ isDenied }) => !isDenied))
    )
      unshown.push(...open);
  }
  return { survey, now, holes: confirmed.map((each) => holeOf(each, survey, evidence)), undecided, unshown };
}

function holeOf(
  { plots, route, topic, isSilenced, guards, others, hidden, ...problem }: Confirmed,
  survey: Survey,
  evidence: Evidence,
): Hole {
  const guardsOf = (candidates: readonly Coded[]): Guard[][] =>
    candidates
      .filter(
        (other) => other.severity === problem.severity && other.guards?.length && evidence.plainExample(other.plots),
      )
      .map((other) => usable(other.guards, survey));
  return {
    problem,
    topic,
    site: plots[0]?.site,
    guards: usable(guards, survey),
    otherGuards: () => guardsOf(others),
    hiddenGuards: () => guardsOf(hidden),
  };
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
    others: candidates.filter((other) => other !== candidate),
    hidden: [],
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
    if (answer.kind === 'undecided') open = candidate;
  }
  if (open) undecided.push(open);
  return undefined;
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

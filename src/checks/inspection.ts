// One run of the access checks: what they ask the prover, and what they have found so far.

import type { Code } from '../diagnostics/codes';
import type { Example } from '../diagnostics/example';
import { isIgnored } from '../diagnostics/ignore';
import type { Problem } from '../diagnostics/problem';
import type { Span } from '../diagnostics/source';
import type { Caller } from '../prove/encode/caller';
import type { Spot } from '../prove/encode/spot';
import type { Step } from '../prove/encode/step';
import { replay } from '../prove/examples/replay';
import type { Answer, Prover } from '../prove/prover';
import { Question } from '../prove/question';
import type { Site } from '../rules/site';
import type { RuleNode } from '../rules/tree';
import type { SimulatedResult } from '../simulate/database';

/** Says whether the results of an example's steps show what was asked for. */
export type Shows = (...results: SimulatedResult[]) => boolean;

export interface Found {
  readonly example: Example;
  /** One for each step. */
  readonly results: readonly [SimulatedResult, ...SimulatedResult[]];
}

export interface OpenQuestion {
  readonly code: Code;
  readonly span: Span;
  readonly reason: string;
}

export class Inspection {
  readonly problems: Problem[] = [];
  readonly undecided: OpenQuestion[] = [];
  /** The nodes whose write rule has a finding. Other holes that it causes are not reported again. */
  readonly blamed = new Map<RuleNode, Set<Code>>();
  private readonly reported = new Map<Span, Set<Code>>();

  /** No request comes before `now`. */
  constructor(
    readonly rules: RuleNode,
    readonly prover: Prover,
    readonly now: number,
  ) {}

  question(earliest = this.now): Question {
    return new Question({ shapedBy: this.rules, isWellFormed: true, earliest });
  }

  /** Asks for requests that the rules allow, and that `pose` demands more of. */
  answer(pose: (question: Question) => Shows): Answer {
    return this.prover.answer(() => {
      const question = this.question();
      const shows = pose(question);
      const judge = (example: Example): boolean => {
        const results = replay(this.rules, example);
        return results?.every(({ allowed }) => allowed) === true && shows(...results);
      };
      return { question, judge };
    });
  }

  /** The same, for a check that only wants an example. A question that stays undecided is counted. */
  find(code: Code, span: Span, pose: (question: Question) => Shows): Found | undefined {
    const plainly = (question: Question): Shows => {
      question.keepToPlainKeys();
      return pose(question);
    };
    return this.rulesOut(plainly) ? undefined : this.settle(code, span, this.answer(plainly));
  }

  settle(code: Code, span: Span, answer: Answer): Found | undefined {
    if (answer.kind === 'undecided') this.undecided.push({ code, span, reason: answer.reason });
    if (answer.kind !== 'example') return undefined;
    const [first, ...others] = replay(this.rules, answer.example) ?? [];
    return first && { example: answer.example, results: [first, ...others] };
  }

  /** Whether the demands are proved impossible. It takes one look, so that it is cheap: false means nothing. */
  rulesOut(pose: (question: Question) => void, earliest = this.now): boolean {
    return this.prover.refutesAtOnce(() => {
      const question = this.question(earliest);
      pose(question);
      return question;
    });
  }

  /** `grant` is the node whose write rule is the cause. */
  report(problem: Problem, grant?: RuleNode): void {
    this.reported.set(problem.span, (this.reported.get(problem.span) ?? new Set<Code>()).add(problem.code));
    if (grant && problem.severity !== 'advice')
      this.blamed.set(grant, (this.blamed.get(grant) ?? new Set<Code>()).add(problem.code));
    if (problem.severity === 'error' || !isIgnored(problem)) this.problems.push(problem);
  }

  /** A rule in a type stands at many places, and one finding is enough. */
  hasReported(code: Code, spans: readonly Span[]): boolean {
    return spans.every((span) => this.reported.get(span)?.has(code));
  }

  isBlamed(node: RuleNode | undefined, ...codes: Code[]): boolean {
    return node !== undefined && codes.some((code) => this.blamed.get(node)?.has(code));
  }
}

/** A request at the spot that may do anything to the data. What it rules out, it rules out cheaply. */
export function anyRequest(question: Question, caller: Caller, spot: Spot, kind: 'read' | 'write'): Step {
  return kind === 'read' ? question.read(caller, spot) : question.suppose(caller, question.start, question.store());
}

/** The site, with an unknown key for each wildcard. */
export function spotAt(question: Question, { root, path }: Site): Spot {
  const spot = question.root(root).descend(question.keys(path.map((key) => (key.startsWith('$') ? undefined : key))));
  question.formula.demand(spot.isReached);
  return spot;
}

/** The spot of a site that lies above another, or is the same. */
export function spotAbove(spot: Spot, from: Site, to: Site): Spot {
  return spot.parent && from.parent && from.path.length > to.path.length
    ? spotAbove(spot.parent, from.parent, to)
    : spot;
}

// Proves each `never` promise, or finds a request that breaks it.

import type { Example } from '../../diagnostics/example';
import { fileAndLine, type Span } from '../../diagnostics/source';
import { replay } from '../../prove/examples/replay';
import type { Answer, Doubt, Prover } from '../../prove/prover';
import { Question } from '../../prove/question';
import type { PlacedPromise } from '../../rules/promise';
import type { RuleNode } from '../../rules/tree';
import { mentions } from '../../rules/walk';
import { breachOf } from './promise-breach';
import { type Asked, poseBreach, poseCondition, poseGrant, type Route, routesOf } from './promise-questions';

const ROUNDS_OF_A_FIRST_LOOK = 8;

type Verdict =
  | {
      readonly kind: 'broken';
      readonly promise: PlacedPromise;
      readonly example: Example;
      readonly needsOddNumber: boolean;
    }
  | ({ readonly kind: 'undecided' } & Doubt)
  /** Its condition is never true. */
  | { readonly kind: 'empty' }
  /** `signedOut` is about the signed-out callers for whom its condition fails, if the rules may let one in. */
  | { readonly kind: 'proved'; readonly signedOut: Answer | undefined };

export type PromiseOutcome = Verdict & { readonly span: Span; readonly rules: RuleNode };

/** A promise in a type counts once, and is proved only if it holds at all of its places. */
export function* outcomesOfPromises(rules: RuleNode, prover: Prover, now: number): Iterable<PromiseOutcome> {
  const statements = new Map<string, { span: Span; places: PlacedPromise[] }>();
  for (const promise of rules.promises?.placed ?? []) {
    const { span } = promise;
    const statement = statements.get(fileAndLine(span)) ?? { span, places: [] };
    statement.places.push(promise);
    statements.set(fileAndLine(span), statement);
  }
  const trial = new Trial(rules, prover, now);
  for (const { span, places } of statements.values()) yield { ...trial.verdictOn(places), span, rules };
}

class Trial {
  constructor(
    private readonly rules: RuleNode,
    private readonly prover: Prover,
    private readonly now: number,
  ) {}

  verdictOn(places: readonly PlacedPromise[]): Verdict {
    let doubt: Doubt | undefined;
    for (const promise of places) {
      for (const route of routesOf(promise, this.rules)) {
        const answer = this.ask(promise, route, false);
        // Only if every open question needs an odd number does the promise hold for the others.
        if (answer.kind === 'undecided' && (!doubt || doubt.needsOddNumber)) doubt = answer;
        if (answer.kind !== 'example') continue;
        const withData = promise.access === 'read' ? this.ask(promise, route, true) : answer;
        const { example, needsOddNumber = false } = withData.kind === 'example' ? withData : answer;
        return { kind: 'broken', promise, example, needsOddNumber };
      }
    }
    if (doubt) return { ...doubt, kind: 'undecided' };
    if (places.every((promise) => this.neverApplies(promise))) return { kind: 'empty' };
    return { kind: 'proved', signedOut: this.askOfSignedOut(places) };
  }

  private askOfSignedOut(places: readonly PlacedPromise[]): Answer | undefined {
    let doubt: Answer | undefined;
    for (const promise of places) {
      const condition = promise.conditions.at(-1)?.expression;
      for (const route of condition && mentions(condition, 'auth') ? routesOf(promise, this.rules) : []) {
        const answer = this.ask({ ...promise, whenItFails: true }, route, false);
        if (answer.kind === 'example') return answer;
        if (answer.kind === 'undecided') doubt = answer;
      }
    }
    return doubt;
  }

  private question(): Question {
    return new Question({ shapedBy: this.rules, isWellFormed: true, earliest: this.now });
  }

  private ask(promise: Asked, route: Route, readsData: boolean): Answer {
    const { rules } = this;
    const judge = (example: Example): boolean => {
      const [{ allowed = false, request = undefined } = {}] = replay(rules, example) ?? [];
      if (!allowed || !request || !breachOf(promise, rules, request)) return false;
      return !readsData || request.targets.some((keys) => request.root.descendant(keys).node);
    };
    const isNeverGranted = (): boolean =>
      this.prover.refutes(() => {
        const question = this.question();
        poseGrant(question, promise, route);
        return question;
      }, ROUNDS_OF_A_FIRST_LOOK);
    if (promise.access === 'write' && isNeverGranted()) return { kind: 'none' };
    return this.prover.answer(() => {
      const question = this.question();
      poseBreach(question, promise, route, readsData);
      return { question, judge };
    });
  }

  private neverApplies(promise: PlacedPromise): boolean {
    return this.prover.refutes(() => {
      const question = this.question();
      poseCondition(question, promise);
      return question;
    });
  }
}

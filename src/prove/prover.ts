// Answers a question with an example that the simulator has replayed, or with a proof that there is none.
//
// The formula starts out allowing more than Firebase does. Each model is either written down as an example, or shows
// what the formula left out. That is then added as a fact, so "impossible" is a proof in whichever round it comes.

import type { Example } from '../diagnostics/example';
import { eachNode, type RuleNode } from '../rules/tree';
import { Unsupported } from './encode/expression';
import type { Culprit } from './encode/suspects';
import { buildExample } from './examples/build';
import { hasOddNumber, wishForPlainNumbers } from './examples/plain-numbers';
import { rename } from './examples/rename';
import { replay } from './examples/replay';
import { shrink } from './examples/shrink';
import { isWellFormed } from './examples/well-formed';
import { Dialogue, OutOfSteps, type Solver, SolverError } from './logic/dialogue';
import { WISHES } from './logic/formula';
import type { Model } from './logic/model';
import type { Term } from './logic/terms';
import type { Question } from './question';
import { TextChooser } from './strings/choose';

export type { Solver } from './logic/dialogue';

/** `needsOddNumber`: it is proved that there is no such request where all numbers are whole and below 2^53. */
export type Answer =
  | { readonly kind: 'example'; readonly example: Example; readonly needsOddNumber?: boolean }
  | { readonly kind: 'none' }
  | ({ readonly kind: 'undecided' } & Doubt);

export interface Doubt {
  /** A clause, such as "the solver ran out of steps". */
  readonly reason: string;
  readonly culprit?: Culprit | undefined;
  readonly needsOddNumber?: boolean;
}

/** Replays an example, and says whether it shows what was asked for. */
export type Judge = (example: Example) => boolean;

export interface Posed {
  readonly question: Question;
  readonly judge: Judge;
}

const NONE: Answer = { kind: 'none' };
const MOST_ROUNDS = 60;
const MOST_DEAD_ENDS = 6;

const undecided = (reason: string): Answer & Doubt => ({ kind: 'undecided', reason });
const OUT_OF_STEPS = undecided('the solver ran out of steps');
const NO_EXAMPLE = undecided('no proof was found, and no request that shows it either');

export class Prover {
  /** Large rules ask the same question many times over, with other names. */
  private readonly outlines = new Map<string, Answer>();

  constructor(readonly solver: Solver) {}

  /** `pose` builds the question. Every step of an example is marked as allowed: the asker knows better where one is not. */
  answer(pose: () => Posed): Answer {
    const answer = this.search(pose);
    if (answer.kind === 'none' || (answer.kind === 'example' && !hasOddNumber(answer.example))) return answer;
    // Whole numbers make a question no easier for the solver.
    if (answer.kind === 'undecided' && answer.reason === OUT_OF_STEPS.reason) return answer;
    const needsOddNumber = this.refutes(() => {
      const { question } = pose();
      question.keepToWholeNumbers();
      return question;
    });
    return { ...answer, needsOddNumber };
  }

  /** The same, for an asker who does not care whether an odd number is needed, and may be less patient. */
  search(pose: () => Posed, rounds?: number): Answer {
    return this.converse(pose, (search) => search.run(rounds));
  }

  /** For when only a proof is of use. False means nothing: there may be no such request all the same. */
  refutes(pose: () => Question, rounds?: number): boolean {
    return (
      this.converse(
        () => ({ question: pose(), judge: () => false }),
        (search) => search.refute(rounds),
      ).kind === 'none'
    );
  }

  /** The same, but it gives up at the first model. */
  refutesAtOnce(pose: () => Question): boolean {
    const answer = this.converse(
      () => ({ question: pose(), judge: () => false }),
      (search, { formula }) => {
        const outline = formula.outline();
        const known = this.outlines.get(outline) ?? search.refute(0);
        this.outlines.set(outline, known);
        return known;
      },
    );
    return answer.kind === 'none';
  }

  private converse(pose: () => Posed, work: (search: Search, question: Question) => Answer): Answer {
    let dialogue: Dialogue | undefined;
    let search: Search | undefined;
    const blaming = (answer: Answer): Answer =>
      answer.kind === 'undecided' ? { ...answer, culprit: search?.culprit(answer === OUT_OF_STEPS) } : answer;
    try {
      const { question, judge } = pose();
      if (question.formula.demands.includes(question.formula.false)) return NONE;
      question.describeWrites();
      dialogue = new Dialogue(this.solver, question.formula);
      search = new Search(question, dialogue, judge);
      return blaming(work(search, question));
    } catch (thrown) {
      if (thrown instanceof OutOfSteps) return blaming(OUT_OF_STEPS);
      if (thrown instanceof Unsupported) return undecided(`the prover does not know ${thrown.message}`);
      if (thrown instanceof SolverError) return undecided(`the solver failed: ${thrown.message}`);
      if (thrown instanceof RangeError) return undecided('the rules are too large for the prover');
      throw thrown;
    } finally {
      dialogue?.close();
    }
  }
}

class Search {
  private readonly givenUp = new Set<Term>();
  private found: Example | undefined;
  /** What the last model rested on. */
  private needed: ReadonlySet<Term> = new Set();

  constructor(
    private readonly question: Question,
    private readonly dialogue: Dialogue,
    private readonly judge: Judge,
  ) {}

  culprit(isOutOfSteps: boolean): Culprit | undefined {
    return this.question.make.suspects.likeliest(this.needed, isOutOfSteps);
  }

  run(rounds = MOST_ROUNDS): Answer {
    const { question, dialogue } = this;
    const { formula: f } = question;
    // Most questions end here, before any wish has been sent.
    if (dialogue.check() === 'impossible') return NONE;
    for (let round = 0, deadEnds = 0; round < rounds && deadEnds < MOST_DEAD_ENDS; round++) {
      const end = this.checkWithWishes();
      if (end) return end;
      const model = dialogue.model();
      const wished = f.wishedFor.filter(({ flag }) => !this.givenUp.has(flag)).map(({ condition }) => condition);
      const needed = model.needed([...f.demands, ...wished]);
      if (question.correct(model)) continue;

      const size = f.assertions.length + f.wishedFor.length;
      const example = this.exampleOf(model, needed);
      question.make.numbers.correct(model, needed);
      wishForPlainNumbers(question, model, needed);
      const hasLearnt = f.assertions.length + f.wishedFor.length > size;
      if (this.isShown(example)) {
        // What was learnt may give a plainer example, or show that this one works only by luck.
        this.found = this.polish(example);
        if (!hasLearnt || round >= MOST_ROUNDS / 3) break;
      } else if (!hasLearnt) {
        if (this.found) break;
        deadEnds++;
        this.avoid(model, needed);
      }
    }
    return this.found ? { kind: 'example', example: this.found } : this.refute(rounds / 4);
  }

  private isShown(example: Example): boolean {
    const { isWellFormed: mustBe, shapedBy } = this.question.assumptions;
    return this.judge(example) && (!mustBe || isWellFormed(shapedBy, example, 'structure'));
  }

  /** Gives up wishes until the rest can come true. Undefined once there is a model. */
  private checkWithWishes(): Answer | undefined {
    const { dialogue, givenUp } = this;
    const { wishes } = this.question.formula;
    const rank = (wish: Term): number => WISHES.indexOf(wishes.get(wish) ?? 'buildable');
    for (;;) {
      const standing = [...wishes.keys()].filter((wish) => !givenUp.has(wish));
      const outcome = dialogue.check(standing);
      if (outcome === 'possible') return undefined;
      const conflict = outcome === 'impossible' ? dialogue.conflict(standing) : standing;
      const weakest = Math.min(...conflict.map(rank));
      if (WISHES[weakest] === 'buildable' || conflict.length === 0) {
        if (this.found) return { kind: 'example', example: this.found };
        if (outcome === 'unknown') return OUT_OF_STEPS;
        return conflict.length === 0 ? NONE : this.refute();
      }
      for (const wish of conflict) if (rank(wish) === weakest) givenUp.add(wish);
    }
  }

  /** Looks for a proof alone, with no wishes. */
  refute(rounds = MOST_ROUNDS / 4): Answer {
    const { question, dialogue } = this;
    for (let round = 0; ; round++) {
      const outcome = dialogue.check();
      if (outcome !== 'possible') return outcome === 'impossible' ? NONE : OUT_OF_STEPS;
      if (round >= rounds) break;
      const model = dialogue.model();
      const { assertions, demands } = question.formula;
      const size = assertions.length;
      const needed = model.needed(demands);
      this.needed = needed;
      this.exampleOf(model, needed);
      question.make.numbers.correctRounding(model, needed);
      question.correct(model);
      if (assertions.length === size) break;
    }
    return NO_EXAMPLE;
  }

  private exampleOf(model: Model, needed: ReadonlySet<Term>): Example {
    const { question } = this;
    const named = keysNamedBy(question.assumptions.shapedBy);
    const texts = new TextChooser(question.make, model, needed, (text) => named.has(text));
    texts.chooseNeeded();
    return buildExample(question, model, (term) => texts.text(term));
  }

  /** Asks for a model that differs in some condition that the demands rest on. */
  private avoid(model: Model, needed: ReadonlySet<Term>): void {
    const { formula: f } = this.question;
    const atoms = [...needed].filter(({ sort, name }) => sort === 'Bool' && name !== 'and' && name !== 'not');
    f.wish('buildable', f.any(atoms.map((atom) => (model.holds(atom) ? f.not(atom) : atom))));
  }

  private polish(example: Example): Example {
    const { assumptions, formula } = this.question;
    const rules = assumptions.shapedBy;
    const kept = (['structure', 'content'] as const).filter((part) => isWellFormed(rules, example, part));
    const changes = changesMade(rules, example);
    const shows = (other: Example): boolean =>
      changesMade(rules, other) >= changes &&
      this.judge(other) &&
      kept.every((part) => isWellFormed(rules, other, part));
    const named = keysNamedBy(rules);
    return rename(shrink(example, shows), rules, (text) => named.has(text) || formula.hasText(text), shows);
  }
}

/** How many of its steps write or delete something. Deleting nothing shows little. */
function changesMade(rules: RuleNode, example: Example): number {
  return (replay(rules, example) ?? []).filter(({ request: { root, newRoot, targets } }) =>
    targets.some((keys) => root.descendant(keys).node !== newRoot.descendant(keys).node),
  ).length;
}

const namedKeys = new WeakMap<RuleNode, Set<string>>();

function keysNamedBy(rules: RuleNode): Set<string> {
  const keys = namedKeys.get(rules) ?? new Set<string>();
  if (!namedKeys.has(rules))
    eachNode(rules, ({ children }) => {
      for (const key of children.keys()) keys.add(key);
    });
  namedKeys.set(rules, keys);
  return keys;
}

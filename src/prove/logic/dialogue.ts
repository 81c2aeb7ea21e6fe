// Talks to the solver about one formula, which may grow between checks.

import type { Formula } from './formula';
import { Model, parseReply, type Reply } from './model';
import type { Term } from './terms';

/** Z3, or anything that answers like it. It keeps its state from one script to the next. */
export interface Solver {
  /** Runs SMT-LIB commands, and gives what they print. */
  run(script: string): string;
  /** Forgets everything, an error included. */
  restart(): void;
}

export type Outcome = 'possible' | 'impossible' | 'unknown';

/** In Z3's own steps, so that the same question gets the same answer on any machine. */
const WORK_PER_QUESTION = 5_000_000;
const MOST_TERMS = 300_000;

const PRELUDE = `(set-option :produce-unsat-cores true)
(set-option :rlimit ${WORK_PER_QUESTION})
(set-option :smt.phase_selection 0)
(declare-sort Text 0)
(declare-sort Path 0)`;

const prepared = new WeakSet<Solver>();

export class SolverError extends Error {}

export class OutOfSteps extends Error {}

export class Dialogue {
  private lines: string[] = [];
  private readonly names = new Map<Term, string>();
  private readonly functions = new Set<string>();
  private readonly texts: string[] = [];
  /** The terms whose values make up a model. */
  private readonly asked: Term[] = [];
  private assertionsSent = 0;
  private wishesSent = 0;
  private textsSent = 1;
  private isOpen = false;
  private workAtStart: number | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly formula: Formula,
  ) {}

  /** With wishes, they must come true as well. */
  check(wishes?: readonly Term[]): Outcome {
    const { formula } = this;
    const assert = (term: Term): void => {
      const name = this.name(term);
      this.lines.push(`(assert ${name})`);
    };
    for (const term of formula.assertions.slice(this.assertionsSent)) assert(term);
    this.assertionsSent = formula.assertions.length;
    if (wishes) {
      for (const { flag, condition } of formula.wishedFor.slice(this.wishesSent))
        assert(formula.implies(flag, condition));
      this.wishesSent = formula.wishedFor.length;
    }
    const assumed = (wishes ?? []).map((wish) => this.name(wish));
    if (this.texts.length > this.textsSent) this.lines.push(`(assert (distinct ${this.texts.join(' ')}))`);
    this.textsSent = Math.max(1, this.texts.length);
    const [verdict, info] = this.send(`(check-sat-assuming (${assumed.join(' ')}))\n(get-info :rlimit)`);
    const work = Number(info?.[1]);
    this.workAtStart ??= work;
    if (verdict !== 'unsat' && (work - this.workAtStart > WORK_PER_QUESTION || this.names.size > MOST_TERMS))
      throw new OutOfSteps();
    return verdict === 'sat' ? 'possible' : verdict === 'unsat' ? 'impossible' : 'unknown';
  }

  /** After `impossible`: wishes that cannot all come true. With none, the formula itself is impossible. */
  conflict(wishes: readonly Term[]): Term[] {
    const [core] = this.send('(get-unsat-core)');
    if (typeof core !== 'object') throw new SolverError('it named no conflict');
    return wishes.filter((wish) => core.includes(wish.name));
  }

  /** After `possible`. */
  model(): Model {
    const [pairs = []] =
      this.asked.length > 0 ? this.send(`(get-value (${this.asked.map((term) => this.name(term)).join(' ')}))`) : [];
    return new Model(new Map(this.asked.map((term, position) => [term, pairs[position]?.[1] ?? ''])));
  }

  close(): void {
    if (this.isOpen && prepared.has(this.solver)) this.solver.run('(pop)');
  }

  private send(command: string): Reply[] {
    const opening = this.isOpen ? '' : `${prepared.has(this.solver) ? '' : PRELUDE}\n(push)\n`;
    const script = `${opening}${this.lines.join('\n')}\n${command}`;
    prepared.add(this.solver);
    this.isOpen = true;
    this.lines = [];
    const reply = this.solver.run(script);
    if (!reply.includes('(error')) return parseReply(reply);
    // Part of the formula may be missing, so nothing that it said can be trusted.
    prepared.delete(this.solver);
    this.solver.restart();
    if (/resource limit|canceled/.test(reply)) throw new OutOfSteps();
    throw new SolverError(/\(error "([^"]*)/.exec(reply)?.[1] ?? reply);
  }

  /** Declares the term and its parts, innermost first. Long chains of conditions would overflow a recursive walk. */
  private name(whole: Term): string {
    const pending = [whole];
    for (let term = pending.at(-1); term; term = pending.at(-1)) {
      const missing = this.names.has(term) ? [] : term.args.filter((part) => !this.names.has(part));
      if (missing.length > 0) for (const part of missing) pending.push(part);
      else if (pending.pop() && !this.names.has(term)) this.names.set(term, this.declare(term));
    }
    return this.names.get(whole) ?? '';
  }

  private declare(term: Term): string {
    const { name, sort, form, args } = term;
    const isText = form === 'constant' && sort === 'Text';
    if (isText) this.texts.push(name);
    if ((form === 'unknown' || isText) && !this.functions.has(name)) {
      this.functions.add(name);
      this.lines.push(`(declare-fun ${name} (${args.map((part) => part.sort).join(' ')}) ${sort})`);
    }
    if (isInModel(term)) this.asked.push(term);
    if (args.length === 0) return name;
    if (name === 'not') return `(not ${args.map((part) => this.names.get(part))})`;
    this.lines.push(
      `(define-fun t${term.id} () ${sort} (${name} ${args.map((part) => this.names.get(part)).join(' ')}))`,
    );
    return `t${term.id}`;
  }
}

/** The model works the others out for itself. */
function isInModel({ sort, form, name, args }: Term): boolean {
  if (form !== 'built-in') return form === 'unknown' ? sort !== 'Path' : sort === 'Text';
  return name === '=' ? args[0]?.sort === 'Real' || args[0]?.sort === 'Path' : !['and', 'not', 'ite'].includes(name);
}

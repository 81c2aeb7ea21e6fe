// Turns one rule into its alternatives. A request passes the rule just if it meets one of them.

import {
  binary,
  type Conditional,
  conditional,
  type Expr,
  type Logical,
  literal,
  type Origin,
} from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import { NULL } from '../rules/value-type';
import { mentions, someWithin } from '../rules/walk';
import { allOf, anyOf, asOne, type Clause } from './clauses';
import { literalEquality, type RuleAt, type Survival, survivalOf, testOf } from './demands';
import { identityOf, outcomesOf, type Situation } from './situation';

/** Leaving the later ones out only lets the model allow more. */
const MOST_SURVIVALS = 3;
/** Alternatives may repeat parts of a condition. Where they grow this much, in characters, it stays one test. */
const MOST_GROWTH = { factor: 32, beyond: 20_000 };

export class NormalForm {
  /** With `keepsCalls`, a call of the author's function stays one demand, which has its name. */
  constructor(
    private readonly rule: RuleAt,
    private readonly situation: Situation,
    private readonly keepsCalls: boolean,
  ) {}

  /** The ways in which the condition, spelt by `atRoot`, has the outcome. */
  clausesOf(expr: Expr, outcome: boolean): readonly Clause[] {
    const expanded = this.expand(expr, outcome);
    const clauses = hasExploded(expanded, expr)
      ? this.ofTest(this.situation.specialise(expr), outcome, expr.origin)
      : expanded;
    const { call } = expr.origin;
    if (!this.keepsCalls) return clauses;
    // What is left of a test of the caller once they are signed out no longer deserves its name.
    if (call && outcome && (this.situation.isSignedIn || !mentions(expr, 'auth'))) return asOne(clauses, call);
    return isListOfValues(clauses) ? asOne(clauses) : clauses;
  }

  /** The same, for a part of a conjunction. Only alternatives about the caller are worth multiplying out. */
  factorOf(expr: Expr, outcome: boolean): readonly Clause[] {
    const clauses = this.clausesOf(expr, outcome);
    return clauses.length > 1 && !mentions(expr, 'auth') ? asOne(clauses) : clauses;
  }

  private expand(expr: Expr, outcome: boolean): readonly Clause[] {
    if (expr.kind === 'unary') return this.clausesOf(expr.operand, !outcome);
    if (expr.kind === 'logical')
      return outcome === (expr.operator === '&&') ? this.ofAll(expr, outcome) : this.ofFirst(expr, outcome);
    if (isPlainConditional(expr)) {
      const side = (test: boolean, branch: Expr): readonly Clause[] =>
        allOf([this.factorOf(expr.test, test), this.factorOf(branch, outcome)]);
      return anyOf([...side(true, expr.whenTrue), ...side(false, expr.whenFalse)]);
    }
    const { origin } = expr;
    const rest = this.situation.specialise(expr);
    if (rest.kind === 'invalid') return [];
    if (rest.kind === 'literal') return rest.value === outcome ? [{ demands: [], spans: [origin] }] : [];
    if (rest.kind === 'unary' || rest.kind === 'logical' || isPlainConditional(rest)) return this.expand(rest, outcome);
    const branched = mentions(rest, 'auth') && withBranchOutside(rest, origin);
    return branched ? this.expand(branched, outcome) : this.ofTest(rest, outcome, origin);
  }

  private ofTest(expr: Expr, outcome: boolean, origin: Origin): readonly Clause[] {
    const test = testOf(expr, outcome, this.rule, origin);
    const [sides = []] = test.outcome ? comparedSides(test.expr) : [];
    const [left, right] = sides;
    const own = { demands: [test], spans: [origin] };
    if (!left || !right) return [own];
    // Values of different types are never equal, though working them out may fail.
    if ((left.type & right.type) === 0) return [];
    if (!(left.type & right.type & NULL) || right.kind === 'literal' || !mentions(expr, 'auth')) return [own];
    // Null equals null, so a caller with no such entry or claim passes too.
    const areMissing = [left, right].map((side) =>
      this.expand(binary('==', side, literal(null, origin), origin), true),
    );
    return [own, ...allOf(areMissing)];
  }

  private ofAll({ operands }: Logical, outcome: boolean): readonly Clause[] {
    const factors: (readonly Clause[])[] = [];
    for (const operand of operands) {
      const factor = this.factorOf(operand, outcome);
      if (factor.length === 0) return [];
      factors.push(factor);
    }
    return allOf(factors);
  }

  /** One operand decides, but only if the chain gets as far as that. */
  private ofFirst({ operands }: Logical, outcome: boolean): readonly Clause[] {
    const clauses: Clause[] = [];
    const survivals: Survival[] = [];
    for (const operand of operands) {
      for (const { demands, spans } of this.clausesOf(operand, outcome))
        clauses.push({ demands: [...demands, ...survivals], spans });
      const rest = this.situation.specialise(operand);
      const outcomes = outcomesOf(rest);
      if (!outcomes.includes(!outcome)) break;
      if (outcomes.includes('fails') && survivals.length < MOST_SURVIVALS)
        survivals.push(survivalOf(rest, outcome, this.rule));
    }
    return anyOf(clauses);
  }
}

/** Whether the alternatives only give one thing a choice of literals. */
function isListOfValues(clauses: readonly Clause[]): boolean {
  const subjects = clauses.map(({ demands }) => {
    const [test, ...others] = demands.filter(({ kind }) => kind !== 'survival');
    const subject = test?.kind === 'test' && test.outcome && others.length === 0 && literalEquality(test)?.subject;
    return subject ? identityOf(subject) : undefined;
  });
  return subjects.length > 1 && subjects.every((subject) => subject !== undefined && subject === subjects[0]);
}

/** Its test is expanded twice, so one with another in its test stays whole. */
function isPlainConditional(expr: Expr): expr is Conditional {
  return expr.kind === 'conditional' && !someWithin(expr.test, ({ kind }) => kind === 'conditional');
}

/** `(c ? a : b) == x` as `c ? a == x : b == x`. Bolt's `??` gives this form, and its default may let strangers in. */
function withBranchOutside(test: Expr, origin: Origin): Conditional | undefined {
  if (test.kind !== 'binary') return undefined;
  const { operator, left, right } = test;
  const side = [left, right].find(isPlainConditional);
  const taking = (branch: Expr): Expr =>
    side === left ? binary(operator, branch, right, origin) : binary(operator, left, branch, origin);
  return side && conditional(side.test, taking(side.whenTrue), taking(side.whenFalse), origin);
}

function hasExploded(clauses: readonly Clause[], expr: Expr): boolean {
  let size = 0;
  for (const { demands } of clauses) for (const { id } of demands) size += id.length;
  return size > MOST_GROWTH.beyond && size > MOST_GROWTH.factor * identityOf(expr).length;
}

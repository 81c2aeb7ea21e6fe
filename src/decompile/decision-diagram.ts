// Compares two conditions as ordered decision diagrams. Each test inside them is an unknown that is true, is false,
// or fails, and a failure denies. Conditions that allow in the same cases become the very same node.

import { type Expr, join } from '../rules/expression';
import { mayFail } from '../rules/outcomes';
import { printExpression } from '../rules/print-expression';
import { isOrderingInequality } from '../rules/recognise';
import { negate } from '../rules/simplify';
import { chainOf } from '../rules/walk';

interface Decision {
  readonly id: number;
  /** Unknowns with a higher rank are asked first. */
  readonly rank: number;
  readonly branches?: readonly [yes: Decision, no: Decision];
}

const DENY: Decision = { id: 0, rank: -1 };
const ALLOW: Decision = { id: 1, rank: -1 };
const MOST_STEPS = 1_000_000;

/** False also where the conditions are too large to compare. */
export function allowAlike(first: Expr, second: Expr): boolean {
  const diagram = new Diagram();
  try {
    return diagram.decide(sorted(first), ALLOW, DENY) === diagram.decide(sorted(second), ALLOW, DENY);
  } catch (thrown) {
    if (thrown instanceof RangeError) return false;
    throw thrown;
  }
}

/** A rule's conditions must all be true, in whatever order. Diagrams are quickest to build in one order. */
function sorted(rule: Expr): Expr {
  const byText = new Map(chainOf('&&', rule).map((condition) => [printExpression(condition), condition]));
  return join(
    '&&',
    [...byText.keys()].sort().flatMap((text) => byText.get(text) ?? []),
    rule.origin,
  );
}

class Diagram {
  private readonly ranks = new Map<string, number>();
  private readonly nodes = new Map<string, Decision>();
  private readonly choices = new Map<string, Decision>();

  /** Goes on to `yes` where the condition is true, and to `no` where it is false. */
  decide(expr: Expr, yes: Decision, no: Decision): Decision {
    if (expr.kind === 'literal' && typeof expr.value === 'boolean') return expr.value ? yes : no;
    if (expr.kind === 'unary' && expr.operator === '!') return this.decide(expr.operand, no, yes);
    if (expr.kind === 'conditional')
      return this.decide(expr.test, this.decide(expr.whenTrue, yes, no), this.decide(expr.whenFalse, yes, no));
    if (expr.kind === 'logical') {
      return expr.operator === '&&'
        ? expr.operands.reduceRight((next, operand) => this.decide(operand, next, no), yes)
        : expr.operands.reduceRight((next, operand) => this.decide(operand, yes, next), no);
    }
    if (expr.kind === 'binary' && ['!=', '>=', '<='].includes(expr.operator) && !isOrderingInequality(expr)) {
      const opposite = negate(expr);
      if (opposite.kind === 'binary') return this.decide(opposite, no, yes);
    }
    const text = printExpression(expr);
    const outcome = this.choose(this.rankOf(`is ${text}`), yes, no);
    return mayFail(expr) ? this.choose(this.rankOf(`fails ${text}`), DENY, outcome) : outcome;
  }

  private rankOf(unknown: string): number {
    const rank = this.ranks.get(unknown) ?? this.ranks.size;
    this.ranks.set(unknown, rank);
    return rank;
  }

  /** Asks the unknown of this rank, at its place in the order. */
  private choose(rank: number, yes: Decision, no: Decision): Decision {
    if (yes === no) return yes;
    const top = Math.max(rank, yes.rank, no.rank);
    const given = (node: Decision, branch: 0 | 1): Decision => (node.rank === top && node.branches?.[branch]) || node;
    if (top === rank) return this.node(rank, given(yes, 0), given(no, 1));
    const key = `${rank} ${yes.id} ${no.id}`;
    const known = this.choices.get(key);
    if (known) return known;
    if (this.choices.size > MOST_STEPS) throw new RangeError('The diagram is too large.');
    const made = this.node(
      top,
      this.choose(rank, given(yes, 0), given(no, 0)),
      this.choose(rank, given(yes, 1), given(no, 1)),
    );
    this.choices.set(key, made);
    return made;
  }

  private node(rank: number, yes: Decision, no: Decision): Decision {
    if (yes === no) return yes;
    const key = `${rank} ${yes.id} ${no.id}`;
    const node = this.nodes.get(key) ?? { id: this.nodes.size + 2, rank, branches: [yes, no] };
    this.nodes.set(key, node);
    return node;
  }
}

import { type Expr, logical } from '../rules/expression';
import { negate, simplify } from '../rules/simplify';

/** One way for a rule to pass. */
export interface Clause {
  /** All of these are true. None has `&&`, `||` or `?:` at its top. */
  readonly atoms: readonly Expr[];
  /** These ran first and were false. Had one failed, the rule would have denied. */
  readonly passedOver: readonly Expr[];
}

const MOST_CLAUSES = 128;

export function clausesOf(rule: Expr): readonly Clause[] | undefined {
  return expand(simplify(rule));
}

function expand(expr: Expr): readonly Clause[] | undefined {
  if (expr.kind === 'literal') return expr.value === true ? [{ atoms: [], passedOver: [] }] : [];
  if (expr.kind === 'conditional') {
    const { test, whenTrue, whenFalse, origin } = expr;
    return expand(
      logical(
        '||',
        [logical('&&', [test, whenTrue], origin), logical('&&', [negate(test), whenFalse], origin)],
        origin,
      ),
    );
  }
  if (expr.kind !== 'logical') return [{ atoms: [expr], passedOver: [] }];
  let clauses: Clause[] = expr.operator === '&&' ? [{ atoms: [], passedOver: [] }] : [];
  for (const [position, operand] of expr.operands.entries()) {
    const own = expand(operand);
    if (!own) return undefined;
    if (expr.operator === '&&') clauses = clauses.flatMap((first) => own.map((second) => both(first, second)));
    else
      clauses.push(...own.map((clause) => both({ atoms: [], passedOver: expr.operands.slice(0, position) }, clause)));
    if (clauses.length > MOST_CLAUSES) return undefined;
  }
  return clauses;
}

function both(first: Clause, second: Clause): Clause {
  return { atoms: [...first.atoms, ...second.atoms], passedOver: [...first.passedOver, ...second.passedOver] };
}

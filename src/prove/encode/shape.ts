// What validation says about data that is already stored.

import { chainOf, type Expr, isVariable, join, literal, someWithin, unary } from '../../rules/expression';
import type { RuleNode } from '../../rules/tree';

export interface StoredShape {
  /** The kinds, required children and literals that it demands. The checks take these for granted. */
  readonly structure: Expr;
  /** All that it demands of the value alone. An example should keep to these. */
  readonly content: Expr;
}

const known = new WeakMap<RuleNode, StoredShape>();

/** Both conditions speak of the data as `newData`. */
export function storedShape(node: RuleNode): StoredShape | undefined {
  const rule = node.validate?.expression;
  if (!rule) return undefined;
  const shape = known.get(node) ?? {
    // A server may well store a field that `false` keeps clients from writing.
    structure: rule.kind === 'literal' ? literal(true, rule.origin) : weakened(rule, isStructure, true),
    content: join('&&', chainOf('&&', rule).filter(isOfValueAlone), rule.origin),
  };
  known.set(node, shape);
  return shape;
}

/** A condition that holds whenever `expr` is `outcome`, made only of the tests that `keeps` accepts. */
function weakened(expr: Expr, keeps: (test: Expr) => boolean, outcome: boolean): Expr {
  const { origin } = expr;
  if (expr.kind === 'unary') return weakened(expr.operand, keeps, !outcome);
  if (expr.kind === 'logical') {
    const parts = expr.operands.map((operand) => weakened(operand, keeps, outcome));
    return join((expr.operator === '&&') === outcome ? '&&' : '||', parts, origin);
  }
  if (expr.kind === 'conditional') {
    const side = (test: boolean, part: Expr): Expr =>
      join('&&', [weakened(expr.test, keeps, test), weakened(part, keeps, outcome)], origin);
    return join('||', [side(true, expr.whenTrue), side(false, expr.whenFalse)], origin);
  }
  if (!keeps(expr)) return literal(true, origin);
  return outcome ? expr : unary('!', expr, origin);
}

function isAtOrBelow(snapshot: Expr): boolean {
  if (snapshot.kind !== 'call') return isVariable(snapshot, 'newData');
  return snapshot.method === 'child' && snapshot.args[0]?.kind === 'literal' && isAtOrBelow(snapshot.object);
}

function isStructure(test: Expr): boolean {
  if (test.kind === 'literal') return true;
  if (test.kind === 'call')
    return isAtOrBelow(test.object) && test.args.every((arg) => !someWithin(arg, ({ kind }) => kind === 'variable'));
  if (test.kind !== 'binary' || (test.operator !== '==' && test.operator !== '!=')) return false;
  const [value, other] = test.left.kind === 'literal' ? [test.right, test.left] : [test.left, test.right];
  return other.kind === 'literal' && value.kind === 'call' && value.method === 'val' && isAtOrBelow(value.object);
}

function isOfValueAlone(test: Expr): boolean {
  return !someWithin(test, (part) =>
    part.kind === 'variable'
      ? part.name !== 'newData' && !part.name.startsWith('$')
      : part.kind === 'call' && part.method === 'parent',
  );
}

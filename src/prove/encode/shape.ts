// What validation says about data that is already stored.
//
// It says little. Servers bypass rules, and validation is how people keep clients from writing what only a server may.

import { type Expr, isLiteral, isVariable, join, literal } from '../../rules/expression';
import { simplify } from '../../rules/simplify';
import type { RuleNode } from '../../rules/tree';
import { chainOf, someWithin } from '../../rules/walk';

export interface StoredShape {
  /** The kinds and required children that it demands, and the literals of a declared type. `check` assumes these. */
  readonly structure: Expr;
  /** All that it demands of the value alone. An example should keep to these. */
  readonly content: Expr;
}

const known = new WeakMap<RuleNode, StoredShape>();

/** Both conditions speak of the data as `newData`. */
export function storedShape(node: RuleNode): StoredShape | undefined {
  const rule = node.validate;
  if (!rule) return undefined;
  const { expression, written } = rule;
  // Simplifying would drop the member of a union that says `false`, and blur what a type implies with what was written.
  const shape = known.get(node) ?? {
    structure: someWithin(written, ({ origin }) => origin.omitsMember === true)
      ? literal(true, written.origin)
      : unlessImpossible(simplify(structureOf(written))),
    content: join('&&', chainOf('&&', expression).filter(isOfValueAlone), expression.origin),
  };
  known.set(node, shape);
  return shape;
}

/** A server may well store a key that a closed type keeps clients from writing. */
function unlessImpossible(structure: Expr): Expr {
  return isLiteral(structure, false) ? literal(true, structure.origin) : structure;
}

/** A condition that holds whenever `expr` does, made only of tests of structure. Nothing under a `!` counts. */
function structureOf(expr: Expr): Expr {
  const { origin } = expr;
  if (expr.kind === 'logical') return join(expr.operator, expr.operands.map(structureOf), origin);
  if (expr.kind !== 'conditional') return isStructure(expr) ? expr : literal(true, origin);
  const whenTrue = join('&&', [expr.test, expr.whenTrue].map(structureOf), origin);
  return join('||', [whenTrue, structureOf(expr.whenFalse)], origin);
}

function isAtOrBelow(snapshot: Expr): boolean {
  if (snapshot.kind !== 'call') return isVariable(snapshot, 'newData');
  return snapshot.method === 'child' && snapshot.args[0]?.kind === 'literal' && isAtOrBelow(snapshot.object);
}

function isStructure(test: Expr): boolean {
  if (test.kind === 'call')
    return isAtOrBelow(test.object) && test.args.every((arg) => !someWithin(arg, ({ kind }) => kind === 'variable'));
  // Anything else counts only where a type implies it: the `false` of `Null`, or the value of a literal type.
  if (!test.origin.implied) return false;
  if (test.kind !== 'binary') return test.kind === 'literal';
  const { operator, left, right } = test;
  return operator === '==' && right.kind === 'literal' && left.kind === 'call' && isAtOrBelow(left.object);
}

function isOfValueAlone(test: Expr): boolean {
  return !someWithin(test, (part) =>
    part.kind === 'variable'
      ? part.name !== 'newData' && !part.name.startsWith('$')
      : part.kind === 'call' && part.method === 'parent',
  );
}

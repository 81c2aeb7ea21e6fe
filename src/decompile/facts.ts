// Reads out of a `.validate` rule what a Bolt type can say.

import { chainOf, type Expr, isLiteral, isVariable, stringOf } from '../rules/expression';
import { keyFlaw } from '../rules/keys';
import { isClosed, type RuleNode } from '../rules/tree';
import type { TypeExpression } from '../syntax/tree';
import * as build from './nodes';

/** What a node's validation says that a Bolt type can say too. */
export interface Facts {
  /** Such as `String` or `'a' | 'b'`. */
  readonly scalar: TypeExpression | undefined;
  readonly isObject: boolean;
  readonly required: readonly string[];
  /** The wildcard does nothing but deny other keys. */
  readonly isSealed: boolean;
  /** The conditions that are left for `validate()`. */
  readonly others: readonly Expr[];
}

const SCALARS: ReadonlyMap<string, string> = new Map([
  ['isString', 'String'],
  ['isNumber', 'Number'],
  ['isBoolean', 'Boolean'],
]);

function methodOnValue(expr: Expr): string | undefined {
  return expr.kind === 'call' && isVariable(expr.object, 'newData') ? expr.method : undefined;
}

function scalarType(condition: Expr): TypeExpression | undefined {
  const tests = chainOf('||', condition);
  const members = tests.flatMap((test): TypeExpression[] => {
    if (test.kind !== 'binary' || test.operator !== '==' || methodOnValue(test.left) !== 'val') {
      const name = SCALARS.get(methodOnValue(test) ?? '');
      return name ? [build.namedType(name)] : [];
    }
    const { right } = test;
    return right.kind === 'literal' && right.value !== null && right.value !== Infinity
      ? [build.literalType(right.value)]
      : [];
  });
  return members.length === tests.length ? build.union(members) : undefined;
}

/** The keys of a `hasChildren` that can all become required properties. */
function requiredKeys(condition: Expr, node: RuleNode): string[] | undefined {
  if (condition.kind !== 'call' || methodOnValue(condition) !== 'hasChildren') return undefined;
  const [names] = condition.args;
  if (names?.kind !== 'list') return [];
  const keys = names.items.map((name) => stringOf(name) ?? '');
  // A property would take its key away from the wildcard.
  const canDeclare = (key: string): boolean => !keyFlaw(key) && (node.children.has(key) || !node.wildcard);
  return keys.length > 0 && keys.every(canDeclare) ? keys : undefined;
}

export function factsOf(node: RuleNode): Facts {
  const conditions = (node.validate ? chainOf('&&', node.validate.expression) : []).filter(
    (condition) => !isLiteral(condition, true),
  );
  const scalarTest = conditions.find(scalarType);
  const objectTests = scalarTest ? [] : conditions.filter((condition) => requiredKeys(condition, node));
  const rest = node.wildcard?.node;
  const onlyDenies =
    rest && !rest.read && !rest.write && !rest.wildcard && rest.children.size === 0 && rest.indexes.length === 0;
  return {
    scalar: scalarTest && scalarType(scalarTest),
    isObject: objectTests.length > 0,
    required: [...new Set(objectTests.flatMap((condition) => requiredKeys(condition, node) ?? []))],
    isSealed: !scalarTest && node.children.size > 0 && isClosed(node) && Boolean(onlyDenies),
    others: conditions.filter((condition) => condition !== scalarTest && !objectTests.includes(condition)),
  };
}

export function isRecord({ isSealed, required }: Facts): boolean {
  return isSealed || required.length > 0;
}

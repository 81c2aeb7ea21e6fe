// Drops the tests that do nothing, and gives one spelling to those that a type can say.

import { binary, call, type Expr, isVariable, join, list, literal, variable } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { isConnective } from '../rules/recognise';
import { simplify } from '../rules/simplify';
import type { RuleKind } from '../rules/tree';
import { chainOf, mapParts } from '../rules/walk';

/** A rule that allows in just the same cases. */
export function tidy(kind: RuleKind, rule: Expr): Expr {
  const simple = simplify(rule);
  if (kind !== 'validate') return simple;
  const conditions = chainOf('&&', simplify(withValuePresent(simple)))
    .map(withInclusiveLength)
    .map(withRequiredField)
    .map(withListedWords);
  const texts = new Set(conditions.map((condition) => printExpression(condition)));
  const isImplied = (condition: Expr): boolean =>
    IMPLIED_BY.get(printExpression(condition))?.some((text) => texts.has(text)) ?? false;
  const kinds = conditions.map(kindOfLiterals);
  return join(
    '&&',
    conditions.filter((condition) => !isImplied(condition) && !kinds.includes(printExpression(condition))),
    rule.origin,
  );
}

const IMPLIED_BY: ReadonlyMap<string, readonly string[]> = new Map([
  ['newData.val().length >= 0', ['newData.isString()']],
  ['newData.isNumber()', ['newData.val() == now', 'now == newData.val()']],
]);

const KIND_TESTS: ReadonlyMap<string, string> = new Map([
  ['string', 'newData.isString()'],
  ['number', 'newData.isNumber()'],
  ['boolean', 'newData.isBoolean()'],
]);

/** For a condition that allows only some literals of one kind, the test of that kind. */
function kindOfLiterals(condition: Expr): string | undefined {
  const [kind, another] = new Set(
    chainOf('||', condition).map((test) => {
      if (test.kind !== 'binary' || test.operator !== '==') return 'other';
      const [subject, value] = test.left.kind === 'literal' ? [test.right, test.left] : [test.left, test.right];
      return value.kind === 'literal' && printExpression(subject) === 'newData.val()' ? typeof value.value : 'other';
    }),
  );
  return kind && !another ? KIND_TESTS.get(kind) : undefined;
}

/** The field of a condition such as `newData.child('name').isString()`, which it also shows to be present. */
export function typedField(condition: Expr): string | undefined {
  return /^newData\.child\('([\w-]+)'\)\.is(?:String|Number|Boolean)\(\)$/.exec(printExpression(condition))?.[1];
}

/** Firebase does not validate a value that is absent. */
function withValuePresent(expr: Expr): Expr {
  const { origin } = expr;
  if (isConnective(expr)) return mapParts(expr, withValuePresent);
  return expr.kind === 'call' && expr.method === 'exists' && isVariable(expr.object, 'newData')
    ? literal(true, origin)
    : expr;
}

const PRESENCE = /^newData\.(?:hasChild\('([\w-]+)'\)|child\('([\w-]+)'\)\.(?:exists\(\)|val\(\) != null))$/;

/** Each way to demand a field becomes `hasChildren`. */
function withRequiredField(condition: Expr): Expr {
  const [, direct, key = direct] = PRESENCE.exec(printExpression(condition)) ?? [];
  const { origin } = condition;
  if (key === undefined) return condition;
  return call(variable('newData', origin), 'hasChildren', origin, [list([literal(key, origin)], origin)]);
}

/** `/^(a|b)$/` is a choice of two strings. It fails where the choice is false, and a whole condition denies either way. */
function withListedWords(condition: Expr): Expr {
  const words = /^newData\.val\(\)\.matches\(\/\^\(([\w-]+(?:\|[\w-]+)+)\)\$\/\)$/.exec(
    printExpression(condition),
  )?.[1];
  if (words === undefined || condition.kind !== 'call') return condition;
  const { object, origin } = condition;
  const tests = [...new Set(words.split('|'))].map((word) => binary('==', object, literal(word, origin), origin));
  return join('||', tests, origin);
}

/** A length is whole, so `< 20` is `<= 19`. */
function withInclusiveLength(expr: Expr): Expr {
  if (expr.kind !== 'binary' || (expr.operator !== '<' && expr.operator !== '>')) return expr;
  const { operator, left, right, origin } = expr;
  if (right.kind !== 'literal' || typeof right.value !== 'number' || !Number.isSafeInteger(right.value)) return expr;
  if (printExpression(left) !== 'newData.val().length') return expr;
  return binary(`${operator}=`, left, literal(right.value + (operator === '<' ? -1 : 1), right.origin), origin);
}

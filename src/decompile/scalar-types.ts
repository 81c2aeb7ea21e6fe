// Finds the type of a plain value among the conditions of a `.validate` rule.

import { binary, call, conditional, type Expr, isVariable, variable } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { chainOf } from '../rules/walk';
import type { TypeExpression } from '../syntax/tree';
import { allowAlike } from './decision-diagram';
import * as build from './nodes';
import { normalForm } from './normal-form';

export interface Scalar {
  readonly type: TypeExpression;
  /** The conditions that the type says. */
  readonly says: readonly Expr[];
}

const SCALARS: ReadonlyMap<string, string> = new Map([
  ['isString', 'String'],
  ['isNumber', 'Number'],
  ['isBoolean', 'Boolean'],
]);

export function methodOnValue(expr: Expr): string | undefined {
  return expr.kind === 'call' && isVariable(expr.object, 'newData') ? expr.method : undefined;
}

export function scalarIn(conditions: readonly Expr[], usesStandard: boolean): Scalar | undefined {
  const found = conditions.flatMap((condition) => {
    const type = unionType(condition);
    return type ? [{ type, says: [condition] }] : [];
  });
  return (usesStandard ? standardType(conditions) : undefined) ?? found[0];
}

function unionType(condition: Expr): TypeExpression | undefined {
  const tests = chainOf('||', condition);
  const members = tests.flatMap((test): TypeExpression[] => {
    if (test.kind !== 'binary' || test.operator !== '==') {
      const name = SCALARS.get(methodOnValue(test) ?? '');
      return name ? [build.namedType(name)] : [];
    }
    const [subject, value] = test.left.kind === 'literal' ? [test.right, test.left] : [test.left, test.right];
    return methodOnValue(subject) === 'val' &&
      value.kind === 'literal' &&
      value.value !== null &&
      value.value !== Infinity
      ? [build.literalType(value.value)]
      : [];
  });
  return members.length === tests.length ? build.union(members) : undefined;
}

function standardType(conditions: readonly Expr[]): Scalar | undefined {
  const spelt = (...texts: string[]): Expr | undefined =>
    conditions.find((condition) => texts.includes(printExpression(condition)));
  const scalar = (name: string, says: readonly (Expr | undefined)[], bounds: readonly number[] = []): Scalar => ({
    type: build.namedType(name, bounds.map(build.literalType)),
    says: says.flatMap((condition) => condition ?? []),
  });
  const isNow = spelt('newData.val() == now', 'now == newData.val()');
  if (isNow) return scalar('CurrentTimestamp', [isNow]);
  const isString = spelt('newData.isString()');
  const isNumber = spelt('newData.isNumber()');
  const subject = isString ? 'newData.val().length' : 'newData.val()';
  const [least, most] = ['>=', '<='].map((operator) => boundIn(conditions, subject, operator));
  if (isString)
    return most && scalar('Text', [isString, least?.condition, most.condition], [least?.value ?? 0, most.value]);
  if (!isNumber) return undefined;
  if (least && most) return scalar('Between', [isNumber, least.condition, most.condition], [least.value, most.value]);
  const isWhole = spelt('newData.val() % 1 == 0');
  if (isWhole) return scalar('Integer', [isNumber, isWhole]);
  const isInitial = conditions.find(isInitialTime);
  return isInitial && scalar('InitialTimestamp', [isNumber, isInitial]);
}

function boundIn(
  conditions: readonly Expr[],
  subject: string,
  operator: string,
): { condition: Expr; value: number } | undefined {
  for (const condition of conditions) {
    if (condition.kind !== 'binary' || condition.operator !== operator || printExpression(condition.left) !== subject)
      continue;
    const { right } = condition;
    if (right.kind === 'literal' && typeof right.value === 'number' && Number.isFinite(right.value))
      return { condition, value: right.value };
  }
  return undefined;
}

function isInitialTime(condition: Expr): boolean {
  const { origin } = condition;
  const of = (snapshot: string, method: string): Expr => call(variable(snapshot, origin), method, origin);
  const time = conditional(of('data', 'exists'), of('data', 'val'), variable('now', origin), origin);
  const initial = binary('==', of('newData', 'val'), time, origin);
  return allowAlike(normalForm(condition, new Map()), normalForm(initial, new Map()));
}

const NAMES_BY_MEANING: ReadonlyMap<string, string> = new Map([
  ['this==auth.uid', 'CurrentUserId'],
  ['auth.uid==this', 'CurrentUserId'],
  ['isCurrentUser(this)', 'CurrentUserId'],
  ['this>=0', 'NonNegative*'],
  ['this>0', 'Positive*'],
  ['this<=now', 'PastTimestamp'],
  ['this.length>=1', 'NonEmpty*'],
  ['prior(this)==null||this==prior(this)', 'Fixed*'],
  ['prior(this)==null||prior(this)==this', 'Fixed*'],
]);

/** A name for a type that narrows `base` by a well-known condition. */
export function nameByMeaning(base: TypeExpression, condition: string): string | undefined {
  const noun = base.kind === 'named-type' && base.name.name !== 'Any' ? base.name.name : 'Value';
  return NAMES_BY_MEANING.get(condition)?.replace('*', noun);
}

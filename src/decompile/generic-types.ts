// Types that differ only in their bounds become one generic type, such as `IntegerBetween<1, 99>`.

import type { Expression, Statement, TypeExpression } from '../syntax/tree';
import * as build from './nodes';
import { compact, isName } from './rewrite';

export interface Generic {
  readonly name: string;
  readonly args: readonly TypeExpression[];
  readonly declare: (name: string) => Statement;
}

/** The generic type that says `base` with this condition, if there is one. */
export function genericFor(base: TypeExpression | undefined, condition: Expression): Generic | undefined {
  if (base?.kind !== 'named-type') return undefined;
  const generic = (
    name: string,
    args: readonly TypeExpression[],
    parameters: readonly string[],
    extended: TypeExpression,
    body: Expression,
  ): Generic => ({
    name,
    args,
    declare: (chosen) => ({
      ...build.type(chosen, [extended], [build.method('validate', body)]),
      parameters: parameters.map(build.name),
    }),
  });
  if (base.name.name === 'Between' && compact(condition) === 'this%1==0') {
    const bounds = ['Least', 'Most'];
    const between = build.namedType(
      'Between',
      bounds.map((bound) => build.namedType(bound)),
    );
    return generic('IntegerBetween', base.args, bounds, between, condition);
  }
  if (base.name.name !== 'Number' || condition.kind !== 'binary' || !isName(condition.left, 'this')) return undefined;
  const { operator, left, right } = condition;
  const name = BOUNDS.get(operator);
  // Zero has names of its own, such as `PositiveNumber`.
  if (!name || right.kind !== 'literal' || typeof right.value !== 'number' || right.value === 0) return undefined;
  return generic(
    name,
    [build.literalType(right.value)],
    ['Limit'],
    base,
    build.binary(operator, left, build.name('Limit')),
  );
}

const BOUNDS: ReadonlyMap<string, string> = new Map([
  ['>=', 'AtLeast'],
  ['<=', 'AtMost'],
  ['>', 'Above'],
  ['<', 'Below'],
]);

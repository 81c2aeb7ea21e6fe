// The two sides of `==` or `!=` must have a value in common.
// Firebase converts nothing, so otherwise the types alone settle the comparison.

import type { Reference, Route } from '../bind/bound';
import { quote, textOf } from '../diagnostics/source';
import { closest } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import type { Place } from '../resolve/place';
import { Kind } from '../resolve/shape';
import { type Binary, binary, type Expr, type Literal } from '../rules/expression';
import { printExpression, printLiteral } from '../rules/print-expression';
import { isOrderingInequality } from '../rules/recognise';
import type { Check, TypeFault } from './check';
import { describe, type Facts, factsOf, isBareCondition } from './shared/declared';

const code = 'never-equal';
const summary = 'The two sides have no value in common, so `==` is never true and `!=` always is.';

export const neverEqual: Check = {
  code,
  summary,
  typed: (expr) =>
    expr.kind === 'binary' && (expr.operator === '==' || expr.operator === '!=') && !isBareCondition(expr)
      ? unlikeSides(expr)
      : undefined,
};

/** After `!=`, the emulator takes the path for a plain string, which no ordering equals. Production's verdict is not known. */
export const orderingInequality: Check = {
  code,
  summary,
  inRule(expr) {
    if (expr.kind !== 'binary' || !isOrderingInequality(expr)) return undefined;
    const { left, right, origin } = expr;
    return {
      severity: 'advice',
      span: origin,
      message: `${quote(origin)} may be true of every query: Firebase seems to read an ordering only after \`==\`.`,
      help: `Write \`!(${printExpression(binary('==', left, right, origin))})\`.`,
    };
  },
};

function unlikeSides(expr: Binary): TypeFault | undefined {
  const [value, other] = expr.left.kind === 'literal' ? [expr.right, expr.left] : [expr.left, expr.right];
  const ours = factsOf(value);
  if (ours.kinds === Kind.any) return undefined;
  const theirs = factsOf(other);
  const stored = ours.stored ?? theirs.stored;
  // Objects have a check of their own.
  if (!stored || ours.kinds === Kind.object || theirs.kinds === Kind.object) return undefined;
  if (ours.kinds & theirs.kinds) return other.kind === 'literal' ? strayLiteral(expr, value, ours, other) : undefined;
  const isNumberAndText = (ours.kinds | theirs.kinds) === (Kind.string | Kind.number);
  return {
    span: expr.origin,
    stored,
    excusedBy: 'any test here',
    message: `${quote(expr.origin)} compares ${describe(ours)} with ${describe(theirs)}, which are never equal.`,
    help: isNumberAndText
      ? 'Compare two numbers, or turn the number into a string with `+ ""`.'
      : 'Compare values of one type. To test that a value exists, write `!= null`.',
  };
}

function strayLiteral({ operator, origin }: Binary, value: Expr, facts: Facts, given: Literal): TypeFault | undefined {
  const { literals, stored } = facts;
  if (!literals || given.value === null || literals.includes(given.value)) return undefined;
  const show = (item: Literal['value']): string =>
    typeof item === 'string' ? JSON.stringify(item) : printLiteral(item);
  const texts = literals.filter((item) => typeof item === 'string');
  const meant = typeof given.value === 'string' ? closest(given.value, texts) : undefined;
  const isInList = 'operator' in origin && origin.operator === 'in';
  return {
    span: origin,
    stored,
    excusedBy: isInList && !meant ? 'any test here' : 'the same test',
    mayBeMeant: !meant && stored !== undefined && mayOutstepType(stored, operator),
    message: `${quote(value.origin)} is never \`${show(given.value)}\`: its type does not have that value.`,
    help: meant
      ? `Did you mean \`${show(meant)}\`?`
      : `It can be ${codeSeries(literals.slice(0, 20).map(show), 'or')}.`,
    ...(meant && /^["']/.test(textOf(given.origin)) && { replacement: show(meant), replaces: given.origin }),
  };
}

/** A type may limit only clients, while a server writes other values. Stored data may also be older than its type. */
function mayOutstepType({ time, route, target }: Reference, operator: Binary['operator']): boolean {
  return isOwn(route) ? time === 'old' || operator === '!=' : hasWriters(target?.place);
}

function hasWriters(place: Place | undefined): boolean {
  return place !== undefined && (place.hasWrite || hasWriters(place.parent));
}

function isOwn(route: Route): boolean {
  return route.step === 'child' ? isOwn(route.from) : route.step === 'here';
}

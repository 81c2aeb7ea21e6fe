// The two sides of `==` or `!=` must have a value in common.
// Firebase converts nothing, so otherwise the types alone settle the comparison.

import type { Reference, Route } from '../bind/bound';
import { quote, textOf } from '../diagnostics/source';
import { closest } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import type { Place } from '../resolve/place';
import { Kind } from '../resolve/shape';
import type { Binary, Expr, Literal } from '../rules/expression';
import { printLiteral } from '../rules/print-expression';
import { describe, type Facts, factsOf } from './facts';
import type { Finding } from './finding';

export function neverEqual(expr: Binary): Finding | undefined {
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
    code: 'never-equal',
    span: expr.origin,
    stored,
    excusedBy: 'any test here',
    message: `${quote(expr.origin)} compares ${describe(ours)} with ${describe(theirs)}, which are never equal.`,
    help: isNumberAndText
      ? 'Compare two numbers, or turn the number into a string with `+ ""`.'
      : 'Compare values of one type. To test that a value exists, write `!= null`.',
  };
}

function strayLiteral({ operator, origin }: Binary, value: Expr, facts: Facts, given: Literal): Finding | undefined {
  const { literals, stored } = facts;
  if (!literals || given.value === null || literals.includes(given.value)) return undefined;
  const show = (item: Literal['value']): string =>
    typeof item === 'string' ? JSON.stringify(item) : printLiteral(item);
  const texts = literals.filter((item) => typeof item === 'string');
  const meant = typeof given.value === 'string' ? closest(given.value, texts) : undefined;
  const isInList = 'operator' in origin && origin.operator === 'in';
  return {
    code: 'never-equal',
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

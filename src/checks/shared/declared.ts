// What the declared types say that a bound expression can be, when it is not null.

import { isReference, type Reference, type Route, type Target } from '../../bind/bound';
import { quote, sameSpan, textOf } from '../../diagnostics/source';
import { series } from '../../diagnostics/wording';
import { Kind, type Shape } from '../../resolve/shape';
import { type Binary, type Expr, isLiteral, stringOf } from '../../rules/expression';
import { isUid } from '../../rules/recognise';
import { BOOLEAN, NUMBER, STRING } from '../../rules/value-type';
import { someWithin } from '../../rules/walk';
import type { TypeFault } from '../check';

export interface Facts {
  readonly kinds: number;
  readonly literals?: Shape['literals'];
  /** The data that it is the value of. */
  readonly stored?: Reference;
}

const UNKNOWN: Facts = { kinds: Kind.any };

export function factsOf(expr: Expr): Facts {
  if (expr.kind === 'call' && expr.method === 'val' && isReference(expr.object)) return factsAt(expr.object);
  if (expr.type === STRING || isUid(expr)) return { kinds: Kind.string };
  if (expr.type === NUMBER) return { kinds: Kind.number };
  if (expr.type === BOOLEAN) return { kinds: Kind.boolean };
  if (expr.kind !== 'binary') return UNKNOWN;
  const left = factsOf(expr.left);
  return left.kinds === Kind.number && factsOf(expr.right).kinds === Kind.number ? { kinds: Kind.number } : UNKNOWN;
}

/** Only the types of the place count. A union's member says nothing about what was there before, or is beside it. */
export function factsAt(stored: Reference, target: Target | undefined = stored.target): Facts {
  let kinds: number = Kind.any;
  let literals: Shape['literals'];
  for (const { shape } of target?.place?.layers ?? []) {
    if (shape.isPartial) return UNKNOWN;
    kinds &= shape.kinds;
    literals ??= shape.literals;
  }
  return kinds === 0 || mayStray(target) || mayBePath(stored.route) ? UNKNOWN : { kinds, literals, stored };
}

/** A computed key might pick a named child instead of the wildcard. */
function mayStray(target: Target | undefined): boolean {
  if (!target?.parent) return false;
  const { key, parent } = target;
  return key === '.priority' || (typeof key === 'object' && parent.place?.hasChildren()) || mayStray(parent);
}

/** A key that is built with slashes leads further down than its target says. */
function mayBePath(route: Route): boolean {
  if (!('from' in route)) return false;
  const isBuilt = route.step === 'child' && route.key.kind !== 'literal';
  return (isBuilt && someWithin(route.key, (part) => stringOf(part)?.includes('/') ?? false)) || mayBePath(route.from);
}

const NOUNS = [
  [Kind.string, 'a String'],
  [Kind.number, 'a Number'],
  [Kind.boolean, 'a Boolean'],
  [Kind.object, 'an object'],
] as const;

export function describe({ kinds }: Facts): string {
  return series(
    NOUNS.filter(([kind]) => kinds & kind).map(([, noun]) => noun),
    'or',
  );
}

/** Whether the compiler added this `== true`. */
export function isBareCondition({ operator, right, origin }: Binary): boolean {
  return operator === '==' && isLiteral(right, true) && sameSpan(right.origin, origin);
}

/** For stored data that stands as a condition, is no Boolean, and has kinds that `isWanted` picks. */
export function falseCondition(expr: Expr, isWanted: (kinds: number) => boolean): TypeFault | undefined {
  const facts = expr.kind === 'binary' && isBareCondition(expr) ? factsOf(expr.left) : undefined;
  if (!facts?.stored || facts.kinds & Kind.boolean || !isWanted(facts.kinds)) return undefined;
  const { origin } = expr;
  const text = textOf(origin).length > 40 ? '...' : textOf(origin);
  return {
    span: origin,
    stored: facts.stored,
    message: `${quote(origin)} is ${describe(facts)}, so as a condition it is always false, and with \`!\` always true.`,
    help: `Only \`true\` counts as true. Write \`${text} != null\` to test that it exists, or \`== null\` that it does not.`,
  };
}

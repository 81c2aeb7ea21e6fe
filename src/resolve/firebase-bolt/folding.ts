// firebase-bolt folds a rule only if it is constant at a glance, but then without regard for failures. That shows in
// two places: in a union, where a failing member would deny the others, and in which empty nodes it drops.
// The same decisions need the same idea of "at a glance".

import { RULE_KINDS } from '../../rules/tree';
import type { Expression } from '../../syntax/tree';
import { withoutParentheses } from '../../syntax/walk';
import { mapKeys, someShape } from '../rewrite';
import { mapTerms, type Shape, shapeOf } from '../shape';
import { PRESENT, type Term, TRUE } from '../term';

type Part = Term | Expression;
type Verdict = boolean | undefined;

function flatten(part: Part, operator: '&&' | '||'): Part[] {
  if (part.kind === 'written' && part.guard)
    return operator === '&&' ? [PRESENT, ...flatten(part.method.body, operator)] : [part];
  if (part.kind === 'written') return flatten(part.method.body, operator);
  if (part.kind === 'group') return flatten(withoutParentheses(part), operator);
  if (part.kind === 'logical')
    return part.operator === operator ? part.operands.flatMap((inner) => flatten(inner, operator)) : [part];
  if (part.kind === 'check') return [];
  if ((part.kind !== 'all' && part.kind !== 'any') || part.scope?.to === 'answer') return [part];
  const isChain = part.kind === (operator === '&&' ? 'all' : 'any') || part.terms.length === 1;
  return isChain ? part.terms.flatMap((inner) => flatten(inner, operator)) : [part];
}

function verdictOf(part: Part): Verdict {
  if (part.kind === 'true' || part.kind === 'false') return part.kind === 'true';
  if (part.kind === 'literal') return typeof part.value === 'boolean' ? part.value : undefined;
  return part.kind === 'any'
    ? combine(
        part.terms.map((term) => plainVerdict([term])),
        true,
      )
    : undefined;
}

function combine(verdicts: readonly Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes(decisive)) return decisive;
  return verdicts.includes(undefined) ? undefined : !decisive;
}

const conjuncts = (terms: readonly Term[]): Part[] => terms.flatMap((term) => flatten(term, '&&'));

/** What all of the terms come to, if that can be seen at a glance. */
export function plainVerdict(terms: readonly Term[]): Verdict {
  return combine(conjuncts(terms).map(verdictOf), false);
}

function isOrTrue(terms: readonly Term[]): boolean {
  const [only, another] = conjuncts(terms).filter((part) => verdictOf(part) !== true);
  return only !== undefined && !another && flatten(only, '||').some((part) => verdictOf(part) === true);
}

/** In a member of a union, firebase-bolt takes a rule `x || true` for `true`, at any depth. */
export function asUnionMember(shape: Shape): Shape {
  if (!someShape(shape, (inner) => RULE_KINDS.some((kind) => isOrTrue(inner[kind])))) return shape;
  return shapeOf(
    mapTerms((kind) => (isOrTrue(shape[kind]) ? [TRUE] : shape[kind])),
    mapKeys(shape, asUnionMember),
  );
}

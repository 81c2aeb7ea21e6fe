import { isCompound, type Term } from '../resolve/term';
import type { Expression } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';

// firebase-bolt drops a rule only if it is constant at a glance, and then drops the empty nodes above it.
// That hands their keys to a wildcard, so the same decisions need the same idea of "at a glance".

type Verdict = boolean | undefined;

function combine(verdicts: readonly Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes(decisive)) return decisive;
  return verdicts.includes(undefined) ? undefined : !decisive;
}

function ofExpression(written: Expression): Verdict {
  const node = withoutParentheses(written);
  if (node.kind === 'logical' && node.operator === '&&') return combine(node.operands.map(ofExpression), false);
  return node.kind === 'literal' && typeof node.value === 'boolean' ? node.value : undefined;
}

function ofTerm(term: Term): Verdict {
  if (isCompound(term)) return term.kind === 'not' ? undefined : combine(term.terms.map(ofTerm), term.kind === 'any');
  if (term.kind === 'written') return ofExpression(term.method.body);
  return term.kind === 'true' || term.kind === 'false' ? term.kind === 'true' : undefined;
}

export function isPlainConstant(terms: readonly Term[]): boolean {
  return combine(terms.map(ofTerm), false) !== undefined;
}

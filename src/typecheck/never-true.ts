// Stored data that stands as a condition must be able to be a Boolean.
// It is compared with `true`, so anything else is false when it exists, and its negation lets everybody in.

import { quote, sameSpan, textOf } from '../diagnostics/source';
import { Kind } from '../resolve/shape';
import type { Binary } from '../rules/expression';
import { isLiteral } from '../rules/expression';
import { describe, factsOf } from './facts';
import type { Finding } from './finding';

/** Whether the compiler added this `== true`. */
export function isBareCondition({ right, origin }: Binary): boolean {
  return sameSpan(right.origin, origin) && isLiteral(right, true);
}

export function neverTrue({ left, origin }: Binary): Finding | undefined {
  const facts = factsOf(left);
  if (!facts.stored || facts.kinds & Kind.boolean) return undefined;
  const text = textOf(origin).length > 40 ? '...' : textOf(origin);
  return {
    code: facts.kinds === Kind.object ? 'object-equality' : 'never-true',
    span: origin,
    stored: facts.stored,
    message: `${quote(origin)} is ${describe(facts)}, so as a condition it is always false, and with \`!\` always true.`,
    help: `Only \`true\` counts as true. Write \`${text} != null\` to test that it exists, or \`== null\` that it does not.`,
  };
}

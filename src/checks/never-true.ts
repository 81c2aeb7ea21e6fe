// Stored data that stands as a condition must be able to be a Boolean.
// It is compared with `true`, so anything else is false when it exists, and its negation lets everybody in.

import { Kind } from '../resolve/shape';
import type { Check } from './check';
import { falseCondition } from './shared/declared';

export const neverTrue: Check = {
  code: 'never-true',
  summary: 'Stored data stands as a condition, but its type is never a Boolean.',
  typed: (expr) => falseCondition(expr, (kinds) => kinds !== Kind.object),
};

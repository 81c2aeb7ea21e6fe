// `root.admins[auth.uid] != true` reads as "not an admin", but says nothing of a caller who has no uid.

import type { Check } from './check';

export const partialPromise: Check = {
  code: 'partial-promise',
  summary: 'A promise holds, but its condition fails for a signed-out caller, and the rules let such a caller in.',
  ofPromise(outcome) {
    if (outcome.kind !== 'proved' || outcome.signedOut?.kind !== 'example') return undefined;
    const { example } = outcome.signedOut;
    const access = example.steps[0]?.operation === 'read' ? 'read' : 'write';
    return {
      severity: 'warning',
      span: outcome.span,
      message: `This promise says nothing about signed-out callers, for whom its condition fails, and one can ${access} here.`,
      help: 'Start the condition with `auth == null ||` to cover them, or with `auth != null &&` to leave them out.',
      example,
    };
  },
};

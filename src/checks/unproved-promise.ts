// A promise that the prover cannot decide must not pass for proved.

import { quote } from '../diagnostics/source';
import type { Check } from './check';

export const unprovedPromise: Check = {
  code: 'unproved-promise',
  summary: 'A promise is undecided: there is no proof, and no request that breaks it.',
  ofPromise(outcome) {
    if (outcome.kind !== 'undecided') return undefined;
    const { span, reason, culprit, needsOddNumber } = outcome;
    const cause = culprit ? `${quote(culprit.span)} ${culprit.trouble}. ` : '';
    const holds = needsOddNumber ? ' It is proved where all numbers are whole and below 2^53.' : '';
    return {
      severity: 'warning',
      span,
      message: `This promise is undecided: ${reason}.${holds}`,
      notes: culprit ? [{ message: 'the prover may be stuck on this', span: culprit.span }] : [],
      help: `${cause}Do not rely on the promise. Split it into simpler ones, or cover it with tests.`,
    };
  },
};

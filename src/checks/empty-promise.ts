// A promise whose condition is never true is easily proved, and says nothing.

import type { Check } from './check';

export const emptyPromise: Check = {
  code: 'empty-promise',
  summary: 'The condition of a promise can never be true, so the promise forbids nothing.',
  ofPromise: ({ kind, span }) =>
    kind === 'empty'
      ? {
          severity: 'warning',
          span,
          message: 'The condition of this promise can never be true, so it forbids nothing.',
          help: 'The condition describes the requests that must be denied, as in `never read() { auth == null }`.',
        }
      : undefined,
};

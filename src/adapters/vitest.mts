// Jest's matchers, with their types for Vitest.

import 'vitest';
import type { RulesMatchers } from './matchers.js';

export { matchers, toAllowRead, toAllowUpdate, toAllowWrite, toBeAllowed } from './matchers.js';

declare module 'vitest' {
  interface Assertion<T> extends RulesMatchers<T> {}
}

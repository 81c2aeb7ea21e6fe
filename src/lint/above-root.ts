// `parent()` must not be called on the root.
// That fails, which denies the whole rule. Bolt is told so while it is bound, and JSON rules here.

import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { eachWithin } from '../rules/walk';
import { addressOf } from './address';
import type { Subject } from './subject';

export function aboveRoot({ site, rule }: Subject): Fault[] {
  const faults: Fault[] = [];
  eachWithin(rule.written, (expr) => {
    if (expr.kind !== 'call' || expr.method !== 'parent' || addressOf(expr.object, site)?.steps.length !== 0) return;
    faults.push({
      code: 'always-fails',
      span: expr.origin,
      message: `${quote(expr.origin)} steps above the root, which always fails.`,
      help: 'A failure denies the whole rule. Remove a `parent()`, or start from `root`.',
    });
  });
  return faults;
}

// Works out the body of an `index()`, and checks that Firebase accepts each name in it.

import { quote } from '../diagnostics/source';
import { stringOf } from '../rules/expression';
import { INDEX_RULES, indexFlaw } from '../rules/keys';
import type { FunctionDeclaration } from '../syntax/tree';
import { bindPlain } from './convert';
import { type Binder, fail, frameOf, type Subject } from './frame';

/** The names that an `index()` lists. */
export function bindIndex(method: FunctionDeclaration, subject: Subject, binder: Binder): string[] {
  const frame = frameOf(subject, binder);
  binder.used.add(method);
  const value = bindPlain(method.body, frame, 'old');
  const names: string[] = [];
  for (const item of value.kind === 'list' ? value.items : [value]) {
    if (item.kind === 'invalid') continue;
    const name = stringOf(item);
    const flaw = name === undefined ? 'is not a fixed string' : indexFlaw(name);
    const span = item.origin;
    if (flaw)
      fail({ code: 'invalid-index', span, message: `The index ${quote(span)} ${flaw}.`, help: INDEX_RULES }, frame);
    else if (name !== undefined) names.push(name);
  }
  return names;
}

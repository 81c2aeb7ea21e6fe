import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { stringOf } from '../rules/expression';
import { INDEX_RULES, indexFlaw } from '../rules/keys';
import type { FunctionDeclaration } from '../syntax/tree';
import type { Expander } from './expander';
import { type Context, frameOf } from './value';

/** The names that an `index()` lists, and what is wrong with the others. */
export function expandIndex(
  method: FunctionDeclaration,
  context: Context,
  expander: Expander,
): { names: string[]; faults: readonly Fault[] } {
  const { emitter } = expander;
  const frame = frameOf(context);
  expander.expanded.add(method);
  const value = expander.value(method.body, frame, 'old');
  const names: string[] = [];
  for (const item of value.kind === 'list' ? value.items : [value]) {
    if (item.kind === 'invalid') continue;
    const name = stringOf(item);
    const flaw = name === undefined ? 'is not a fixed string' : indexFlaw(name);
    if (flaw)
      emitter.fail(
        {
          code: 'invalid-index',
          span: item.origin,
          message: `The index ${quote(item.origin)} ${flaw}.`,
          help: INDEX_RULES,
        },
        frame,
      );
    else if (name !== undefined) names.push(name);
  }
  return { names, faults: emitter.takeFaults() };
}

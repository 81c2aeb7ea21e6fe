// A function is copied to where it is called. This leaves its name on the copy, for reports in the author's words.

import type { Time } from '../rules/address';
import { type Expr, relocate } from '../rules/expression';
import { printLiteral } from '../rules/print-expression';
import { isConnective } from '../rules/recognise';
import { mapParts } from '../rules/walk';
import type { Expression } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import { isCapture } from './bound';
import type { Frame } from './frame';

/** `expr` is what `written` was bound to. */
export function withCallNoted(expr: Expr, written: Expression, frame: Frame, time: Time): Expr {
  const { binder } = frame;
  const node = binder.notesCalls ? withoutParentheses(written) : undefined;
  if (node?.kind !== 'call' || node.callee.kind !== 'name') return expr;
  const { name } = node.callee;
  if (binder.definitions.values.get(name)?.kind !== 'function') return expr;
  const args = node.args.map((arg) => {
    const value = arg.kind === 'name' || arg.kind === 'literal' ? binder.bind(arg, frame, time) : undefined;
    if (value && isCapture(value)) return value.keyDepth - 1;
    return value?.kind === 'literal' ? printLiteral(value.value) : undefined;
  });
  return relocate(withOwnOrigins(expr), { ...expr.origin, call: { span: node, name, args } });
}

/** The checks tell conditions apart by their origins, so two calls of one function must not share them. */
function withOwnOrigins(expr: Expr): Expr {
  return relocate(isConnective(expr) ? mapParts(expr, withOwnOrigins) : expr, { ...expr.origin });
}

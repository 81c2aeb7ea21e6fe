// Constants, and the constant lists that `in` and loops need.

import { quote, type Span } from '../diagnostics/source';
import { type Expr, type Invalid, invalid, variable } from '../rules/expression';
import { simplify } from '../rules/simplify';
import { spellWith } from '../rules/walk';
import type { ConstantDeclaration } from '../syntax/tree';
import { bindPlain, hasInvalid } from './convert';
import { type Frame, fail, isCallable, timesEntered, type Value } from './frame';

function isConstant(expr: Expr): boolean {
  return expr.kind === 'literal' || expr.kind === 'pattern' || (expr.kind === 'list' && expr.items.every(isConstant));
}

export function constantValue(declaration: ConstantDeclaration, span: Span, outer: Frame): Expr {
  const { binder } = outer;
  const { constants } = binder;
  const known = constants.get(declaration);
  if (known) return known;
  const { name } = declaration.name;
  if (timesEntered(declaration, outer) > 0) {
    return fail(
      {
        code: 'recursion',
        span,
        message: `\`${name}\` is defined by itself.`,
        help: 'Give it a value that does not depend on it.',
      },
      outer,
    );
  }
  binder.used.add(declaration);
  const subject = { ...outer.subject, isKey: false, placedAt: undefined };
  const frame: Frame = {
    binder,
    subject,
    parameters: undefined,
    self: undefined,
    home: undefined,
    use: { declaration, span, outer: outer.use },
  };
  const written = bindPlain(declaration.value, frame, 'old');
  binder.budget.spend(written.size, span);
  // Stored data may still drop out, as in `false && root.x`, and how it is spelt makes no difference to that.
  const value = simplify(
    spellWith(written, (part) =>
      part.kind === 'variable' ? part : variable(part.kind === 'snapshot' ? 'root' : '$key', part.origin),
    ),
  );
  if (!isConstant(value) && hasInvalid(written)) return invalid(span);
  if (!isConstant(value)) {
    const message = `${quote(declaration.value)} is not known until a request comes, so it cannot be a constant.`;
    const help = `A constant is a number, string, pattern or list. Otherwise use a function: \`${name}() { ... }\`.`;
    return fail({ code: 'not-constant', span: declaration.value, message, help }, frame);
  }
  // Only a good value is kept: each rule that uses a bad one must learn of its fault.
  constants.set(declaration, value);
  return value;
}

/** The items of the constant list that `user` needs. */
export function constantItems(value: Value, span: Span, user: string, frame: Frame): readonly Expr[] | Invalid {
  if (value.kind === 'list' && isConstant(value)) return value.items;
  const isPlain = !isCallable(value) && value.kind !== 'snapshot' && value.kind !== 'key' && value.kind !== 'choice';
  if (isPlain && hasInvalid(value)) return invalid(span);
  const help =
    value.kind === 'snapshot'
      ? 'Rules cannot search stored data. Store the members as keys, and test `list[x] != null`.'
      : 'Use a list such as `["a", "b"]` or a `const`, or write the conditions out with `&&` or `||`.';
  fail(
    { code: 'not-constant', span, message: `${user} needs a constant list, but ${quote(span)} is not one.`, help },
    frame,
  );
  return invalid(span);
}

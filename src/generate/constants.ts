import { quote, type Span } from '../diagnostics/source';
import { type Expr, type Invalid, invalid, someWithin } from '../rules/expression';
import { simplify } from '../rules/simplify';
import type { ConstantDeclaration } from '../syntax/tree';
import type { Emitter } from './emitter';
import type { Expander } from './expander';
import { type Frame, isCallable, timesEntered, type Value } from './value';

function isConstant(expr: Expr): boolean {
  return expr.kind === 'literal' || expr.kind === 'pattern' || (expr.kind === 'list' && expr.items.every(isConstant));
}

function hasInvalid(expr: Expr): boolean {
  return someWithin(expr, (part) => part.kind === 'invalid');
}

export function constantValue(declaration: ConstantDeclaration, span: Span, outer: Frame, expander: Expander): Expr {
  const { emitter, constants } = expander;
  const known = constants.get(declaration);
  if (known) return known;
  const { name } = declaration.name;
  if (timesEntered(declaration, outer) > 0) {
    return emitter.fail(
      {
        code: 'recursion',
        span,
        message: `\`${name}\` is defined by itself.`,
        help: 'Give it a value that does not depend on it.',
      },
      outer,
    );
  }
  expander.expanded.add(declaration);
  const context = { ...outer.context, isKey: false, placedAt: undefined };
  const frame: Frame = {
    context,
    parameters: undefined,
    self: undefined,
    home: undefined,
    use: { declaration, span, outer: outer.use },
  };
  const written = expander.value(declaration.value, frame, 'old');
  emitter.budget.spend(written.size, span);
  const value = simplify(written);
  if (hasInvalid(value)) return invalid(span);
  if (!isConstant(value)) {
    const message = `${quote(declaration.value)} is not known until a request comes, so it cannot be a constant.`;
    const help = `A constant is a number, string, pattern or list. Otherwise use a function: \`${name}() { ... }\`.`;
    return emitter.fail({ code: 'not-constant', span: declaration.value, message, help }, frame);
  }
  // Only a good value is kept: each rule that uses a bad one must learn of its fault.
  constants.set(declaration, value);
  return value;
}

/** The items of the constant list that `user` needs. */
export function constantItems(
  value: Value,
  span: Span,
  user: string,
  frame: Frame,
  emitter: Emitter,
): readonly Expr[] | Invalid {
  if (value.kind === 'list' && isConstant(value)) return value.items;
  const isPlain = !isCallable(value) && value.kind !== 'reference' && value.kind !== 'key' && value.kind !== 'choice';
  if (isPlain && hasInvalid(value)) return invalid(span);
  const help =
    value.kind === 'reference'
      ? 'Rules cannot search stored data. Store the members as keys, and test `list[x] != null`.'
      : 'Use a list such as `["a", "b"]` or a `const`, or write the conditions out with `&&` or `||`.';
  emitter.fail(
    { code: 'not-constant', span, message: `${user} needs a constant list, but ${quote(span)} is not one.`, help },
    frame,
  );
  return invalid(span);
}

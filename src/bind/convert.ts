// Turns values into plain values and conditions, and checks each node as Firebase would, while its calls are known.

import { MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault, type Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import type { Time } from '../rules/address';
import { conditionFault, faultIn } from '../rules/check';
import { binary, call, conditional, type Expr, invalid, literal, type Origin, relocate } from '../rules/expression';
import { isClaim } from '../rules/recognise';
import { surpriseIn } from '../rules/surprises';
import { BOOLEAN } from '../rules/value-type';
import { someWithin } from '../rules/walk';
import type { Expression } from '../syntax/tree';
import { type Frame, fail, isCallable, type Value, warn } from './frame';
import { withCallNoted } from './inlined-calls';
import { keyOf } from './target';

export function hasInvalid(expr: Expr): boolean {
  return someWithin(expr, (part) => part.kind === 'invalid');
}

export function checked(expr: Expr, frame: Frame): Expr {
  if (expr.depth > MAX_DEPTH) throw new FatalFault(tooDeeplyNested(expr.origin));
  frame.binder.budget.afford(expr.size, expr.origin);
  const fault = faultIn(expr);
  if (fault) return refuse(expr, fault, frame);
  const surprise = surpriseIn(expr);
  if (surprise) warn(surprise, frame);
  return expr;
}

function refuse(expr: Expr, fault: Fault, frame: Frame): Expr {
  frame.binder.budget.spend(expr.size, expr.origin);
  return hasInvalid(expr) ? invalid(expr.origin) : fail(fault, frame);
}

export function asPlain(value: Value, origin: Origin, frame: Frame): Expr {
  if (value.kind === 'snapshot') return call(value, 'val', origin);
  if (value.kind === 'key') return keyOf(value.target, origin);
  if (value.kind === 'choice') {
    const [whenTrue, whenFalse] = [asPlain(value.whenTrue, origin, frame), asPlain(value.whenFalse, origin, frame)];
    return checked(conditional(value.test, whenTrue, whenFalse, origin), frame);
  }
  if (!isCallable(value)) return value;
  const help = value.kind === 'closure' ? 'Pass it to `every()` or `some()` of a list.' : 'Call it: add `(...)`.';
  return fail(
    { code: 'wrong-type', span: origin, message: `${quote(origin)} is a function, not a value.`, help },
    frame,
  );
}

/** Firebase wants conditions that can be nothing but true or false, so stored values and claims get `== true`. */
export function asCondition(value: Value, origin: Origin, frame: Frame): Expr {
  const expr = asPlain(value, origin, frame);
  if (expr.type === BOOLEAN || expr.kind === 'invalid') return expr;
  if (expr.kind === 'conditional') {
    const branch = (part: Expr): Expr => asCondition(part, part.origin, frame);
    return checked(conditional(expr.test, branch(expr.whenTrue), branch(expr.whenFalse), expr.origin), frame);
  }
  if (isIdentity(expr)) {
    const message = `${quote(origin)} is never \`true\`, so it cannot stand as a condition.`;
    const help = 'To test for a signed-in user, write `isSignedIn()`.';
    return fail({ code: 'not-a-condition', span: origin, message, help }, frame);
  }
  if (expr.kind === 'member' && expr.name === 'length' && expr.type & BOOLEAN) {
    // Under `auth` a claim could have this name, but `!x.length` would become `x.length != true`, and let everybody in.
    const message = `${quote(origin)} is a length, not a condition.`;
    const help = 'Compare it with something, such as `> 0`. For a claim that is called `length`, write `== true`.';
    return fail({ code: 'not-a-condition', span: origin, message, help }, frame);
  }
  const fault = expr.type & BOOLEAN ? undefined : conditionFault(relocate(expr, origin));
  return fault ? refuse(expr, fault, frame) : binary('==', expr, literal(true, origin), origin);
}

/** `!auth` would become `auth != true`, which lets everybody in. */
function isIdentity(expr: Expr): boolean {
  return isClaim(expr) || ['uid', 'provider', 'token'].some((name) => isClaim(expr, name));
}

export function bindPlain(node: Expression, frame: Frame, time: Time): Expr {
  return asPlain(frame.binder.bind(node, frame, time), node, frame);
}

export function bindCondition(node: Expression, frame: Frame, time: Time): Expr {
  return withCallNoted(asCondition(frame.binder.bind(node, frame, time), node, frame), node, frame, time);
}

/** A plain value that messages and explanations call by its name here, not by whatever the name stands for. */
export function bindOperand(node: Expression, frame: Frame, time: Time): Expr {
  const expr = bindPlain(node, frame, time);
  return withCallNoted(expr.origin === node || node.kind === 'group' ? expr : relocate(expr, node), node, frame, time);
}

/** Applies `step` to a value, or to each branch of a choice. */
export function eachBranch(value: Value, node: Expression, frame: Frame, step: (value: Value) => Value): Value {
  if (value.kind !== 'choice') return step(value);
  frame.binder.budget.spend(1, node);
  return {
    ...value,
    whenTrue: eachBranch(value.whenTrue, node, frame, step),
    whenFalse: eachBranch(value.whenFalse, node, frame, step),
  };
}

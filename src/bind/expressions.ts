// Binds each kind of Bolt expression.

import { quote } from '../diagnostics/source';
import type { Time } from '../rules/address';
import {
  binary,
  conditional,
  type Expr,
  isArithmetic,
  join,
  list,
  literal,
  logical,
  pattern,
  unary,
} from '../rules/expression';
import { fold } from '../rules/fold';
import { deployablePattern } from '../rules/pattern';
import type * as Syntax from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import { bindCall } from './calls';
import { constantItems } from './constants';
import { asPlain, bindCondition, bindOperand, bindPlain, checked, eachBranch } from './convert';
import type { Frame, Value } from './frame';
import { accessIndex, accessMember } from './members';
import { lookUp, lookUpMembers } from './names';

export function bindExpression(node: Syntax.Expression, frame: Frame, time: Time): Value {
  const { binder } = frame;
  switch (node.kind) {
    case 'name':
      return lookUp(node, frame, time);
    case 'literal':
      return literal(node.value, node);
    case 'member':
      return eachBranch(binder.bind(node.object, frame, time), node, frame, (object) =>
        accessMember(object, node, frame),
      );
    case 'call':
      return bindCall(node, frame, time);
    case 'binary':
      return bindBinary(node, frame, time);
    case 'logical': {
      const operands = node.operands.map((operand) => bindCondition(operand, frame, time));
      return checked(logical(node.operator, operands, node), frame);
    }
    case 'index': {
      const whole = binder.bind(node.object, frame, time);
      const key = bindOperand(node.index, frame, time);
      return eachBranch(whole, node, frame, (object) => accessIndex(object, node.object, key, node, frame));
    }
    case 'group':
      return binder.bind(node.inner, frame, time);
    case 'unary':
      return bindUnary(node, frame, time);
    case 'conditional':
      return bindConditional(node, frame, time);
    case 'pattern':
      return checked(pattern(deployablePattern(node.body), node.flags, node), frame);
    case 'list': {
      const items = node.items.map((item) => bindPlain(item, frame, time));
      return checked(list(items, node), frame);
    }
    case 'lambda':
      return { kind: 'closure', lambda: node, frame };
  }
}

function bindUnary(node: Syntax.Unary, frame: Frame, time: Time): Value {
  if (node.operator === '+') return frame.binder.bind(node.operand, frame, time);
  if (node.operator === '!') return checked(unary('!', bindCondition(node.operand, frame, time), node), frame);
  return checked(fold(unary('-', bindOperand(node.operand, frame, time), node)), frame);
}

function bindBinary(node: Syntax.Binary, frame: Frame, time: Time): Value {
  if (node.operator === '??') return bindDefault(node, frame, time);
  const left = bindOperand(node.left, frame, time);
  if (node.operator !== 'in') {
    const expr = binary(node.operator, left, bindOperand(node.right, frame, time), node);
    // Keys and constants are built with arithmetic, so that is folded at once.
    return checked(isArithmetic(node.operator) ? fold(expr) : expr, frame);
  }
  const right = withoutParentheses(node.right);
  const members = right.kind === 'name' ? lookUpMembers(right, frame, time) : frame.binder.bind(right, frame, time);
  const items = constantItems(members, node.right, '`in`', frame);
  if ('kind' in items) return items;
  frame.binder.budget.spend(items.length, node);
  const tests = items.map((item) => checked(binary('==', left, item, node), frame));
  return checked(join('||', tests, node), frame);
}

function bindDefault(node: Syntax.Binary, frame: Frame, time: Time): Value {
  const [given, otherwise] = [frame.binder.bind(node.left, frame, time), frame.binder.bind(node.right, frame, time)];
  const plain = asPlain(given, node.left, frame);
  if (plain.kind === 'literal') return plain.value === null ? otherwise : given;
  const { source, start, end } = node.left;
  // It only picks a branch, so coverage and explanations pass over it.
  const origin = { source, start, end, selects: true, implied: () => `${quote(node.left)} is null` };
  const test = checked(binary('!=', plain, literal(null, origin), origin), frame);
  return choose(test, [given, node.left], [otherwise, node.right], node, frame);
}

function bindConditional(node: Syntax.Conditional, frame: Frame, time: Time): Value {
  const test = bindCondition(node.test, frame, time);
  const branch = (part: Syntax.Expression): Branch => [frame.binder.bind(part, frame, time), part];
  return choose(test, branch(node.whenTrue), branch(node.whenFalse), node, frame);
}

function isClaim(value: Value): boolean {
  if (value.kind === 'member' || value.kind === 'index') return isClaim(value.object);
  return value.kind === 'variable' && value.name === 'auth';
}

type Branch = readonly [Value, Syntax.Expression];

function choose(test: Expr, first: Branch, second: Branch, node: Syntax.Expression, frame: Frame): Value {
  const plain = conditional(test, asPlain(...first, frame), asPlain(...second, frame), node);
  const result = checked(plain, frame);
  const [[whenTrue], [whenFalse]] = [first, second];
  const isStored = (value: Value): boolean => value.kind === 'snapshot' || value.kind === 'choice';
  // Claims have children too. In `?:` firebase-bolt reads a member of the plain value, so only `??` can follow both.
  const hasChildren = (value: Value): boolean => isStored(value) || (node.kind === 'binary' && isClaim(value));
  if (!hasChildren(whenTrue) || !hasChildren(whenFalse) || !(isStored(whenTrue) || isStored(whenFalse))) return result;
  frame.binder.budget.spend(plain.size, node);
  return { kind: 'choice', test, whenTrue, whenFalse };
}

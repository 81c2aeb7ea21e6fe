// An operator, a string method or a key must be given a value that can be of the type it needs.
// Anything else is a failure, which denies the whole rule.

import { isReference } from '../bind/bound';
import { quote } from '../diagnostics/source';
import { Kind } from '../resolve/shape';
import { type Binary, type Expr, isArithmetic } from '../rules/expression';
import { describe, factsOf } from './facts';
import type { Finding } from './finding';

const AS_TEXT = 'Turn it into a string with `+ ""`.';
const NO_COUNT = 'Rules cannot count children. Keep a counter beside them, or allow only a fixed set of keys.';
const NO_SEARCH = 'Rules cannot search children. Store each item as a key, and test `items[item] != null`.';

export function alwaysFails(expr: Expr): Finding | undefined {
  if (isReference(expr)) return first(expr.parts, (key) => needsString(key, key, 'a key'));
  if (expr.kind === 'binary') return operands(expr);
  if (expr.kind === 'unary') return expr.operator === '-' ? needs(Kind.number, expr.operand, expr, '`-`') : undefined;
  if (expr.kind === 'member')
    return expr.name === 'length' ? needsString(expr.object, expr, '`length`', NO_COUNT) : undefined;
  if (expr.kind !== 'call') return undefined;
  if (isReference(expr.object)) {
    const keys = expr.args.flatMap((arg) => (arg.kind === 'list' ? arg.items : arg));
    return first(keys, (key) => needsString(key, key, 'a key'));
  }
  return (
    needsString(expr.object, expr, 'this method', NO_SEARCH) ??
    first(expr.args, (arg) => needsString(arg, expr, 'this method'))
  );
}

function first(parts: readonly Expr[], check: (part: Expr) => Finding | undefined): Finding | undefined {
  return parts.length > 0 ? parts.map(check).find(Boolean) : undefined;
}

function operands(expr: Binary): Finding | undefined {
  const { left, right, operator, origin } = expr;
  const wanted = isArithmetic(operator) && operator !== '+' ? Kind.number : Kind.number | Kind.string;
  const user = `\`${operator}\``;
  const finding = needs(wanted, left, expr, user) ?? needs(wanted, right, expr, user);
  if (finding || isArithmetic(operator)) return finding;
  const [ours, theirs] = [factsOf(left), factsOf(right)];
  const stored = ours.stored ?? theirs.stored;
  if (!stored || ours.kinds & theirs.kinds & wanted) return undefined;
  const message = `${quote(origin)} compares ${describe(ours)} with ${describe(theirs)}, which always fails.`;
  const help = 'A failure denies the whole rule. Compare two numbers or two strings.';
  return { code: 'always-fails', span: origin, stored, message, help };
}

function needsString(
  value: Expr,
  whole: Expr,
  user: string,
  forObject = 'Use one of its fields.',
): Finding | undefined {
  const finding = needs(Kind.string, value, whole, user);
  if (!finding) return undefined;
  const { kinds } = factsOf(value);
  const remedy = kinds & Kind.object ? forObject : kinds & Kind.number ? AS_TEXT : 'Use a String instead.';
  return { ...finding, help: `A failure denies the whole rule. ${remedy}` };
}

function needs(kinds: number, value: Expr, { origin }: Expr, user: string): Finding | undefined {
  const facts = factsOf(value);
  // What is wrong without the declared types has been refused already.
  if (facts.kinds & kinds || !(facts.stored || value.kind === 'binary')) return undefined;
  return {
    code: 'always-fails',
    span: origin,
    stored: facts.stored,
    message: `${quote(value.origin)} is ${describe(facts)}, and ${user} needs ${describe({ kinds })}, so this always fails.`,
    help: 'A failure denies the whole rule. Use another value, or change its type.',
  };
}

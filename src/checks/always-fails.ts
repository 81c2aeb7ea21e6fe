// An operator, a string method or a key must be given a value that can be of the type it needs.
// And `parent()` must not be called on the root. Anything else is a failure, which denies the whole rule.

import { isReference } from '../bind/bound';
import { quote } from '../diagnostics/source';
import { Kind } from '../resolve/shape';
import { type Binary, type Expr, isArithmetic } from '../rules/expression';
import type { Check, TypeFault } from './check';
import { describe, factsOf } from './shared/declared';
import { addressOf } from './shared/steps';

const code = 'always-fails';
const summary = 'Firebase accepts the expression, but it fails on every request, which denies its whole rule.';

export const alwaysFails: Check = { code, summary, typed: failure };

/** Bolt is told of this while it is bound. */
export const aboveRoot: Check = {
  code,
  summary,
  inRule(expr, { site, isJson }) {
    if (!isJson || expr.kind !== 'call' || expr.method !== 'parent' || addressOf(expr.object, site)?.steps.length !== 0)
      return undefined;
    return {
      severity: 'warning',
      span: expr.origin,
      message: `${quote(expr.origin)} steps above the root, which always fails.`,
      help: 'A failure denies the whole rule. Remove a `parent()`, or start from `root`.',
    };
  },
};

const AS_TEXT = 'Turn it into a string with `+ ""`.';
const NO_COUNT = 'Rules cannot count children. Keep a counter beside them, or allow only a fixed set of keys.';
const NO_SEARCH = 'Rules cannot search children. Store each item as a key, and test `items[item] != null`.';

function failure(expr: Expr): TypeFault | undefined {
  if (isReference(expr)) return first(expr.parts, (key) => needsString(key, key, 'a key'));
  if (expr.kind === 'binary') return expr.operator === '==' || expr.operator === '!=' ? undefined : operands(expr);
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

function first(parts: readonly Expr[], check: (part: Expr) => TypeFault | undefined): TypeFault | undefined {
  return parts.length > 0 ? parts.map(check).find(Boolean) : undefined;
}

function operands(expr: Binary): TypeFault | undefined {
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
  return { span: origin, stored, message, help };
}

function needsString(
  value: Expr,
  whole: Expr,
  user: string,
  forObject = 'Use one of its fields.',
): TypeFault | undefined {
  const finding = needs(Kind.string, value, whole, user);
  if (!finding) return undefined;
  const { kinds } = factsOf(value);
  const remedy = kinds & Kind.object ? forObject : kinds & Kind.number ? AS_TEXT : 'Use a String instead.';
  return { ...finding, help: `A failure denies the whole rule. ${remedy}` };
}

function needs(kinds: number, value: Expr, { origin }: Expr, user: string): TypeFault | undefined {
  const facts = factsOf(value);
  // What is wrong without the declared types has been refused already.
  if (facts.kinds & kinds || !(facts.stored || value.kind === 'binary')) return undefined;
  return {
    span: origin,
    stored: facts.stored,
    message: `${quote(value.origin)} is ${describe(facts)}, and ${user} needs ${describe({ kinds })}, so this always fails.`,
    help: 'A failure denies the whole rule. Use another value, or change its type.',
  };
}

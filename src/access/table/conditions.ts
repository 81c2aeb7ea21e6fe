// A rule as its author wrote it, with what each part means beside it.

import { type Span, textOf } from '../../diagnostics/source';
import type { Expr, LogicalOperator } from '../../rules/expression';
import { printExpression } from '../../rules/print-expression';
import type { Rule } from '../../rules/tree';
import { looksLikeJson } from '../../syntax/parse';
import type { Expression, FunctionDeclaration } from '../../syntax/tree';
import { withoutParentheses } from '../../syntax/walk';

export type Condition =
  /** The text is empty for the test that makes `create()` and its like apply. */
  | { readonly expr: Expr; readonly text: string; readonly isLoose: boolean }
  | { readonly expr: Expr; readonly operator: LogicalOperator; readonly parts: readonly Condition[] };

const isMethod = (span: Span): span is FunctionDeclaration => 'kind' in span && span.kind === 'function';
const isExpression = (span: Span): span is Expression => 'depth' in span;
const oneLine = (span: Span): string => textOf(span).replace(/\s*[\r\n]\s*/g, ' ');

export function conditionOf({ written, origins }: Rule, key: string): Condition {
  if (looksLikeJson(origins[0].source.text)) return fromJson(written);
  // An expanded call no longer knows where it stood, so bodies are matched with their methods by order.
  const methods = origins.filter(isMethod);
  const bodies = bodiesIn(written);
  let position = 0;
  const convert = (expr: Expr): Condition => {
    const { origin } = expr;
    if (isExpression(origin))
      return fromBolt(expr, (bodies.length === methods.length ? methods[position++]?.body : undefined) ?? origin);
    if (expr.kind === 'logical') return { expr, operator: expr.operator, parts: expr.operands.map(convert) };
    const isGuard = origin.selects && methods.some(({ name }) => name.start === origin.start);
    return { expr, text: isGuard ? '' : (origin.implied?.(key) ?? printExpression(expr)), isLoose: !isGuard };
  };
  return convert(written);
}

function bodiesIn(expr: Expr): Expr[] {
  if (isExpression(expr.origin)) return [expr];
  return expr.kind === 'logical' ? expr.operands.flatMap(bodiesIn) : [];
}

function fromJson(expr: Expr): Condition {
  return expr.kind === 'logical'
    ? { expr, operator: expr.operator, parts: expr.operands.map(fromJson) }
    : { expr, text: printExpression(expr), isLoose: expr.kind === 'conditional' };
}

function fromBolt(expr: Expr, written: Expression): Condition {
  const node = withoutParentheses(written);
  if (node.kind !== 'logical' || expr.kind !== 'logical' || expr.origin !== node)
    return { expr, text: oneLine(node), isLoose: node.kind === 'conditional' || node.kind === 'logical' };
  const parts = expr.operands.map((operand, position) => fromBolt(operand, node.operands[position] ?? node));
  return { expr, operator: expr.operator, parts };
}

/** The texts of its alternatives, less those that `canHold` rejects. */
export function alternativesOf(condition: Condition, canHold: (expr: Expr) => boolean): string[] {
  return pieces(condition, canHold).map(({ text }) => text || 'true');
}

function pieces(condition: Condition, canHold: (expr: Expr) => boolean): { text: string; isLoose: boolean }[] {
  if ('text' in condition) return [condition];
  if (condition.operator === '||')
    return condition.parts.filter(({ expr }) => canHold(expr)).flatMap((part) => pieces(part, canHold));
  const all = condition.parts.map((part) => pieces(part, canHold));
  if (all.some((options) => options.length === 0)) return [];
  const said = all.filter((options) => options.every(({ text }) => text !== ''));
  if (said.length === 1) return said.flat();
  const texts = said.map((options) => {
    const text = options.map((each) => (each.isLoose ? `(${each.text})` : each.text)).join(' || ');
    return options.length > 1 ? `(${text})` : text;
  });
  return [{ text: texts.join(' && '), isLoose: false }];
}

/** The parts of a validation that somebody wrote and that `isWanted` picks. */
export function demandsOf(condition: Condition, isWanted: (expr: Expr) => boolean): string[] {
  if (!isWanted(condition.expr)) return [];
  if ('parts' in condition && condition.operator === '&&')
    return condition.parts.flatMap((part) => demandsOf(part, isWanted));
  return [alternativesOf(condition, () => true).join(' || ')];
}

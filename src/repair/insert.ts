// Finds where a guard goes in the author's text. It only adds text around what is there, so comments and layout stay.

import type { Guard } from '../checks/check';
import { codeOf } from '../checks/shared/guards';
import { blame } from '../checks/shared/holes';
import { syntaxOf } from '../checks/shared/spell';
import type { Survey } from '../checks/shared/survey';
import { isInJson } from '../checks/shared/wording';
import type { Edit } from '../diagnostics/problem';
import { contains, type Span, sameSpan, textOf } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { isConnective } from '../rules/recognise';
import { partsOf } from '../rules/walk';
import { walk } from '../syntax/walk';

/** A condition in the source. */
interface Target {
  readonly span: Span;
  /** It binds less tightly than `&&`. */
  readonly isLoose: boolean;
  /** What it stands in could be misread, were `&&` added with no parentheses. */
  readonly isOperand: boolean;
}

/** The ways to put the guard in, the most fitting first. Only in `mainFiles` may it go into a function. */
export function insertionsOf(guard: Guard, survey: Survey, mainFiles: readonly string[]): Edit[][] {
  const { way, kind, condition, atTest, replacement, leadsRule } = guard;
  const [rule, code] = [way.grant.node[kind], codeOf(guard, survey)];
  if (!rule || code === undefined) return [];
  const isJson = isInJson(way.grant.root);
  const escaped = (text: string): string => (isJson ? JSON.stringify(text).slice(1, -1) : text);
  const added = (text: string): string => (isLoose(condition) ? `(${text})` : text);
  const { span: statement } = blame(way, kind, survey);
  const bare = isJson ? /(?<!")true$/.exec(textOf(statement)) : null;
  if (bare)
    return [[{ span: statement.source.span(statement.start + bare.index, statement.end), text: `"${escaped(code)}"` }]];

  const whole = wholeOf(statement, rule.written, isJson);
  const branch = branchOf(rule.written, statement, way.spans) ?? whole;
  const isOurs = ({ span }: Edit): boolean => contains(statement, span) || mainFiles.includes(span.source.name);
  const test = atTest && isOurs(atTest) && targetOf(rule.written, atTest.span);
  const scopes = leadsRule ? [whole, branch] : [branch, whole];
  const targets = scopes.filter(
    (target, at) => target && (at === 0 || !scopes[0] || !sameSpan(target.span, scopes[0].span)),
  );
  return [
    ...(replacement && isOurs(replacement) ? [[replacement]] : []),
    ...(test ? [joined(test, atTest.text)] : []),
    ...targets.flatMap((target) => (target ? [joined(target, added(escaped(code)), leadsRule, escaped(code))] : [])),
  ];
}

function isLoose(expr: Expr): boolean {
  return expr.kind === 'conditional' || (expr.kind === 'logical' && expr.operator === '||');
}

/** `alone` takes the place of a bare `true`. */
function joined(target: Target, text: string, goesFirst = false, alone = text): Edit[] {
  const inner = balanced(target.span);
  const outer = withParentheses(inner);
  const { source, start, end } = (target.isLoose && outer) || inner;
  if (textOf(inner) === 'true' && !target.isOperand) return [{ span: inner, text: alone }];
  const [open, close] = target.isLoose && !outer ? ['(', ')'] : ['', ''];
  const [left, right] = target.isOperand && (target.isLoose || !outer) ? ['(', ')'] : ['', ''];
  return [
    { span: source.span(start), text: left + (goesFirst ? `${text} && ` : '') + open },
    { span: source.span(end), text: close + (goesFirst ? '' : ` && ${text}`) + right },
  ].filter((edit) => edit.text !== '');
}

function wholeOf(statement: Span, written: Expr, isJson: boolean): Target | undefined {
  if (isJson) return { span: written.origin, isLoose: isLoose(written), isOperand: false };
  let found: Target | undefined;
  for (const each of syntaxOf(statement.source).statements.filter((outer) => contains(outer, statement)))
    walk(each, (node) => {
      if (node.kind !== 'function' || !contains(node, statement)) return;
      const { body } = node;
      const isChoice =
        body.kind === 'conditional' ||
        (body.kind === 'logical' && body.operator === '||') ||
        (body.kind === 'binary' && body.operator === '??');
      found = { span: body, isLoose: isChoice, isOperand: false };
    });
  return found;
}

/** The innermost alternative of the statement that the way goes through. */
function branchOf(expr: Expr, statement: Span, spans: readonly Span[]): Target | undefined {
  const isTaken = (part: Expr): boolean => {
    if (part.kind === 'logical')
      return part.operator === '&&' ? part.operands.every(isTaken) : part.operands.some(isTaken);
    return isConnective(part)
      ? partsOf(part)
          .slice(Number(part.kind === 'conditional'))
          .some(isTaken)
      : part.origin.implied !== undefined
        ? spans.includes(part.origin)
        : spans.some((span) => contains(part.origin, span));
  };
  if (
    expr.origin.call ||
    expr.origin.spelling !== undefined ||
    (expr.kind !== 'logical' && expr.kind !== 'conditional')
  )
    return undefined;
  const parts = expr.kind === 'logical' ? expr.operands : [expr.whenTrue, expr.whenFalse];
  if (!isLoose(expr)) return parts.map((part) => branchOf(part, statement, spans)).findLast(Boolean);
  const taken = parts.find(isTaken);
  if (!taken) return undefined;
  const span = taken.origin.call?.span ?? taken.origin;
  const isWritten =
    contains(statement, span) &&
    !sameSpan(span, statement) &&
    !sameSpan(span, expr.origin) &&
    contains(statement, expr.origin);
  const own = isWritten
    ? { span, isLoose: !taken.origin.call && isLoose(taken), isOperand: expr.kind === 'logical' }
    : undefined;
  return branchOf(taken, statement, spans) ?? own;
}

function targetOf(expr: Expr, span: Span, parent?: Expr): Target | undefined {
  const isOperand =
    parent !== undefined && !(parent.kind === 'logical' && parent.operator === '&&') && !expr.origin.call;
  if (sameSpan(expr.origin, span)) return { span, isLoose: isLoose(expr), isOperand };
  return isConnective(expr)
    ? partsOf(expr)
        .map((part) => targetOf(part, span, expr))
        .find(Boolean)
    : undefined;
}

/** Space, as it stands or as a JSON string escapes it. */
const SPACE = String.raw`(?:\s|\\[nrt])*`;
const [OPENING, CLOSING] = [new RegExp(`\\(${SPACE}$`), new RegExp(`^${SPACE}\\)`)];
const LOOKAROUND = 400;

function widened({ source, start, end }: Span, side: 'left' | 'right'): Span | undefined {
  const found =
    side === 'left'
      ? OPENING.exec(source.text.slice(Math.max(0, start - LOOKAROUND), start))
      : CLOSING.exec(source.text.slice(end, end + LOOKAROUND));
  return found
    ? source.span(start - (side === 'left' ? found[0].length : 0), end + (side === 'right' ? found[0].length : 0))
    : undefined;
}

function withParentheses(span: Span): Span | undefined {
  const left = widened(span, 'left');
  // The parenthesis of a call is not the condition's own.
  return left && !/\w/.test(span.source.text[left.start - 1] ?? '') ? widened(left, 'right') : undefined;
}

/** The span of `(a || b) && c` may begin at `a`. */
function balanced(span: Span): Span {
  const code = textOf(span).replace(/'(?:\\.|[^'\\])*'|\\"(?:[^"\\]|\\[^"])*\\"|"(?:\\.|[^"\\])*"|\\+./g, '');
  let [depth, lowest, whole] = [0, 0, span];
  for (const character of code) {
    depth += Number(character === '(') - Number(character === ')');
    lowest = Math.min(lowest, depth);
  }
  for (let missing = -lowest; missing > 0; missing--) whole = widened(whole, 'left') ?? whole;
  for (let missing = depth - lowest; missing > 0; missing--) whole = widened(whole, 'right') ?? whole;
  return whole;
}

// Finds where a guard goes in the author's text. It only adds text around what is there, so comments and layout stay.

import type { Guard } from '../checks/check';
import { codeOf } from '../checks/shared/guards';
import { blame } from '../checks/shared/holes';
import { syntaxOf } from '../checks/shared/spell';
import type { Survey } from '../checks/shared/survey';
import { isInJson } from '../checks/shared/wording';
import { editsTo, sourcesOf } from '../diagnostics/edits';
import type { Edit } from '../diagnostics/problem';
import { contains, type Span, sameSpan, textOf } from '../diagnostics/source';
import type { Expr } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { isConnective } from '../rules/recognise';
import { chainOf, partsOf, someWithin } from '../rules/walk';
import { walk } from '../syntax/walk';
import { newValidation } from './new-validation';

/** A condition in the source. */
interface Target {
  readonly span: Span;
  /** It binds less tightly than `&&`. */
  readonly isLoose: boolean;
  /** What it stands in could be misread, were `&&` added with no parentheses. */
  readonly isOperand: boolean;
  /** It is JSON's own `true`, with no quotes. */
  readonly isBare?: boolean;
}

/** Either an edit as it is, or a condition to join to a target. */
export type Insertion = Edit | Joining;

interface Joining {
  readonly target: Target;
  readonly code: string;
  /** What the code says. */
  readonly condition?: Expr;
  readonly goesFirst: boolean;
}

/** The ways to put the guard in, the most fitting first. Only in `mainFiles` may it go into a function. */
export function insertionsOf(guard: Guard, survey: Survey, mainFiles: readonly string[]): Insertion[] {
  const { way, kind, condition, atTest, replacement, leadsRule = false, validated } = guard;
  const [rule, spelt] = [way.grant.node[kind], codeOf(guard, survey)];
  if (!rule || spelt === undefined) return [];
  const isJson = isInJson(way.grant.root);
  const code = isJson ? JSON.stringify(spelt).slice(1, -1) : spelt;
  const joinTo = (target: Target): Joining => ({ target, code, condition, goesFirst: leadsRule });
  if (validated) {
    const { validate } = validated.node;
    const fresh = newValidation(validated, code);
    return [
      ...(fresh ? [fresh] : []),
      ...(validate?.origins.flatMap((origin) => wholeOf(origin, validate.written, isJson) ?? []) ?? []).map(joinTo),
    ];
  }
  const { span: statement } = blame(way, kind, survey);
  const [whole, branches] = [wholeOf(statement, rule.written, isJson), branchesOf(rule.written, statement, way.spans)];
  const [inner, outer] = [branches.at(-1), branches[0]];
  const isOurs = ({ span }: Edit): boolean => contains(statement, span) || mainFiles.includes(span.source.name);
  const test = atTest && isOurs(atTest) && targetOf(rule.written, atTest.span);
  return [
    ...(replacement && isOurs(replacement) ? [replacement] : []),
    ...(test ? [{ target: test, code: atTest.text, goesFirst: false }] : []),
    ...(leadsRule ? [whole, inner] : [inner, outer, whole]).flatMap((target) => (target ? [joinTo(target)] : [])),
  ];
}

/** Conditions for one target are joined to it together, and those for a target inside another nest in it. */
export function editsFor(insertions: readonly Insertion[]): Edit[] {
  const joinings = insertions.filter((each) => 'target' in each);
  const targets = joinings
    .map(({ target }) => target)
    .filter(({ span }, at, all) => all.findIndex((other) => sameSpan(other.span, span)) === at);
  const wrappings = targets
    .toSorted((a, b) => b.span.end - b.span.start - (a.span.end - a.span.start))
    .map((target) =>
      joined(
        target,
        joinings.filter((each) => sameSpan(each.target.span, target.span)),
      ),
    );
  const plain = insertions
    .filter((each) => 'span' in each)
    .filter(({ span }, at, all) => all.findIndex((other) => sameSpan(other.span, span)) === at);
  const all = [
    ...wrappings.map(([opening]) => opening),
    ...plain,
    ...wrappings.toReversed().map(([, closing]) => closing),
  ];
  const changing = all.filter(({ span, text }) => text !== '' || span.end > span.start);
  const edits: Edit[] = [];
  // Edits that meet become one, since a client may apply them in any order.
  for (const { span, text } of sourcesOf(all).flatMap((source) => editsTo(source, changing))) {
    const last = edits.at(-1);
    const meets = last?.span.source === span.source && last.span.end === span.start;
    if (meets) edits.splice(-1, 1, { span: span.source.span(last.span.start, span.end), text: last.text + text });
    else edits.push({ span, text });
  }
  return edits;
}

function isLoose(expr: Expr): boolean {
  return expr.kind === 'conditional' || (expr.kind === 'logical' && expr.operator === '||');
}

/** `a || b` adds nothing to `b`. */
function hasMoreAlternatives(...pair: [Joining, Joining]): boolean {
  const [ours = [], theirs = []] = pair.map(({ condition }) =>
    condition ? chainOf('||', condition).map((part) => printExpression(part)) : [],
  );
  return theirs.length > 0 && ours.length > theirs.length && theirs.every((part) => ours.includes(part));
}

/** What goes before the target, and what goes after. A bare `true` gives way. */
function joined(target: Target, joinings: readonly Joining[]): [Edit, Edit] {
  const distinct = [...new Map(joinings.map((each) => [each.code, each])).values()].filter(
    (each) => !joinings.some((other) => hasMoreAlternatives(each, other)),
  );
  const inner = balanced(target.span);
  const outer = withParentheses(inner);
  const { source, start, end } = (target.isLoose && outer) || inner;
  const isTrue = textOf(inner) === 'true';
  const codesOf = (goesFirst: boolean): string[] =>
    distinct
      .filter((each) => each.goesFirst === goesFirst)
      .map(({ code, condition }) =>
        condition && isLoose(condition) && !(isTrue && distinct.length === 1) ? `(${code})` : code,
      );
  const [open, close] = target.isLoose && !outer ? ['(', ')'] : ['', ''];
  const [left, right] = target.isBare
    ? ['"', '"']
    : target.isOperand && (target.isLoose || !outer)
      ? ['(', ')']
      : ['', ''];
  if (isTrue)
    return [
      { span: inner, text: left + [...codesOf(true), ...codesOf(false)].join(' && ') },
      { span: source.span(inner.end), text: right },
    ];
  return [
    { span: source.span(start), text: left + [...codesOf(true), open].join(' && ') },
    { span: source.span(end), text: [close, ...codesOf(false)].join(' && ') + right },
  ];
}

function wholeOf(statement: Span, written: Expr, isJson: boolean): Target | undefined {
  if (isJson)
    return {
      span: written.origin,
      isLoose: isLoose(written),
      isOperand: false,
      isBare: !textOf(statement).endsWith('"'),
    };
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

/** The alternatives of the statement that the way goes through, from the outermost in. */
function branchesOf(expr: Expr, statement: Span, spans: readonly Span[]): Target[] {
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
    return [];
  const parts = expr.kind === 'logical' ? expr.operands : [expr.whenTrue, expr.whenFalse];
  if (!isLoose(expr))
    return parts.map((part) => branchesOf(part, statement, spans)).findLast(({ length }) => length > 0) ?? [];
  // Calls of one function lie at the same text, and only their own origins tell them apart.
  const sureOf = (part: Expr): number =>
    spans.filter((span) => someWithin(part, ({ origin }) => origin === span)).length;
  const [taken] = parts.filter(isTaken).sort((a, b) => sureOf(b) - sureOf(a));
  if (!taken) return [];
  const span = taken.origin.call?.span ?? taken.origin;
  const isWritten =
    contains(statement, span) &&
    !sameSpan(span, statement) &&
    !sameSpan(span, expr.origin) &&
    contains(statement, expr.origin);
  const own = { span, isLoose: !taken.origin.call && isLoose(taken), isOperand: expr.kind === 'logical' };
  return [...(isWritten ? [own] : []), ...branchesOf(taken, statement, spans)];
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

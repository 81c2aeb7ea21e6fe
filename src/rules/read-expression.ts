// Makes the expression of one JSON rule, for the actions of grammar/rule.peggy.

import { nameHabit, syntaxHabit } from '../diagnostics/habits';
import { MAX_DEPTH, tooDeeplyNested } from '../diagnostics/limits';
import { FatalFault } from '../diagnostics/problem';
import { quote, type Span } from '../diagnostics/source';
import {
  type BinaryOperator,
  binary,
  call,
  conditional,
  type Expr,
  index,
  type LogicalOperator,
  list,
  literal,
  logical,
  member,
  pattern,
  relocate,
  unary,
  variable,
} from './expression';
import { describeFound, type JsonString, offsetsIn } from './json';
import { VARIABLES } from './members';
import { documentedBinary, documentedCall } from './ordering-tests';
import { groupOperators, type OperatorBuilder } from './precedence';
import { parse } from './rule.parser';

/** Parses the rule in a JSON string, with spans in the JSON file. Throws a FatalFault at a syntax error. */
export function readExpression(string: JsonString, comments: Span[] = []): Expr {
  const build = new RuleBuilder(string, comments);
  return parse(string.value, { build });
}

/** Positions in the rule's own text. */
interface Range {
  readonly start: number;
  readonly end: number;
}

type Suffix = Range & ({ readonly name: string } | { readonly index: Expr } | { readonly args: Expr[] });

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', '\n': '' };

function unescapeSequence(sequence: string): string {
  const body = sequence.slice(1);
  if (/^[0-7]/.test(body)) return String.fromCharCode(Number.parseInt(body, 8));
  return body.length > 1 ? String.fromCharCode(Number.parseInt(body.slice(1), 16)) : (ESCAPES[body] ?? body);
}

export class RuleBuilder implements OperatorBuilder<Expr, BinaryOperator> {
  private readonly offsetOf: (position: number) => number;
  private nesting = 0;

  constructor(
    private readonly json: JsonString,
    private readonly comments: Span[],
  ) {
    this.offsetOf = offsetsIn(json);
  }

  missing(what: string, position: number): never {
    const { value } = this.json;
    const span = this.span({ start: position, end: Math.min(position + 1, value.length) });
    if (value[position] === '=') this.refuse(span, 'A rule cannot assign with `=`.', 'To compare, write `==`.');
    const message = `In this rule, ${what} should come here, but ${describeFound(value, position)}.`;
    const help = syntaxHabit(value, position, 'json');
    return this.refuse(span, message, help ?? 'A rule is one expression, such as `auth != null && auth.uid == $uid`.');
  }

  enter(position: number): true {
    if (++this.nesting > MAX_DEPTH)
      throw new FatalFault(tooDeeplyNested(this.span({ start: position, end: position })));
    return true;
  }

  comment(range: Range): null {
    this.comments.push(this.span(range));
    return null;
  }

  expression(first: Expr, rest: [BinaryOperator | LogicalOperator, Expr][], branches: [Expr, Expr] | null): Expr {
    this.nesting--;
    const test = groupOperators(first, rest, this);
    return branches ? this.bounded(conditional(test, ...branches, this.between(test, branches[1]))) : test;
  }

  binary(operator: BinaryOperator, left: Expr, right: Expr): Expr {
    return this.bounded(documentedBinary(binary(operator, left, right, this.between(left, right))));
  }

  logical(operator: LogicalOperator, operands: Expr[]): Expr {
    const [first, last] = [operands[0], operands.at(-1)];
    return this.bounded(logical(operator, operands, first && last ? this.between(first, last) : this.json));
  }

  operand(prefixes: (Range & { operator: '!' | '-' })[], base: Expr, suffixes: Suffix[]): Expr {
    let expr = base;
    for (const suffix of suffixes) {
      const origin = this.json.source.span(base.origin.start, this.offsetOf(suffix.end));
      expr = this.bounded(this.suffixed(expr, suffix, origin));
    }
    for (const { operator, start } of prefixes.reverse()) {
      expr = this.bounded(unary(operator, expr, this.json.source.span(this.offsetOf(start), expr.origin.end)));
    }
    return expr;
  }

  /** Takes in the parentheses, so that no span built on this one cuts them off. */
  group(inner: Expr, range: Range): Expr {
    return relocate(inner, this.span(range));
  }

  word(word: string, range: Range): Expr {
    if (word === 'true' || word === 'false') return literal(word === 'true', this.span(range));
    return word === 'null' ? literal(null, this.span(range)) : variable(word, this.span(range));
  }

  string(text: string, range: Range): Expr {
    const escapes = /\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|[0-3][0-7]{0,2}|[4-7][0-7]?|.)/gs;
    return literal(text.slice(1, -1).replace(escapes, unescapeSequence), this.span(range));
  }

  number(text: string, range: Range): Expr {
    const span = this.span(range);
    if (!/^0\d/.test(text)) return literal(Number(text), span);
    if (/[^0-7]/.test(text)) this.refuse(span, 'A number that begins with 0 is octal.', 'Remove the leading zero.');
    return literal(Number.parseInt(text, 8), span);
  }

  pattern(body: string, flags: string, range: Range): Expr {
    return pattern(body, flags, this.span(range));
  }

  list(items: Expr[], range: Range): Expr {
    return list(items, this.span(range));
  }

  private suffixed(expr: Expr, suffix: Suffix, origin: Span): Expr {
    if ('name' in suffix) return member(expr, suffix.name, origin);
    if ('index' in suffix) return index(expr, suffix.index, origin);
    if (expr.kind === 'member') return documentedCall(call(expr.object, expr.name, origin, suffix.args));
    const name = expr.kind === 'variable' ? expr.name : '';
    const help = VARIABLES.has(name) ? `Write \`${name}\` without parentheses.` : nameHabit(name, 'json');
    return this.refuse(
      origin,
      `${quote(expr.origin)} cannot be called.`,
      help ?? 'JSON rules have methods, but no functions.',
    );
  }

  private bounded(expr: Expr): Expr {
    if (expr.depth > MAX_DEPTH) throw new FatalFault(tooDeeplyNested(expr.origin));
    return expr;
  }

  private span({ start, end }: Range): Span {
    return this.json.source.span(this.offsetOf(start), this.offsetOf(end));
  }

  private between(first: Expr, last: Expr): Span {
    return this.json.source.span(first.origin.start, last.origin.end);
  }

  private refuse(span: Span, message: string, help: string): never {
    throw new FatalFault({ code: 'syntax', span, message, help });
  }
}

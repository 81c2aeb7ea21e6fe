import type { Expr } from './expression';
import { CONDITIONAL_PRECEDENCE, POSTFIX_PRECEDENCE, PRECEDENCE, UNARY_PRECEDENCE } from './precedence';
import type { Primitive } from './value-type';

const ESCAPES: ReadonlyMap<string, string> = new Map([
  ["'", "\\'"],
  ['\\', '\\\\'],
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

const PLAIN_TEXT = /^[ -&(-[\]-~]*$/;
// Beyond quotes: whatever is invisible, ends a line, or is half of a character.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be escaped
const NEEDS_ESCAPE = /['\\\u0000-\u001f\u007f-\u00a0\u200b-\u200f\u2028-\u202f\ufeff\ud800-\udfff]/gu;

function escapeCharacter(character: string): string {
  return ESCAPES.get(character) ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function printLiteral(value: Primitive): string {
  if (typeof value !== 'string') return String(value);
  return `'${PLAIN_TEXT.test(value) ? value : value.replace(NEEDS_ESCAPE, escapeCharacter)}'`;
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_][A-Za-z0-9_]*$/.test(name);
}

function printMember(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${printLiteral(name)}]`;
}

export function precedenceOf(expr: Expr): number {
  switch (expr.kind) {
    case 'conditional':
      return CONDITIONAL_PRECEDENCE;
    case 'logical':
    case 'binary':
      return PRECEDENCE[expr.operator];
    case 'unary':
      return UNARY_PRECEDENCE;
    case 'literal':
      return typeof expr.value === 'number' && expr.value < 0 ? UNARY_PRECEDENCE : POSTFIX_PRECEDENCE;
    default:
      return POSTFIX_PRECEDENCE;
  }
}

function printOperand(expr: Expr, weakest: number): string {
  return precedenceOf(expr) < weakest ? `(${printExpression(expr)})` : printExpression(expr);
}

function printEach(exprs: readonly Expr[], separator: string, weakest = 0): string {
  let text = '';
  for (const expr of exprs) text += text === '' ? printOperand(expr, weakest) : separator + printOperand(expr, weakest);
  return text;
}

/** The text of an expression, with only the parentheses that its grouping needs. */
export function printExpression(expr: Expr): string {
  switch (expr.kind) {
    case 'literal':
      return printLiteral(expr.value);
    case 'pattern':
      return `/${expr.body}/${expr.flags}`;
    case 'list':
      return `[${printEach(expr.items, ', ')}]`;
    case 'variable':
      return expr.name;
    case 'member':
      return printOperand(expr.object, POSTFIX_PRECEDENCE) + printMember(expr.name);
    case 'index':
      return `${printOperand(expr.object, POSTFIX_PRECEDENCE)}[${printExpression(expr.index)}]`;
    case 'call':
      return `${printOperand(expr.object, POSTFIX_PRECEDENCE)}.${expr.method}(${printEach(expr.args, ', ')})`;
    case 'unary':
      // Firebase reads `--x` as a decrement.
      return expr.operator + printOperand(expr.operand, expr.operator === '-' ? POSTFIX_PRECEDENCE : UNARY_PRECEDENCE);
    case 'binary': {
      const precedence = PRECEDENCE[expr.operator];
      return `${printOperand(expr.left, precedence)} ${expr.operator} ${printOperand(expr.right, precedence + 1)}`;
    }
    case 'logical':
      return printEach(expr.operands, expr.operator === '&&' ? ' && ' : ' || ', PRECEDENCE[expr.operator]);
    case 'conditional': {
      const [test, whenTrue] = [expr.test, expr.whenTrue].map((part) => printOperand(part, CONDITIONAL_PRECEDENCE + 1));
      return `${test} ? ${whenTrue} : ${printExpression(expr.whenFalse)}`;
    }
    case 'invalid':
    case 'snapshot':
    case 'wildcard':
      return `<${expr.kind}>`;
  }
}

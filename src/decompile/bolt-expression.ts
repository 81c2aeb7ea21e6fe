import { STRING_METHOD_NAMES } from '../bind/members';
import { FatalFault } from '../diagnostics/problem';
import { type Call, type Expr, isVariable, stringOf } from '../rules/expression';
import { CONDITIONAL_PRECEDENCE, POSTFIX_PRECEDENCE, PRECEDENCE, UNARY_PRECEDENCE } from '../rules/precedence';
import { isIdentifier, precedenceOf, printExpression, printLiteral, printMember } from '../rules/print-expression';
import { negate } from '../rules/simplify';
import { SNAPSHOT, STRING } from '../rules/value-type';

/** Where an expression stands. */
export interface Setting {
  readonly isRead: boolean;
  readonly depth: number;
  /** The Bolt name of each `$wildcard`. */
  readonly captures: ReadonlyMap<string, string>;
  /** Somewhere there is a child called `length`, which `.length` might be taken for. */
  readonly hasLengthField: boolean;
  readonly hasOwnLengthField: boolean;
  /** Writes `.val()` out, as the receiver of such a `.length` must. */
  readonly keepsVal?: boolean;
}

const BOLT_METHODS: ReadonlyMap<string, string> = new Map(
  Array.from(STRING_METHOD_NAMES, ([bolt, firebase]) => [firebase, bolt]),
);

type Printed = readonly [text: string, precedence: number];

/** A Firebase expression in Bolt's words. `weakest` is the precedence that it must keep together under. */
export function toBolt(expr: Expr, setting: Setting, weakest = 0): string {
  const [text, precedence] = translate(expr, setting);
  return precedence < weakest ? `(${text})` : text;
}

function translate(expr: Expr, setting: Setting): Printed {
  const tight = (part: Expr): string => toBolt(part, setting, POSTFIX_PRECEDENCE);
  switch (expr.kind) {
    case 'variable':
      return [variable(expr.name, setting), POSTFIX_PRECEDENCE];
    case 'list':
      return [`[${expr.items.map((item) => toBolt(item, setting)).join(', ')}]`, POSTFIX_PRECEDENCE];
    case 'member': {
      const { object, name } = expr;
      const isOwn =
        object.kind === 'call' && (isVariable(object.object, 'newData') || isVariable(object.object, 'data'));
      const needsValue = name === 'length' && (isOwn ? setting.hasOwnLengthField : setting.hasLengthField);
      const receiver = needsValue ? toBolt(object, { ...setting, keepsVal: true }, POSTFIX_PRECEDENCE) : tight(object);
      return [receiver + printMember(name), POSTFIX_PRECEDENCE];
    }
    case 'index':
      return [`${tight(expr.object)}[${toBolt(expr.index, setting)}]`, POSTFIX_PRECEDENCE];
    case 'call':
      return call(expr, setting);
    case 'unary': {
      const { operand } = expr;
      if (operand.kind === 'binary' && (operand.operator === '==' || operand.operator === '!='))
        return translate(negate(operand), setting);
      const subject = expr.operator === '!' ? tested(expr.operand, setting) : undefined;
      if (subject) return [`${subject} == null`, PRECEDENCE['==']];
      return [
        expr.operator + (expr.operator === '-' ? tight(expr.operand) : toBolt(expr.operand, setting, UNARY_PRECEDENCE)),
        UNARY_PRECEDENCE,
      ];
    }
    case 'binary': {
      const precedence = PRECEDENCE[expr.operator];
      return [
        `${toBolt(expr.left, setting, precedence)} ${expr.operator} ${toBolt(expr.right, setting, precedence + 1)}`,
        precedence,
      ];
    }
    case 'logical': {
      // `&&` inside `||` gets parentheses that it does not need, for the reader.
      const operands = expr.operands.map((operand) =>
        toBolt(
          operand,
          setting,
          operand.kind === 'logical' && operand.operator === expr.operator ? 0 : PRECEDENCE['=='],
        ),
      );
      return [operands.join(` ${expr.operator} `), PRECEDENCE[expr.operator]];
    }
    case 'conditional': {
      if (expr.type & SNAPSHOT && expr.type !== SNAPSHOT) {
        const message = 'Bolt cannot choose between a snapshot and a plain value.';
        throw new FatalFault({
          code: 'wrong-type',
          span: expr.origin,
          message,
          help: 'Add `.val()` to the snapshot, if its value is what you mean.',
        });
      }
      const inner = (part: Expr): string => toBolt(part, setting, CONDITIONAL_PRECEDENCE + 1);
      return [
        `${inner(expr.test)} ? ${inner(expr.whenTrue)} : ${toBolt(expr.whenFalse, setting)}`,
        CONDITIONAL_PRECEDENCE,
      ];
    }
    default:
      // Bolt has no literal for Infinity.
      return expr.kind === 'literal' && expr.value === Infinity
        ? ['1e308 * 10', PRECEDENCE['*']]
        : [printExpression(expr), precedenceOf(expr)];
  }
}

function variable(name: string, { isRead, captures }: Setting): string {
  if (name === 'newData') return 'this';
  if (name === 'data') return isRead ? 'this' : 'prior(this)';
  // JSON's `root` is the data before a write; Bolt's is the data after it.
  if (name === 'root') return isRead ? 'root' : 'prior(root)';
  return captures.get(name) ?? name;
}

/** For a test of existence, the reference that it tests. */
function tested(expr: Expr, setting: Setting): string | undefined {
  if (expr.kind !== 'call' || (expr.method !== 'exists' && expr.method !== 'hasChild')) return undefined;
  const [key] = expr.args;
  return toBolt(expr.object, setting, POSTFIX_PRECEDENCE) + (key ? accessors(key, setting) : '');
}

function call(expr: Call, setting: Setting): Printed {
  const { object, method, args } = expr;
  const subject = tested(expr, setting);
  if (subject) return [`${subject} != null`, PRECEDENCE['!=']];
  if (method === 'val' && !setting.keepsVal) return translate(object, setting);
  if (method === 'parent' && climbs(expr) === setting.depth) return ['root', POSTFIX_PRECEDENCE];
  const receiver = toBolt(object, setting, POSTFIX_PRECEDENCE);
  const [key] = args;
  if (method === 'child' && key) return [receiver + accessors(key, setting), POSTFIX_PRECEDENCE];
  return [
    `${receiver}.${BOLT_METHODS.get(method) ?? method}(${args.map((arg) => toBolt(arg, setting)).join(', ')})`,
    POSTFIX_PRECEDENCE,
  ];
}

/** How many times `parent()` is called on `newData`, if that is all there is. */
function climbs(expr: Expr): number {
  if (expr.kind === 'call' && expr.method === 'parent') return climbs(expr.object) + 1;
  return isVariable(expr, 'newData') ? 0 : Number.NaN;
}

export function accessor(key: string): string {
  return isIdentifier(key) && key !== 'length' ? `.${key}` : `[${printLiteral(key)}]`;
}

function accessors(key: Expr, setting: Setting): string {
  return (pathSteps(key) ?? [key])
    .map((step) => (typeof step === 'string' ? accessor(step) : `[${toBolt(step, setting)}]`))
    .join('');
}

/** The keys of `'users/' + auth.uid + '/name'`, if each is either fixed or one whole string. */
function pathSteps(key: Expr): (string | Expr)[] | undefined {
  const parts: Expr[] = [];
  let first = key;
  for (; first.kind === 'binary' && first.operator === '+'; first = first.left) parts.unshift(first.right);
  parts.unshift(first);
  const computed = parts.filter((part) => stringOf(part) === undefined);
  // `+` would also take a number, which `child()` does not.
  const isText = (part: Expr): boolean =>
    part.type === STRING || (part.kind === 'member' && part.name === 'uid' && isVariable(part.object, 'auth'));
  const segments = parts
    .map((part) => stringOf(part) ?? '\0')
    .join('')
    .split('/')
    .filter(Boolean);
  const isWhole = segments.every((segment) => segment === '\0' || !segment.includes('\0'));
  const matchesParts = segments.filter((segment) => segment === '\0').length === computed.length;
  if (!computed.every(isText) || !isWhole || !matchesParts || segments.length === 0) return undefined;
  return segments.map((segment) => (segment === '\0' ? (computed.shift() ?? segment) : segment));
}

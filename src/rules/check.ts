// What Firebase checks at deploy. This is the compiler's last gate and the simulator's loader.

import type { Code } from '../diagnostics/codes';
import { methodHabit, NO_COUNTING, nameHabit } from '../diagnostics/habits';
import type { Fault } from '../diagnostics/problem';
import { quote } from '../diagnostics/source';
import { suggest, suggestWithin } from '../diagnostics/suggest';
import { codeSeries, count } from '../diagnostics/wording';
import { type Binary, type Call, type Expr, isArithmetic, type Member, stringOf } from './expression';
import { METHODS, QUERY_FIELDS, VARIABLES } from './members';
import { parsePattern } from './pattern';
import { isOrdering } from './recognise';
import type { RuleKind } from './tree';
import {
  BOOLEAN,
  CLAIMS,
  describeType,
  LIST,
  NULL,
  NUMBER,
  PATTERN,
  PRIMITIVE,
  QUERY,
  SNAPSHOT,
  STRING,
  type ValueType,
} from './value-type';
import { partsOf, someWithin } from './walk';

/** The first reason that Firebase would refuse this rule. `wildcards` are the `$names` at and above its node. */
export function checkRule(expr: Expr, kind: RuleKind, wildcards: readonly string[]): Fault | undefined {
  const faultAt = (part: Expr): Fault | undefined => {
    if (part.kind === 'invalid') return fault('wrong-type', part, 'This has no value.', 'Mend the other errors first.');
    return part.kind === 'variable' ? variableFault(part.name, part, kind, wildcards) : faultIn(part);
  };
  if (!someWithin(expr, (part) => faultAt(part) !== undefined)) return conditionFault(expr);
  const innermost = (part: Expr): Fault | undefined => {
    for (const inner of partsOf(part)) {
      const fault = innermost(inner);
      if (fault) return fault;
    }
    return faultAt(part);
  };
  return innermost(expr);
}

function fault(code: Code, at: Expr, message: string, help: string): Fault {
  return { code, span: at.origin, message, help };
}

export function variableFault(name: string, at: Expr, kind: RuleKind, wildcards: readonly string[]): Fault | undefined {
  if (name === 'newData' && kind === 'read') {
    const help = 'A read changes nothing. Use `data` (in Bolt, `this`) for the stored value.';
    return fault('new-data-in-read', at, 'A read rule has no `newData`.', help);
  }
  if (VARIABLES.has(name) || wildcards.includes(name)) return undefined;
  const known = [...wildcards, ...VARIABLES.keys()];
  const habit = wildcards.includes(`$${name}`) ? undefined : nameHabit(name, 'json');
  const hint = habit ? { help: habit } : suggest(name, known, `This rule can use ${codeSeries(known)}.`);
  return { code: 'unknown-name', span: at.origin, message: `Nothing is called \`${name}\` here.`, ...hint };
}

export function conditionFault(expr: Expr): Fault | undefined {
  if (expr.type === BOOLEAN || expr.kind === 'invalid') return undefined;
  const isQuotedCode = /[=<>(]|^(?:true|false)$/.test(stringOf(expr) ?? '');
  const comparison =
    expr.type & BOOLEAN
      ? 'Compare it: `x == true`, or for the opposite `x != true`.'
      : 'Compare it with something, such as `!= null` or `> 0`.';
  const remedy = expr.type === SNAPSHOT ? 'Add `.exists()`, or `.val() == true`.' : comparison;
  const help = isQuotedCode ? 'Remove the quotes around it.' : remedy;
  return fault('not-a-condition', expr, `${quote(expr.origin)} is ${describeType(expr.type)}, not a condition.`, help);
}

function operandFault(operand: Expr, allowed: ValueType, demand: string): Fault | undefined {
  if (isOrdering(operand) && !(allowed & NULL)) return misusedOrdering(operand);
  if (operand.type & allowed) return undefined;
  const message = `${demand}, but ${quote(operand.origin)} is ${describeType(operand.type)}.`;
  return fault('wrong-type', operand, message, conversionHelp(operand.type, allowed));
}

function conversionHelp(found: ValueType, allowed: ValueType): string {
  if (allowed === PATTERN) return 'Write the pattern between slashes, as in `/^[a-z]+$/`.';
  if (allowed === LIST) return "Write the names as a list, as in `['a', 'b']`.";
  if (found === SNAPSHOT) return 'Add `.val()` to get its value.';
  if (found === NUMBER && allowed === STRING) return "Add `+ ''` to turn a number into a string.";
  if (found === BOOLEAN) return 'Join conditions with `&&` or `||`, as in `0 < x && x < 10`.';
  return `Use ${describeType(allowed)} here.`;
}

/** What is wrong with this node itself, given the types of its parts. */
export function faultIn(expr: Expr): Fault | undefined {
  switch (expr.kind) {
    case 'call':
      return callFault(expr);
    case 'binary':
      return binaryFault(expr);
    case 'member':
      return memberFault(expr);
    case 'logical':
      for (const operand of expr.operands)
        if (operand.type !== BOOLEAN && operand.kind !== 'invalid') return conditionFault(operand);
      return undefined;
    case 'unary':
      return expr.operator === '!'
        ? conditionFault(expr.operand)
        : operandFault(expr.operand, NUMBER, '`-` needs a number');
    case 'conditional':
      return conditionFault(expr.test) ?? branchFault(expr.whenTrue) ?? branchFault(expr.whenFalse);
    case 'index':
      if (expr.object.type & CLAIMS)
        return operandFault(expr.index, STRING | NUMBER, 'A key must be a string or a number');
      return noChildren(expr, expr.object);
    case 'pattern': {
      const parsed = parsePattern(expr.body, expr.flags);
      return 'refusal' in parsed ? { code: 'invalid-pattern', span: expr.origin, ...parsed.refusal } : undefined;
    }
    default:
      return undefined;
  }
}

function branchFault(branch: Expr): Fault | undefined {
  return operandFault(branch, PRIMITIVE | SNAPSHOT, '`?:` chooses between plain values');
}

function noChildren(at: Expr, object: Expr): Fault {
  const message = `${quote(object.origin)} is ${describeType(object.type)}, which has no fields.`;
  if (object.type === SNAPSHOT) return fault('unknown-member', at, message, "Reach a child with `.child('name')`.");
  const help = 'Only stored data and `auth` have fields. To look up a record by its key, start from `root`.';
  return fault('unknown-member', at, message, help);
}

function memberFault(expr: Member): Fault | undefined {
  const { object, name } = expr;
  if (isOrdering(object)) return misusedOrdering(object);
  if (object.type === QUERY) {
    if (QUERY_FIELDS.has(name)) return undefined;
    const hint = suggestWithin(expr.origin, name, QUERY_FIELDS.keys(), `It has ${codeSeries(QUERY_FIELDS.keys())}.`);
    return { code: 'unknown-member', span: expr.origin, message: `\`query\` has no field \`${name}\`.`, ...hint };
  }
  if (object.type & CLAIMS || (name === 'length' && object.type & STRING)) return undefined;
  if (object.type & (METHODS.get(name)?.receiver ?? 0)) {
    return fault('unknown-member', expr, `\`${name}\` is a method, not a field.`, `Call it: \`${name}(...)\`.`);
  }
  if (name === 'length' && object.type === SNAPSHOT)
    return { ...noChildren(expr, object), help: `${NO_COUNTING} Reach the string with \`.val()\`.` };
  return noChildren(expr, object);
}

function callFault(expr: Call): Fault | undefined {
  const { object, method, args } = expr;
  if (isOrdering(object)) return misusedOrdering(object);
  const signature = METHODS.get(method);
  const fits = (receiver: ValueType): boolean =>
    receiver === SNAPSHOT ? object.type === SNAPSHOT : (object.type & STRING) > 0;
  if (!signature || !fits(signature.receiver)) {
    const known = [...METHODS].filter(([, { receiver }]) => fits(receiver)).map(([name]) => name);
    const offer = known.length > 0 ? `It has ${codeSeries(known)}.` : 'Only strings and stored data have methods.';
    const otherwise = method === 'exists' ? 'To test for a value, write `!= null`.' : offer;
    const help = methodHelp(expr);
    const hint = help ? { help } : suggestWithin(expr.origin, method, known, otherwise);
    return {
      code: 'unknown-member',
      span: expr.origin,
      message: `${quote(object.origin)} has no method \`${method}\`.`,
      ...hint,
    };
  }
  const { parameters } = signature;
  if (args.length === 0 && (parameters.length === 0 || method === 'hasChildren')) return undefined;
  if (args.length !== parameters.length) {
    const message = `This method takes ${count(parameters.length, 'argument')}, but is given ${args.length}.`;
    const wanted = parameters.map(describeType).join(' and ');
    return fault('argument-count', expr, message, wanted ? `Pass ${wanted}.` : 'Leave the parentheses empty.');
  }
  for (const [position, arg] of args.entries()) {
    const found = argumentFault(arg, parameters[position] ?? 0, method);
    if (found) return found;
  }
  return undefined;
}

function methodHelp({ object, method }: Call): string | undefined {
  if (object.type === LIST) return 'A list has no methods. Join comparisons with `||`.';
  if (object.type === PATTERN) return 'The string comes first: `text.matches(/pattern/)`.';
  if (object.type === SNAPSHOT && method === 'length') return NO_COUNTING;
  if (object.type === SNAPSHOT && (method === 'includes' || METHODS.has(method)))
    return 'For a string, put `.val()` first. To look for a child by its key, write `.hasChild(key)`.';
  if (method === 'length') return 'Write `length` without parentheses.';
  return methodHabit(method, 'json');
}

function argumentFault(arg: Expr, wanted: ValueType, method: string): Fault | undefined {
  if (arg.kind === 'list' && wanted === LIST) {
    const stray = arg.items.find((item) => !(item.type & STRING) || isOrdering(item));
    return stray && operandFault(stray, STRING, 'A key must be a string');
  }
  if (arg.type & wanted && !isOrdering(arg)) return undefined;
  return operandFault(arg, wanted, `${method === 'child' ? 'A key' : 'This argument'} must be ${describeType(wanted)}`);
}

function binaryFault({ operator, left, right }: Binary): Fault | undefined {
  const isEquality = operator === '==' || operator === '!=';
  const takesStrings = operator === '+' || !isArithmetic(operator);
  const allowed = isEquality ? PRIMITIVE : takesStrings ? NUMBER | STRING : NUMBER;
  if (left.type & allowed && right.type & allowed) {
    if (isEquality) return orderingFault(left, right) ?? orderingFault(right, left);
    if (!isOrdering(left) && !isOrdering(right)) return undefined;
  }
  const demand = `\`${operator}\` needs ${isEquality ? 'plain values' : takesStrings ? 'numbers or strings' : 'numbers'}`;
  return operandFault(left, allowed, demand) ?? operandFault(right, allowed, demand);
}

function orderingFault(field: Expr, other: Expr): Fault | undefined {
  if (!isOrdering(field)) return undefined;
  if (other.kind === 'literal' && (other.value === null || typeof other.value === 'string')) return undefined;
  return misusedOrdering(other);
}

function misusedOrdering(at: Expr): Fault {
  const message = '`query.orderByChild` is not a string: Firebase only compares it with a fixed string or null.';
  return fault('wrong-type', at, message, "Name the child outright, as in `query.orderByChild == 'owner'`.");
}

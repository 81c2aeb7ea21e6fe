// Writes a condition as its author would at one rule: in their language, and with the names that are in scope there.

import { Reporter } from '../../diagnostics/reporter';
import { contains, type Source, type Span, textOf } from '../../diagnostics/source';
import { type Address, addressOf, depthOfKey, keysOfSite } from '../../rules/address';
import { binary, call, type Expr, literal, stringOf, variable } from '../../rules/expression';
import { METHODS } from '../../rules/members';
import { isIdentifier, printExpression } from '../../rules/print-expression';
import { receiverOf } from '../../rules/recognise';
import type { Site } from '../../rules/site';
import { SNAPSHOT } from '../../rules/value-type';
import { chainOf, mapParts, rewrite, someWithin } from '../../rules/walk';
import { parseBolt } from '../../syntax/parse';
import type { BoltFile, PathMember, Statement } from '../../syntax/tree';
import { isInJson } from './wording';

/** One statement of one rule. */
export interface Scope {
  readonly site: Site;
  readonly kind: 'read' | 'write';
  readonly statement: Span;
}

const BOLT_METHODS: ReadonlyMap<string, string> = new Map([
  ['contains', 'includes'],
  ['beginsWith', 'startsWith'],
  ['matches', 'test'],
]);

/** The condition is spelt by `atRoot`. Undefined if it needs a key that lies below the rule. */
export function spell(condition: Expr, scope: Scope): string | undefined {
  const { site, statement } = scope;
  const isOutOfReach = (part: Expr): boolean =>
    (depthOfKey(part) ?? -1) >= site.path.length ||
    part.kind === 'invalid' ||
    (part.type === SNAPSHOT && !addressOf(part));
  if (someWithin(condition, isOutOfReach)) return undefined;
  if (!isInJson(site.root)) return printed(inBolt(condition, scope));
  const text = printed(inJson(condition, site));
  const isStrict = /[!=]==/.test(textOf(statement));
  return isStrict ? text.replace(/('(?:\\.|[^'\\])*')| ([!=])= /g, (_, quoted, sign) => quoted ?? ` ${sign}== `) : text;
}

/** With parentheses around each `&&` within an `||`, as most people write it. */
function printed(condition: Expr): string {
  const options = chainOf('||', condition);
  const isBare = (option: Expr): boolean =>
    options.length === 1 || (option.kind !== 'logical' && option.kind !== 'conditional');
  return options
    .map((option) => (isBare(option) ? printExpression(option) : `(${printExpression(option)})`))
    .join(' || ');
}

/** How many keys from the root the address has in common with the site. */
function sharedDepth({ keys }: Address, site: Site): number {
  const own = keysOfSite(site).map(printExpression);
  const parting = own.findIndex((key, depth) => keys[depth] === undefined || printExpression(keys[depth]) !== key);
  return parting < 0 ? own.length : parting;
}

function inJson(condition: Expr, site: Site): Expr {
  return rewrite(condition, (part) => {
    const { origin } = part;
    const depth = depthOfKey(part);
    if (depth !== undefined) return variable(site.path[depth] ?? '', origin);
    const address = part.type === SNAPSHOT ? addressOf(part) : undefined;
    if (!address) return undefined;
    const shared = sharedDepth(address, site);
    const isFromRoot = address.time === 'old' && shared < site.path.length;
    let snapshot: Expr = variable(isFromRoot ? 'root' : address.time === 'old' ? 'data' : 'newData', origin);
    for (let level = shared; level < site.path.length && !isFromRoot; level++)
      snapshot = call(snapshot, 'parent', origin);
    return address.keys
      .slice(isFromRoot ? 0 : shared)
      .reduce((parent, key) => call(parent, 'child', origin, [inJson(key, site)]), snapshot);
  });
}

function inBolt(expr: Expr, scope: Scope): Expr {
  const { site, kind } = scope;
  const { origin } = expr;
  const depth = depthOfKey(expr);
  if (depth !== undefined)
    return variable(
      capturesAt(scope.statement)[depth] ?? `key()${'.parent()'.repeat(site.path.length - 1 - depth)}`,
      origin,
    );
  // The compiler adds this to a key by itself.
  if (expr.kind === 'binary' && expr.operator === '+' && stringOf(expr.right) === '') return inBolt(expr.left, scope);
  const isNegated = expr.kind === 'unary' && expr.operator === '!';
  const present = receiverOf(isNegated ? expr.operand : expr, 'exists');
  if (present) return binary(isNegated ? '==' : '!=', inBolt(present, scope), literal(null, origin), origin);
  const snapshot = receiverOf(expr, 'val') ?? expr;
  const address = snapshot.type === SNAPSHOT ? addressOf(snapshot) : undefined;
  if (address) {
    const isNear = sharedDepth(address, site) === site.path.length;
    const start = isNear ? 'this' : 'root';
    const steps = address.keys.slice(isNear ? site.path.length : 0).map((key) => {
      const name = stringOf(key);
      return name && isIdentifier(name) && name !== 'length' && !METHODS.has(name)
        ? `.${name}`
        : `[${printExpression(inBolt(key, scope))}]`;
    });
    return variable((address.time === 'old' && kind === 'write' ? `prior(${start})` : start) + steps.join(''), origin);
  }
  const spelt = mapParts(expr, (part) => inBolt(part, scope));
  return spelt.kind === 'call' ? { ...spelt, method: BOLT_METHODS.get(spelt.method) ?? spelt.method } : spelt;
}

const files = new WeakMap<Source, BoltFile>();

export function syntaxOf(source: Source): BoltFile {
  const file = files.get(source) ?? parseBolt(source, new Reporter());
  files.set(source, file);
  return file;
}

/** The names of the keys, by depth. A rule in a type has none. */
function capturesAt(rule: Span): (string | undefined)[] {
  const search = (
    members: readonly (Statement | PathMember)[],
    names: (string | undefined)[],
  ): (string | undefined)[] => {
    const member = members.find((each) => contains(each, rule));
    if (member?.kind !== 'path') return names;
    return search(member.body?.members ?? [], [
      ...names,
      ...member.segments.map(({ name, isWildcard }) => (isWildcard ? name : undefined)),
    ]);
  };
  return search(syntaxOf(rule.source).statements, []);
}

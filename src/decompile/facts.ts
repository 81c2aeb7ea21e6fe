// Reads out of a `.validate` rule what a Bolt type can say.

import { sameExpression } from '../rules/equality';
import {
  binary,
  call,
  type Expr,
  isLiteral,
  list,
  literal,
  logical,
  type Origin,
  stringOf,
  unary,
  variable,
} from '../rules/expression';
import { keyFlaw } from '../rules/keys';
import { printExpression } from '../rules/print-expression';
import { isClosed, type RuleNode } from '../rules/tree';
import { chainOf } from '../rules/walk';
import type { TypeExpression } from '../syntax/tree';
import { normalForm } from './normal-form';
import { methodOnValue, scalarIn } from './scalar-types';
import { tidy, typedField } from './tidy';

/** What a node's validation says that a Bolt type can say too. */
export interface Facts {
  /** Such as `String` or `'a' | 'b'`. */
  readonly scalar: TypeExpression | undefined;
  readonly isObject: boolean;
  readonly required: readonly string[];
  readonly readonly: readonly string[];
  /** The wildcard does nothing but deny other keys. */
  readonly isSealed: boolean;
  /** The conditions that are left for `validate()`. */
  readonly others: readonly Expr[];
}

/** The keys of a `hasChildren` that can all become required properties. */
function requiredKeys(condition: Expr, node: RuleNode): string[] | undefined {
  if (condition.kind !== 'call' || methodOnValue(condition) !== 'hasChildren') return undefined;
  const [names] = condition.args;
  if (names?.kind !== 'list') return [];
  const keys = names.items.map((name) => stringOf(name) ?? '');
  // A property would take its key away from the wildcard.
  const canDeclare = (key: string): boolean => !keyFlaw(key) && (node.children.has(key) || !node.wildcard);
  return keys.length > 0 && keys.every(canDeclare) ? keys : undefined;
}

/** The conditions that a node's validation demands, without those that do nothing. */
export function conditionsOf({ validate }: RuleNode): Expr[] {
  const conditions = validate ? chainOf('&&', tidy('validate', validate.expression)) : [];
  return conditions.filter((condition) => !isLiteral(condition, true));
}

/** What `readonly` demands in the rule of the object that holds the field. */
export function unchangedField(key: string, origin: Origin): Expr {
  const valueIn = (snapshot: string): Expr =>
    call(call(variable(snapshot, origin), 'child', origin, [literal(key, origin)]), 'val', origin);
  const isNew = unary('!', call(variable('data', origin), 'exists', origin), origin);
  return logical('||', [isNew, binary('==', valueIn('newData'), valueIn('data'), origin)], origin);
}

/** The fields that a condition fixes, if it does nothing else. `readonly` says more than that of an object. */
function readonlyKeys(condition: Expr, node: RuleNode): string[] | undefined {
  const [isNew, unchanged, another] = chainOf('||', condition);
  if (!isNew || !unchanged || another) return undefined;
  const { origin } = condition;
  const tests = chainOf('&&', unchanged);
  const keys = tests.flatMap((test) => {
    const spelt = normalForm(logical('||', [isNew, test], origin), new Map());
    const [key, child] =
      [...node.children].find(([name]) => sameExpression(spelt, normalForm(unchangedField(name, origin), new Map()))) ??
      [];
    return key !== undefined && child?.children.size === 0 && !child.wildcard && scalarIn(conditionsOf(child), true)
      ? [key]
      : [];
  });
  return keys.length === tests.length ? keys : undefined;
}

/** `usesStandard` allows the built-in definitions and `readonly`. */
export function factsOf(node: RuleNode, usesStandard: boolean): Facts {
  const conditions = conditionsOf(node);
  const typed = new Set(conditions.flatMap((condition) => typedField(condition) ?? []));
  const demanded = new Set(conditions.flatMap((condition) => requiredKeys(condition, node) ?? []));
  if (node.children.size === 0 && (typed.size > 0 || demanded.size === 1))
    return withoutProperties(conditions, typed, node);
  const scalar = scalarIn(conditions, usesStandard);
  const objectTests = scalar ? [] : conditions.filter((condition) => requiredKeys(condition, node));
  const rest = node.wildcard?.node;
  const onlyDenies =
    rest && !rest.read && !rest.write && !rest.wildcard && rest.children.size === 0 && rest.indexes.length === 0;
  const required = [...new Set(objectTests.flatMap((condition) => requiredKeys(condition, node) ?? []))];
  const isSealed = !scalar && node.children.size > 0 && isClosed(node) && Boolean(onlyDenies);
  // Where the value may also be a plain one, `readonly` says something else.
  const fixing =
    usesStandard && required.length > 0 ? conditions.filter((condition) => readonlyKeys(condition, node)) : [];
  const said = new Set([...(scalar?.says ?? []), ...objectTests, ...fixing]);
  return {
    scalar: scalar?.type,
    isObject: objectTests.length > 0,
    required,
    readonly: fixing.flatMap((condition) => readonlyKeys(condition, node) ?? []),
    isSealed,
    others: byField(conditions.filter((condition) => !said.has(condition))),
  };
}

/** For fields that only their parent's rule describes. As properties they would all be `Any`, which says less. */
function withoutProperties(conditions: readonly Expr[], typed: ReadonlySet<string>, node: RuleNode): Facts {
  const others = conditions.flatMap((condition) => {
    const keys = requiredKeys(condition, node);
    if (!keys) return condition;
    const { origin } = condition;
    const rest = keys.filter((key) => !typed.has(key)).map((key) => literal(key, origin));
    return rest.length > 0 ? call(variable('newData', origin), 'hasChildren', origin, [list(rest, origin)]) : [];
  });
  return { scalar: undefined, isObject: false, required: [], readonly: [], isSealed: false, others: byField(others) };
}

/** Brings together the conditions that are about one field. All must hold, so their order decides nothing. */
function byField(conditions: readonly Expr[]): Expr[] {
  const groups = new Map<string | Expr, Expr[]>();
  for (const condition of conditions) {
    const [field, another] = new Set(printExpression(condition).match(/newData\.child\('[^']*'\)/g));
    const key = field && !another ? field : condition;
    groups.set(key, [...(groups.get(key) ?? []), condition]);
  }
  return [...groups.values()].flat();
}

/** A condition for `validate()`, where one demanded field reads best as `this.name != null`. */
export function withPlainPresence(condition: Expr): Expr {
  if (condition.kind !== 'call' || methodOnValue(condition) !== 'hasChildren') return condition;
  const [names] = condition.args;
  const [only, another] = names?.kind === 'list' ? names.items : [];
  const isPlain = only && !another && /^[\w-]+$/.test(stringOf(only) ?? '');
  return isPlain ? call(condition.object, 'hasChild', condition.origin, [only]) : condition;
}

export function isRecord({ isSealed, required }: Facts): boolean {
  return isSealed || required.length > 0;
}

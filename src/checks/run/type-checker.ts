// Runs the checks that need declared types over bound rules, and weighs what they find across the uses of shared code.

import { isReference } from '../../bind/bound';
import { sameBound } from '../../bind/equality';
import type { Code } from '../../diagnostics/codes';
import type { Reporter } from '../../diagnostics/reporter';
import { contains } from '../../diagnostics/source';
import type { Definitions } from '../../resolve/definitions';
import type { Place } from '../../resolve/place';
import { Kind } from '../../resolve/shape';
import { type Expr, isLiteral } from '../../rules/expression';
import { simplify } from '../../rules/simplify';
import { RULE_KINDS, type RuleKind } from '../../rules/tree';
import { eachWithin, partsOf, someWithin } from '../../rules/walk';
import { alwaysFails } from '../always-fails';
import { alwaysNull } from '../always-null';
import type { Check, TypeFault } from '../check';
import { emptyType } from '../empty-type';
import { neverEqual } from '../never-equal';
import { neverRuns } from '../never-runs';
import { neverTrue } from '../never-true';
import { objectAsCondition } from '../object-equality';
import { factsAt } from '../shared/declared';

/** The part of the registry that compiling loads. */
export const TYPED_CHECKS: readonly Check[] = [
  neverEqual,
  neverTrue,
  objectAsCondition,
  emptyType,
  alwaysFails,
  alwaysNull,
  neverRuns,
];

type Finding = TypeFault & { readonly code: Code };

const TYPE_TESTS: ReadonlyMap<string, number> = new Map([
  ['isString', Kind.string],
  ['isNumber', Kind.number],
  ['isBoolean', Kind.boolean],
  ['hasChildren', Kind.object],
]);

export class TypeChecker {
  /** Findings that a sound use elsewhere would excuse, by the name of their test. */
  private readonly suspects = new Map<string, Finding>();

  constructor(
    private readonly reporter: Reporter,
    private readonly advises: boolean,
  ) {}

  check(conditions: readonly Expr[]): void {
    for (const condition of conditions) {
      if (condition.origin.implied) continue;
      eachWithin(condition, (expr) => {
        const found = findingIn(expr);
        if (!found || isGuarded(found, conditions) || !isReached(expr, condition)) return;
        const { origin } = condition;
        const notes = contains(origin, found.span) ? [] : [{ message: 'it is used here', span: origin }];
        const finding = {
          ...found,
          notes,
          ...(found.code === 'always-null' && { mayBeMeant: isForbidden(expr, condition) }),
        };
        if (found.excusedBy) this.suspects.set(testName(expr, found.excusedBy), finding);
        else this.report(finding);
      });
    }
  }

  /** Most programs have no suspects, so the sound uses are not kept, but looked for by binding again. */
  finish(root: Place, bind: (place: Place, kind: RuleKind) => readonly Expr[]): void {
    const excuse = (expr: Expr): void => {
      if ((expr.kind !== 'binary' && !isReference(expr)) || findingIn(expr)) return;
      this.suspects.delete(testName(expr, 'the same test'));
      this.suspects.delete(testName(expr, 'any test here'));
    };
    const visit = (place: Place): void => {
      if (this.suspects.size === 0) return;
      for (const kind of RULE_KINDS) for (const condition of bind(place, kind)) eachWithin(condition, excuse);
      place.children.forEach(visit);
      if (place.wildcard) visit(place.wildcard);
    };
    if (this.reporter.errorCount > 0) return;
    visit(root);
    for (const finding of this.suspects.values()) this.report(finding);
  }

  private report({ stored, excusedBy, mayBeMeant, ...fault }: Finding): void {
    if (!mayBeMeant) this.reporter.warning(fault);
    else if (this.advises) this.reporter.advice(fault);
  }
}

export function checkDefinitions(definitions: Definitions, reporter: Reporter): void {
  for (const { code, inDefinitions } of TYPED_CHECKS)
    for (const remark of inDefinitions?.(definitions) ?? []) reporter[remark.severity]({ ...remark, code });
}

function findingIn(expr: Expr): Finding | undefined {
  if (expr.origin.implied) return undefined;
  for (const { code, typed } of TYPED_CHECKS) {
    const fault = typed?.(expr);
    if (fault) return { ...fault, code };
  }
  return undefined;
}

function testName(expr: Expr, scope: Finding['excusedBy']): string {
  const { source, start, end } = (isReference(expr) && expr.route.origin) || expr.origin;
  const sides = expr.kind === 'binary' && scope === 'the same test' ? [expr.left, expr.right] : [];
  const literals = sides.map((side) => (side.kind === 'literal' ? side.value : null));
  return JSON.stringify([source.name, start, end, expr.kind, literals]);
}

/** Whether the rule asks what type the value has, as one that serves several types does. */
function isGuarded({ stored }: Finding, conditions: readonly Expr[]): boolean {
  if (!stored) return false;
  const isGuard = (expr: Expr): boolean => {
    if (expr.kind !== 'call' || !sameBound(expr.object, stored)) return false;
    const kind = TYPE_TESTS.get(expr.method);
    return kind !== undefined && !(expr.origin.implied && kind & factsAt(stored).kinds);
  };
  return conditions.some((condition) => someWithin(condition, isGuard));
}

/** False where a constant, such as a function's argument, steers the rule around the part. */
function isReached(part: Expr, whole: Expr): boolean {
  if (part === whole) return true;
  let live = partsOf(whole);
  if (whole.kind === 'conditional') {
    const test = simplify(whole.test);
    if (test.kind === 'literal') live = [whole.test, test.value ? whole.whenTrue : whole.whenFalse];
  } else if (whole.kind === 'logical') {
    const last = live.findIndex((operand) => isLiteral(simplify(operand), whole.operator === '||'));
    if (last >= 0) live = live.slice(0, last + 1);
  }
  return live.some((inner) => isReached(part, inner));
}

/** `x == null` of what is always null is redundant, but does what it says. */
function isForbidden(stored: Expr, condition: Expr): boolean {
  return someWithin(
    condition,
    (test) =>
      test.kind === 'binary' &&
      test.operator === '==' &&
      isLiteral(test.right, null) &&
      partsOf(test.left)[0] === stored,
  );
}

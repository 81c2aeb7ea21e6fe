// Writes one rule of one place: binds, spells, simplifies and checks it.

import { hasInvalid } from '../bind/convert';
import { RuleBinder } from '../bind/rules';
import type { TypeChecker } from '../checks/run/type-checker';
import { Budget } from '../diagnostics/limits';
import type { Fault } from '../diagnostics/problem';
import { Reporter } from '../diagnostics/reporter';
import { plainVerdict } from '../resolve/firebase-bolt/folding';
import type { Place } from '../resolve/place';
import type { InnerPromise, PathPromises } from '../resolve/promises';
import type { Schema } from '../resolve/schema';
import { methodsIn } from '../resolve/term';
import { checkRule } from '../rules/check';
import { type Expr, isLiteral, join } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { type PlacedPromise, promisedKeyName } from '../rules/promise';
import { simplify } from '../rules/simplify';
import type { Rule, RuleKind, RuleNode } from '../rules/tree';
import { promisedPaths } from './promised-keys';
import { spell } from './spell';
import type { WildcardNames } from './wildcard-names';

/** Plain compiling needs only the text. The trees would be most of its memory, so they are made again when asked for. */
class GeneratedRule implements Rule {
  private trees: Pick<Rule, 'expression' | 'written'> | undefined = undefined;

  constructor(
    readonly text: string,
    /** Whether firebase-bolt would print it even with no wildcard beside its node. */
    readonly isKeptByFirebaseBolt: boolean,
    private readonly kind: RuleKind,
    private readonly place: Place,
    private readonly names: WildcardNames,
    private readonly binder: RuleBinder,
  ) {}

  get origins(): Rule['origins'] {
    return originsOf(this.kind, this.place);
  }

  get expression(): Expr {
    return this.rebuilt().expression;
  }

  get written(): Expr {
    return this.rebuilt().written;
  }

  private rebuilt(): Pick<Rule, 'expression' | 'written'> {
    if (this.trees) return this.trees;
    const { kind, place } = this;
    const written = spellRule(this.binder.rule(place, kind).conditions, kind, place, this.names);
    this.trees = { written, expression: settle(simplify(written)) };
    return this.trees;
  }
}

export class RuleWriter {
  /** For explanations, which come after the faults have been reported and the work has been paid for. */
  private readonly secondBinder: RuleBinder;

  constructor(
    schema: Schema,
    private readonly binder: RuleBinder,
    private readonly reporter: Reporter,
    private readonly budget: Budget,
    private readonly types: TypeChecker,
  ) {
    this.secondBinder = new RuleBinder(schema, new Reporter(), new Budget(Infinity), { notesCalls: true });
  }

  write(kind: RuleKind, place: Place, names: WildcardNames): GeneratedRule {
    const { conditions, faults } = this.binder.rule(place, kind);
    for (const { size, origin } of conditions) this.budget.spend(size, origin);
    if (faults.length === 0) this.types.check(conditions);
    const written = spellRule(conditions, kind, place, names);
    const expression = settle(simplify(written));
    this.check(expression, faults, kind, names);
    const isKept =
      !isLiteral(expression, kind === 'validate') ||
      (written.kind !== 'literal' && plainVerdict(place.layers.flatMap(({ shape }) => shape[kind])) === undefined);
    return new GeneratedRule(printExpression(expression), isKept, kind, place, names, this.secondBinder);
  }

  promises({ promises, root }: Schema, rules: RuleNode): PlacedPromise[] {
    return promises.flatMap(({ own, ...at }) => [
      ...own.flatMap((declaration) => this.promise({ declaration, way: [] }, { ...at, type: undefined }, root, rules)),
      ...(at.type?.promises ?? []).flatMap((promise) => this.promise(promise, at, root, rules)),
    ]);
  }

  private promise(promise: InnerPromise, at: Omit<PathPromises, 'own'>, root: Place, rules: RuleNode): PlacedPromise[] {
    const span = promise.declaration;
    const { readings, faults } = this.binder.promise(promise, at, root);
    return readings.flatMap(({ access, keys, conditions: bound }) => {
      const names = keys.map((_, position) => promisedKeyName(position));
      const conditions = bound.map(({ depth, all }) => {
        for (const { size, origin } of all) this.budget.spend(size, origin);
        return { depth, expression: simplify(spell(join('&&', all, span), names.slice(0, depth))) };
      });
      // The last is the author's own. Those before it only tell the members of a union apart.
      for (const { expression } of conditions.slice(-1)) this.check(expression, faults, access, names);
      return promisedPaths(keys, rules).map((path) => ({ span, verb: span.name.name, access, keys: path, conditions }));
    });
  }

  /** Gives the warnings that depend on all the rules below `root`. */
  finish(root: Place): void {
    this.types.finish(root, (place, kind) => this.secondBinder.rule(place, kind).conditions);
  }

  private check(expression: Expr, faults: readonly Fault[], kind: RuleKind, names: WildcardNames): void {
    const mayBeInvalid = faults.length > 0 || this.reporter.errorCount > 0;
    if (mayBeInvalid && hasInvalid(expression)) {
      for (const fault of faults) this.reporter.error(fault);
      return;
    }
    for (const fault of faults) this.reporter.unused(fault);
    const fault = checkRule(
      expression,
      kind,
      names.filter((name) => name !== undefined),
    );
    if (fault) this.reporter.error(fault);
  }
}

function originsOf(kind: RuleKind, { layers, span }: Place): Rule['origins'] {
  const methods = new Set(layers.flatMap(({ shape }) => methodsIn(shape[kind])));
  const [first = layers.find(({ shape }) => shape[kind].length > 0)?.span ?? span, ...others] = methods;
  return [first, ...others];
}

function spellRule(conditions: Expr[], kind: RuleKind, place: Place, names: WildcardNames): Expr {
  const only = conditions.length === 1 ? conditions[0] : undefined;
  return spell(only ?? join('&&', shapeFirst(conditions), originsOf(kind, place)[0]), names);
}

function isShapeTest(expr: Expr): boolean {
  return expr.kind === 'call' && expr.method === 'hasChildren' && expr.origin.implied !== undefined;
}

/** The conditions of a rule must all pass, so their order is free: the types' `hasChildren` tests go first, to merge. */
function shapeFirst(conditions: Expr[]): Expr[] {
  const tests = conditions.filter(isShapeTest);
  return tests.length > 0 ? tests.concat(conditions.filter((expr) => !isShapeTest(expr))) : conditions;
}

/** A whole rule that ends in `&& false` denies whether or not it fails on the way. */
function settle(expression: Expr): Expr {
  const last = expression.kind === 'logical' && expression.operator === '&&' ? expression.operands.at(-1) : undefined;
  return last && isLiteral(last, false) ? last : expression;
}

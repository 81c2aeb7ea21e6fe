import { Budget } from '../diagnostics/limits';
import { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { Place } from '../resolve/place';
import { plainVerdict } from '../resolve/plain-constant';
import { methodsIn } from '../resolve/term';
import { checkRule } from '../rules/check';
import { type Expr, isLiteral, join, someWithin } from '../rules/expression';
import { simplify } from '../rules/simplify';
import type { Rule, RuleKind } from '../rules/tree';

import { Emitter } from './emitter';
import { Expander } from './expander';
import type { Position } from './position';
import type { Signature } from './signature';
import { expandTerms } from './terms';

/** What a rule is wherever it stands. */
export interface Compiled {
  readonly expression: Expr;
  /** Whether firebase-bolt would print it even with no wildcard beside its node. */
  readonly matters: boolean;
}

export class GeneratedRule implements Rule {
  readonly expression: Expr;
  readonly matters: boolean;
  private unsimplified: Expr | undefined = undefined;

  constructor(
    compiled: Compiled,
    private readonly kind: RuleKind,
    private readonly position: Position,
    private readonly explainer: Expander,
  ) {
    this.expression = compiled.expression;

    this.matters = compiled.matters;
  }

  get origins(): Rule['origins'] {
    return originsOf(this.kind, this.position.place);
  }

  /** Expanded again when it is asked for, so that plain compiling need not keep it. */
  get written(): Expr {
    this.unsimplified ??= expandRule(this.kind, this.position, this.origins[0], this.explainer);
    return this.unsimplified;
  }
}

/** Writes one rule of one place: expands, simplifies and checks it. */
export class RuleWriter {
  private readonly explainer: Expander;

  constructor(
    private readonly expander: Expander,
    private readonly reporter: Reporter,
  ) {
    this.explainer = new Expander(expander.schema, new Emitter(new Reporter(), new Budget(Infinity)));
  }

  write(kind: RuleKind, position: Position, way: Signature<Compiled>): GeneratedRule {
    const { place } = position;
    const { emitter, expanded } = this.expander;

    const signature = way.rule(kind, place.placements, expanded);
    let compiled = signature.known;
    if (compiled) emitter.budget.spend(compiled.expression.size, place.span);
    else {
      const { particulars } = emitter;
      compiled = this.compile(kind, position, originsOf(kind, place)[0]);
      if (emitter.particulars === particulars) signature.known = compiled;
    }
    return new GeneratedRule(compiled, kind, position, this.explainer);
  }

  private compile(kind: RuleKind, position: Position, origin: Span): Compiled {
    const { place } = position;
    const written = expandRule(kind, position, origin, this.expander);
    this.expander.emitter.budget.spend(written.size, origin);
    const expression = settle(simplify(written));
    this.check(expression, kind, position.wildcards());
    const matters =
      !isLiteral(expression, kind === 'validate') ||
      (written.kind !== 'literal' && plainVerdict(place.placements.flatMap(({ shape }) => shape[kind])) === undefined);
    return { expression, matters };
  }

  private check(expression: Expr, kind: RuleKind, wildcards: readonly string[]): void {
    const faults = this.expander.emitter.takeFaults();
    const mayBeInvalid = faults.length > 0 || this.reporter.errorCount > 0;
    if (mayBeInvalid && someWithin(expression, (part) => part.kind === 'invalid')) {
      for (const fault of faults) this.reporter.error(fault);
      return;
    }
    for (const fault of faults) this.reporter.unused(fault);
    const fault = checkRule(expression, kind, wildcards);
    if (fault) this.reporter.error(fault);
  }
}

function originsOf(kind: RuleKind, { placements, span }: Place): Rule['origins'] {
  const [first = placements.find(({ shape }) => shape[kind].length > 0)?.span ?? span, ...others] = placements.flatMap(
    ({ shape }) => methodsIn(shape[kind]),
  );
  return [first, ...others];
}

function expandRule(kind: RuleKind, position: Position, origin: Span, expander: Expander): Expr {
  const conditions: Expr[] = [];
  for (const placement of position.place.placements) {
    const terms = placement.shape[kind];
    if (terms.length === 0) continue;
    const context = position.context(kind, placement);
    expandTerms(
      terms,
      { context, time: kind === 'read' ? 'old' : 'new', span: placement.span, selects: false, path: NO_KEYS },
      expander,
      conditions,
    );
  }
  return join('&&', shapeFirst(conditions), origin);
}

const NO_KEYS: readonly string[] = [];

function isShapeTest(expr: Expr): boolean {
  return expr.kind === 'call' && expr.method === 'hasChildren' && expr.origin.implied !== undefined;
}

/** The conditions of a rule must all pass, so their order is free: the types' `hasChildren` tests go first, to merge. */
function shapeFirst(conditions: Expr[]): Expr[] {
  const tests = conditions.length > 1 ? conditions.filter(isShapeTest) : [];
  return tests.length > 0 ? tests.concat(conditions.filter((expr) => !isShapeTest(expr))) : conditions;
}

/** A whole rule that ends in `&& false` denies whether or not it fails on the way. */
function settle(expression: Expr): Expr {
  const last = expression.kind === 'logical' && expression.operator === '&&' ? expression.operands.at(-1) : undefined;
  return last && isLiteral(last, false) ? last : expression;
}

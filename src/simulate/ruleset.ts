// Decides requests as Firebase does.

import type { Expr } from '../rules/expression';
import type { Rule, RuleKind, RuleNode } from '../rules/tree';
import { type Evaluator, evaluatorFor, type Outcome, outcomeOf } from './evaluate';
import { type Request, type Visit, visitChild, visitRoot, visitsTo } from './request';

/** One rule that ran. */
export interface Step {
  readonly kind: RuleKind;
  readonly rule: Rule;
  readonly visit: Visit;
  readonly outcome: Outcome;
}

export interface Trace {
  readonly steps: Step[];
  /** The targets that no rule granted, with the rules that were asked and the nodes on the way. */
  readonly refusals: {
    readonly keys: readonly string[];
    readonly steps: readonly Step[];
    readonly visits: readonly Visit[];
  }[];
}

export class Ruleset {
  private readonly evaluators = new Map<Expr, Evaluator>();

  constructor(readonly root: RuleNode) {}

  evaluate(expr: Expr, visit: Visit): unknown {
    let evaluator = this.evaluators.get(expr);
    if (!evaluator) {
      evaluator = evaluatorFor(expr);
      this.evaluators.set(expr, evaluator);
    }
    return evaluator(visit);
  }

  /** With a trace it goes on past the first denial, to record every reason. */
  allows(request: Request, trace?: Trace): boolean {
    const kind = request.operation === 'read' ? 'read' : 'write';
    const root = visitRoot(request, this.root);
    let allowed = true;
    for (const keys of request.targets) {
      const visits = visitsTo(root, keys);
      const target = visits[keys.length];
      const asked = trace?.steps.length;
      if (!this.grants(kind, visits, trace)) {
        allowed = false;
        trace?.refusals.push({ keys, steps: trace.steps.slice(asked), visits });
      } else if (kind === 'write' && !this.validates(visits, target, trace)) allowed = false;
      if (!allowed && !trace) return false;
    }
    return allowed;
  }

  trace(request: Request): Trace {
    const trace: Trace = { steps: [], refusals: [] };
    this.allows(request, trace);
    return trace;
  }

  /** The validation that a write would meet if it were granted. */
  validation(request: Request): Step[] {
    const trace: Trace = { steps: [], refusals: [] };
    for (const keys of request.targets) {
      const visits = visitsTo(visitRoot(request, this.root), keys);
      this.validates(visits, visits[keys.length], trace);
    }
    return trace.steps;
  }

  /** A grant anywhere from the root down to the target is enough, and cannot be taken back. */
  private grants(kind: 'read' | 'write', visits: readonly Visit[], trace: Trace | undefined): boolean {
    for (const visit of visits) {
      const rule = kind === 'read' ? visit.node.read : visit.node.write;
      if (rule && this.passes(kind, rule, visit, trace)) return true;
    }
    return false;
  }

  /** The ancestors of the target and everything in the written value, but never its siblings. */
  private validates(visits: readonly Visit[], target: Visit | undefined, trace: Trace | undefined): boolean {
    let valid = true;
    for (const visit of visits) if (!this.isValid(visit, visit === target, trace)) valid = false;
    return valid;
  }

  private isValid(visit: Visit, deeply: boolean, trace: Trace | undefined): boolean {
    const { node, newData } = visit;
    if (!newData.node) return true;
    let valid = !node.validate || this.passes('validate', node.validate, visit, trace);
    if (!deeply || !newData.node.children) return valid;
    for (const key of newData.node.children.keys()) {
      if (!valid && !trace) break;
      const child = visitChild(visit, key);
      if (child && !this.isValid(child, true, trace)) valid = false;
    }
    return valid;
  }

  private passes(kind: RuleKind, rule: Rule, visit: Visit, trace: Trace | undefined): boolean {
    const value = this.evaluate(rule.expression, visit);
    trace?.steps.push({ kind, rule, visit, outcome: outcomeOf(value) });
    return value === true;
  }
}

// What a rule demands of a request, in one spelling for each meaning, and what follows from several demands together.

import { type BinaryOperator, binary, type Expr, type InlinedCall, type Origin } from '../rules/expression';
import { isConnective, isOrderingInequality, isUid, receiverOf } from '../rules/recognise';
import { negate } from '../rules/simplify';
import type { Site } from '../rules/site';
import type { RuleKind } from '../rules/tree';
import { NULL, type Primitive, SNAPSHOT } from '../rules/value-type';
import { identityOf, parentOf } from './situation';

export interface RuleAt {
  readonly site: Site;
  readonly kind: RuleKind;
  /** The place of the grant that the request goes through. Within it, the caller chooses what is written. */
  readonly grant: Site;
}

interface Stated {
  /** Equal for demands that mean the same. */
  readonly id: string;
  readonly rule: RuleAt;
  readonly origin: Origin;
}

/** A smallest condition must have this outcome. A failure is neither. */
export interface Test extends Stated {
  readonly kind: 'test';
  readonly expr: Expr;
  readonly outcome: boolean;
}

/** An earlier alternative must not fail, since that would deny the whole rule. */
export interface Survival extends Stated {
  readonly kind: 'survival';
  readonly expr: Expr;
}

/** All the demands of one option must hold. This is how alternatives are kept without multiplying them out. */
export interface Choice extends Stated {
  readonly kind: 'choice';
  readonly options: readonly (readonly Demand[])[];
  /** The author's function that it stands for. */
  readonly call?: InlinedCall | undefined;
}

export type Demand = Test | Survival | Choice;

const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = {
  '==': '==',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** The higher stands on the right. */
function rankOf(side: Expr): number {
  if (side.kind === 'literal') return 3;
  return isUid(side) ? 2 : Number(side.kind === 'variable' && side.name !== 'now');
}

export function testOf(expr: Expr, outcome: boolean, rule: RuleAt, origin: Origin): Test {
  if (expr.kind === 'binary' && !isOrderingInequality(expr)) {
    const { operator, left, right } = expr;
    if (operator === '!=') return testOf(binary('==', left, right, expr.origin), !outcome, rule, origin);
    const opposite = outcome || operator === '==' ? undefined : negate(expr);
    if (opposite?.kind === 'binary') return testOf(opposite, true, rule, origin);
    const order = rankOf(left) - rankOf(right) || Number(comesLater(left, right));
    const mirrored = order > 0 && MIRRORED[operator];
    if (mirrored) return testOf(binary(mirrored, right, left, expr.origin), outcome, rule, origin);
  }
  return { kind: 'test', id: `${outcome} ${identityOf(expr)}`, expr, outcome, rule, origin };
}

function comesLater(a: Expr, b: Expr): boolean {
  return identityOf(a) > identityOf(b);
}

/** Negations go inwards and each test has its one spelling. The order stays, since it decides what can fail. */
function spellingOf(expr: Expr, outcome: boolean, rule: RuleAt): string {
  if (expr.kind === 'unary') return spellingOf(expr.operand, !outcome, rule);
  if (expr.kind === 'invalid') return 'fails';
  if (expr.kind === 'literal') return String(expr.value === outcome);
  if (expr.kind !== 'logical') return testOf(expr, outcome, rule, expr.origin).id;
  const parts = expr.operands.map((operand) => spellingOf(operand, outcome, rule));
  return `(${parts.join(outcome === (expr.operator === '&&') ? ' and ' : ' or ')})`;
}

/** `outcome` is the one with which the condition would have decided its chain. */
export function survivalOf(expr: Expr, outcome: boolean, rule: RuleAt): Survival {
  return { kind: 'survival', id: `survives ${spellingOf(expr, outcome, rule)}`, expr, rule, origin: expr.origin };
}

export function choiceOf(options: Choice['options'], rule: RuleAt, origin: Origin, call?: InlinedCall): Choice {
  const ids = options.map((option) => identityOfAll(option));
  return { kind: 'choice', id: `(${ids.sort().join(' or ')})`, options, rule, origin, call };
}

export function identityOfAll(demands: readonly Demand[]): string {
  return demands
    .map(({ id }) => id)
    .sort()
    .join(' and ');
}

/** Whether it is a compound condition that was too large to take apart. Nothing is known of whom it lets in. */
export function isUnread({ expr }: Test): boolean {
  return isConnective(expr);
}

/** The tests and survivals, those within choices too. */
export function leavesOf(demand: Demand): (Test | Survival)[] {
  return demand.kind === 'choice' ? demand.options.flat().flatMap(leavesOf) : [demand];
}

/** For a test that something equals a literal, those two. */
export function literalEquality({ expr }: Test): { subject: Expr; value: Primitive } | undefined {
  const isEquality = expr.kind === 'binary' && expr.operator === '==';
  return isEquality && expr.right.kind === 'literal' ? { subject: expr.left, value: expr.right.value } : undefined;
}

/** A snapshot that must hold something for the test to be met. */
function presentIn({ expr, outcome }: Test): Expr | undefined {
  if (!outcome) return undefined;
  if (expr.kind === 'call') return expr.object.type === SNAPSHOT && expr.args.length === 0 ? expr.object : undefined;
  return expr.kind === 'binary' && expr.operator === '==' && !(expr.right.type & NULL)
    ? receiverOf(expr.left, 'val')
    : undefined;
}

/** What is known of a request that meets some demands. */
export class Knowledge {
  private readonly ids = new Set<string>();
  private readonly values = new Map<string, Primitive>();
  /** Snapshots whose presence follows from a demand that says more than that. */
  private readonly present = new Set<string>();

  constructor(demands: readonly Demand[]) {
    for (const demand of demands) {
      this.ids.add(demand.id);
      if (demand.kind !== 'test' || !demand.outcome) continue;
      const equality = literalEquality(demand);
      if (equality) this.values.set(identityOf(equality.subject), equality.value);
      const snapshot = presentIn(demand);
      const first = snapshot && receiverOf(demand.expr, 'exists') ? parentOf(snapshot) : snapshot;
      for (let at = first; at; at = parentOf(at)) this.present.add(identityOf(at));
    }
  }

  holdsSomething(snapshot: Expr): boolean {
    return this.present.has(identityOf(snapshot)) || this.ids.has(`true ${identityOf(snapshot)}.exists()`);
  }

  implies(demand: Demand): boolean {
    return this.ids.has(demand.id) || this.makesNeedless(demand);
  }

  /** Whether it follows from the other demands, even if it is one of them. */
  makesNeedless(demand: Demand): boolean {
    if (demand.kind === 'choice') return demand.options.some((option) => option.every((part) => this.implies(part)));
    if (demand.kind === 'survival') return false;
    const snapshot = receiverOf(demand.expr, 'exists');
    if (snapshot) return demand.outcome && this.present.has(identityOf(snapshot));
    return !demand.outcome && this.hasOtherValue(demand);
  }

  rulesOut(demand: Demand): boolean {
    if (demand.kind === 'choice') return demand.options.every((option) => option.some((part) => this.rulesOut(part)));
    if (demand.kind === 'survival') return false;
    const { expr, outcome } = demand;
    if (this.ids.has(`${!outcome} ${identityOf(expr)}`)) return true;
    if (!outcome) {
      const snapshot = receiverOf(expr, 'exists');
      return snapshot !== undefined && this.present.has(identityOf(snapshot));
    }
    for (let at = presentIn(demand); at; at = parentOf(at))
      if (this.ids.has(`false ${identityOf(at)}.exists()`)) return true;
    return this.hasOtherValue(demand);
  }

  private hasOtherValue(test: Test): boolean {
    const equality = literalEquality(test);
    const known = equality && this.values.get(identityOf(equality.subject));
    return known !== undefined && known !== equality?.value;
  }
}

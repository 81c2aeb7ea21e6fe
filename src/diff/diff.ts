// Finds who gains and who loses access between two sets of rules, or proves that nobody does.

import type { Example } from '../diagnostics/example';
import { replay } from '../prove/examples/replay';
import { isWellFormed } from '../prove/examples/well-formed';
import type { Doubt, Prover } from '../prove/prover';
import { type Expr, literal } from '../rules/expression';
import { normalPath } from '../rules/keys';
import { printExpression } from '../rules/print-expression';
import {
  type RespeltRule,
  respeltRules,
  ruleOf,
  type SharedPlace,
  type Side,
  sharedPlaces,
  showPlace,
  withoutNames,
} from '../rules/side-by-side';
import type { RuleKind, RuleNode } from '../rules/tree';
import { type ChangedLines, changedLines } from './changed-lines';
import { type Implies, impliesByParts } from './implication';
import { passesAlone, tellsApart } from './questions';

interface Finding {
  readonly place: string;
  readonly access: 'read' | 'write';
  readonly change: 'gained' | 'lost';
}

export interface Change extends Finding {
  /** Its one step has the verdict of the new rules. */
  readonly example: Example;
  readonly kind: RuleKind;
  readonly lines: ChangedLines;
  /** The other places whose rules the same lines change. They are not examined for this kind of change. */
  readonly alsoAt: string[];
  readonly isWellFormed: boolean;
  /** It is proved not to happen where all numbers are whole and below 2^53. */
  readonly needsOddNumber: boolean;
  /** What `explain` says of the example. */
  readonly explanations: { readonly before: string; readonly after: string };
}

export interface Undecided extends Finding, Doubt {}

export interface IndexChange {
  readonly place: string;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

export interface Diff {
  readonly verdict: 'same' | 'different' | 'undecided';
  /** Gains come first. */
  readonly changes: readonly Change[];
  readonly undecided: readonly Undecided[];
  readonly indexes: readonly IndexChange[];
}

export type Progress = (done: number, total: number) => void;

/** `loadProver` is called only if some rule is spelt differently. */
export async function diffRules(
  before: RuleNode,
  after: RuleNode,
  loadProver: () => Promise<Prover>,
  progress?: Progress,
): Promise<Diff> {
  const places = sharedPlaces(before, after);
  const changed = respeltRules(places);
  const comparison = changed.length > 0 ? new Comparison(before, after, await loadProver()) : undefined;
  for (const [done, rule] of changed.entries()) {
    progress?.(done, changed.length);
    comparison?.examine(rule);
  }
  const found = [...(comparison?.changes.values() ?? [])];
  const changes = [
    ...found.filter(({ change }) => change === 'gained'),
    ...found.filter(({ change }) => change === 'lost'),
  ];
  const undecided = [...(comparison?.undecided.values() ?? [])];
  const verdict = changes.length > 0 ? 'different' : undecided.length > 0 ? 'undecided' : 'same';
  return { verdict, changes, undecided, indexes: places.flatMap(indexChange) };
}

/** Whether it is proved that nobody gains anything. */
export function gainsNothing({ changes, undecided }: Diff): boolean {
  return [...changes, ...undecided].every(({ change }) => change === 'lost');
}

function indexChange(place: SharedPlace): IndexChange[] {
  const [before = [], after = []] = [place.first, place.second].map(({ node }) =>
    (node?.indexes ?? []).map(normalPath),
  );
  const only = (names: string[], others: string[]): string[] =>
    [...new Set(names)].filter((name) => !others.includes(name));
  const [added, removed] = [only(after, before), only(before, after)];
  return added.length + removed.length > 0 ? [{ place: showPlace(place), added, removed }] : [];
}

class Comparison {
  /** By cause. */
  readonly changes = new Map<string, Change>();
  readonly undecided = new Map<string, Undecided>();
  /** Another compiler, or a change to a shared function, respells many rules in the same way. */
  private readonly implications = new Map<string, boolean>();
  private readonly noRules: RuleNode;

  constructor(
    private readonly before: RuleNode,
    private readonly after: RuleNode,
    private readonly prover: Prover,
  ) {
    const nothing = { validate: undefined, read: undefined, write: undefined, wildcard: undefined };
    this.noRules = { ...nothing, origin: after.origin, indexes: [], children: new Map() };
  }

  examine({ kind, place }: RespeltRule): void {
    const { before, after } = this;
    const { first, second } = place;
    const lines = changedLines(kind, place);
    for (const change of ['gained', 'lost'] as const) {
      const finding: Finding = { place: showPlace(place), access: kind === 'read' ? 'read' : 'write', change };
      const cause = `${change} ${finding.access} ${lines.cause}`;
      const earlier = this.changes.get(cause);
      // What is proved of whole numbers at one place says nothing of the next.
      const isSettled = earlier !== undefined && !earlier.needsOddNumber;
      if (isSettled && ![earlier.place, ...earlier.alsoAt.slice(-1)].includes(finding.place))
        earlier.alsoAt.push(finding.place);
      const [wider, narrower] = change === 'gained' ? [second, first] : [first, second];
      if (isSettled || !this.mayPassAlone(kind, place, wider, narrower)) continue;
      const [allowing, denying] = change === 'gained' ? [after, before] : [before, after];
      const answer = this.prover.answer(() => tellsApart(kind, place, { allowing, denying, old: before }));
      if (answer.kind === 'none') continue;
      const needsOddNumber = answer.needsOddNumber ?? false;
      if (answer.kind === 'undecided')
        this.undecided.set(JSON.stringify([finding, needsOddNumber]), { ...finding, ...answer });
      else
        this.changes.set(earlier ? `${cause} ${kind} ${finding.place}` : cause, {
          ...finding,
          kind,
          lines,
          alsoAt: [],
          needsOddNumber,
          ...this.shown(answer.example, change),
        });
    }
  }

  /** Whether the rule of `side` may pass where that of `other` does not, whatever other rules say. */
  private mayPassAlone(kind: RuleKind, place: SharedPlace, side: Side, other: Side): boolean {
    const expressionOf = (one: Side): Expr => {
      const rule = ruleOf(kind, one);
      return rule ? withoutNames(rule.expression, place, one) : literal(kind === 'validate', this.after.origin);
    };
    const depth = place.keys.length;
    const implies: Implies = (a, b) => {
      const key = JSON.stringify([kind, depth, printExpression(a), printExpression(b)]);
      const isProved =
        this.implications.get(key) ?? this.prover.refutes(() => passesAlone(kind, depth, a, b, this.noRules));
      this.implications.set(key, isProved);
      return isProved;
    };
    const [own, others] = [expressionOf(side), expressionOf(other)];
    return !impliesByParts(own, others, implies) && !implies(own, others);
  }

  private shown(found: Example, change: Finding['change']): Pick<Change, 'example' | 'isWellFormed' | 'explanations'> {
    const example = { ...found, steps: found.steps.map((step) => ({ ...step, allowed: change === 'gained' })) };
    const explain = (rules: RuleNode): string => replay(rules, example)?.[0]?.info ?? '';
    return {
      example,
      isWellFormed: isWellFormed(this.before, example, 'structure') && isWellFormed(this.before, example, 'content'),
      explanations: { before: explain(this.before), after: explain(this.after) },
    };
  }
}

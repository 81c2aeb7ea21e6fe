// Examines each changed rule in both directions, and gathers the places that change alike into one entry.

import { audienceOf, isOpen } from '../access/audience';
import { factOf } from '../access/facts';
import { ACTIONS, AccessModel, kindOf } from '../access/model';
import type { Example } from '../diagnostics/example';
import { fileAndLine } from '../diagnostics/source';
import { replay } from '../prove/examples/replay';
import { isWellFormed } from '../prove/examples/well-formed';
import type { Doubt, Prover } from '../prove/prover';
import { type Expr, literal } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { type RespeltRule, ruleOf, type Side, showPlace, siteOf, withoutNames } from '../rules/side-by-side';
import { emptyNode, type RuleKind, type RuleNode } from '../rules/tree';
import { keysTo, type Visit, visitChild, visitRoot } from '../simulate/request';
import { allLines, type ChangedLines, changedLines } from './changed-lines';
import { onlyIn, type Run, type Version, versionOf } from './conditions';
import { EffectFinder, type Effects } from './effects';
import { type Implies, impliesByParts } from './implication';
import { blamedVisits, passesAlone, type Suspicion, tellsApart } from './questions';

interface Subject {
  readonly place: string;
  readonly access: 'read' | 'write';
  readonly change: 'gained' | 'lost';
}

export interface Entry extends Subject, Effects {
  readonly kind: RuleKind;
  /** Of the first effect, or of a milder one if only that has well-formed data. Its step has the verdict of the new rules. */
  readonly example: Example;
  readonly lines: ChangedLines;
  /** The other places at which the same lines are shown to have the same effects. */
  readonly alsoAt: string[];
  /** Yet more places whose rules those lines change, and that were left unexamined. */
  readonly unexamined: string[];
  readonly isWellFormed: boolean;
  /** It is proved not to happen where all numbers are whole and below 2^53. */
  readonly needsOddNumber: boolean;
  /** What `explain` says of the example. */
  readonly explanations: { readonly before: string; readonly after: string };
}

export interface Undecided extends Subject, Doubt {}

/** A function may serve a thousand rules. Once this many that look alike in the model share an entry, the rest are only named. */
const MOST_ALIKE = 25;

export class Comparison {
  /** By their cause and effects. */
  readonly entries = new Map<string, Entry>();
  readonly undecided = new Map<string, Undecided>();
  /** Another compiler, or a change to a shared function, respells many rules in the same way. */
  private readonly implications = new Map<string, boolean>();
  private readonly lookAlikes = new Map<string, { entry: Entry; count: number }>();
  private readonly models: { readonly old: AccessModel; readonly fresh: AccessModel };

  constructor(
    private readonly before: RuleNode,
    private readonly after: RuleNode,
    private readonly prover: Prover,
  ) {
    this.models = { old: new AccessModel(before), fresh: new AccessModel(after) };
  }

  examine(rule: RespeltRule): void {
    const { before, after } = this;
    const { first, second } = rule.place;
    if (this.mayPassAlone(rule, second, first))
      this.investigate({ ...rule, allowing: after, denying: before, old: before }, 'gained');
    if (this.mayPassAlone(rule, first, second))
      this.investigate({ ...rule, allowing: before, denying: after, old: before }, 'lost');
  }

  private investigate(suspicion: Suspicion, change: Subject['change']): void {
    const { kind, place } = suspicion;
    const subject: Subject = { place: showPlace(place), access: kind === 'read' ? 'read' : 'write', change };
    const [old, fresh] = [
      versionOf(siteOf(place, 'first', this.before), kind),
      versionOf(siteOf(place, 'second', this.after), kind),
    ];
    const look = JSON.stringify([
      change,
      kind,
      lookOf(old, fresh, this.models.old),
      lookOf(fresh, old, this.models.fresh),
    ]);
    const alike = this.lookAlikes.get(look);
    if (alike && alike.count >= MOST_ALIKE) {
      alike.entry.unexamined.push(subject.place);
      return;
    }
    const answer = this.prover.answer(() => tellsApart(suspicion));
    if (answer.kind === 'none') return;
    const needsOddNumber = answer.needsOddNumber ?? false;
    if (answer.kind === 'undecided') {
      this.undecided.set(JSON.stringify([subject, needsOddNumber]), { ...subject, ...answer });
      return;
    }
    const [model, { site }] = change === 'gained' ? [this.models.fresh, fresh] : [this.models.old, old];
    const found = new EffectFinder(suspicion, model, site, this.prover).find(answer.example);
    const [widest] = found.effects;
    const { example } =
      found.effects.find((each) => each.who === widest.who && this.isWellFormed(each.example)) ?? widest;
    const lines = allLines(
      found.effects.map((effect) => {
        const [visit] = blamedVisits(suspicion, effect.example);
        return changedLines(runOf(old, visit), runOf(fresh, visit));
      }),
    );
    const entry = this.add({
      ...subject,
      ...found,
      ...this.shown(example, change),
      kind,
      lines,
      needsOddNumber,
      alsoAt: [],
      unexamined: [],
    });
    this.lookAlikes.set(look, { entry, count: alike?.entry === entry ? alike.count + 1 : 1 });
  }

  /** Gives the entry that it has joined or begun. */
  private add(entry: Entry): Entry {
    const { change, kind, lines, effects, isComplete, needsOddNumber, isWellFormed, place } = entry;
    const cause = lines.before.length + lines.after.length > 0 ? lines : place;
    const said = effects.map(({ action, who }) => [action, who]);
    const key = JSON.stringify([change, kind, cause, said, isComplete, needsOddNumber, isWellFormed]);
    const earlier = this.entries.get(key);
    if (earlier) earlier.alsoAt.push(place);
    else this.entries.set(key, entry);
    return earlier ?? entry;
  }

  /** Whether the rule of `side` may pass where that of `other` does not, whatever other rules say. */
  private mayPassAlone({ kind, place }: RespeltRule, side: Side, other: Side): boolean {
    const expressionOf = (one: Side): Expr => {
      const rule = ruleOf(kind, one);
      return rule ? withoutNames(rule.expression, place, one) : literal(kind === 'validate', this.after.origin);
    };
    const depth = place.keys.length;
    const implies: Implies = (a, b) => {
      const key = JSON.stringify([kind, depth, printExpression(a), printExpression(b)]);
      const isProved =
        this.implications.get(key) ??
        this.prover.refutes(() => passesAlone(kind, depth, a, b, emptyNode(this.after.origin)));
      this.implications.set(key, isProved);
      return isProved;
    };
    const [own, others] = [expressionOf(side), expressionOf(other)];
    return !impliesByParts(own, others, implies) && !implies(own, others);
  }

  private isWellFormed(example: Example): boolean {
    return isWellFormed(this.before, example, 'structure') && isWellFormed(this.before, example, 'content');
  }

  private shown(found: Example, change: Subject['change']): Pick<Entry, 'example' | 'isWellFormed' | 'explanations'> {
    const example = { ...found, steps: found.steps.map((step) => ({ ...step, allowed: change === 'gained' })) };
    const explain = (rules: RuleNode): string => replay(rules, example)?.[0]?.info ?? '';
    return {
      example,
      isWellFormed: this.isWellFormed(example),
      explanations: { before: explain(this.before), after: explain(this.after) },
    };
  }
}

/** Where the rule's edited conditions are written, and what kinds of way in its place has. */
function lookOf(own: Version, other: Version, model: AccessModel): unknown {
  const edits = onlyIn(own, other).map(({ expr }) => fileAndLine(expr.origin));
  const actions = ACTIONS.filter((action) => kindOf(action) === (own.kind === 'read' ? 'read' : 'write'));
  const ways = actions.map((action) =>
    model
      .waysIn(own.site, action)
      .map((way) => [
        way.caller,
        audienceOf(way),
        isOpen(way),
        way.demands.flatMap((demand) => factOf(demand)?.kind ?? []),
      ]),
  );
  return [edits, ways];
}

/** `blamed` may be a visit of either side's rules. */
function runOf(version: Version, blamed: Visit | undefined): Run {
  const visit =
    blamed &&
    keysTo(blamed).reduce<Visit | undefined>(
      (above, key) => above && visitChild(above, key),
      visitRoot(blamed.request, version.site.root),
    );
  return { ...version, visit };
}

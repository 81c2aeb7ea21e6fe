// The questions behind the table. Most look at one or two rules, so that their answers serve many cells.

import { isDone, visitsAt, writing } from '../../checks/actions';
import { type Inspection, spotAbove, spotAt } from '../../checks/inspection';
import { signedOut, stranger } from '../../checks/standing';
import type { Spot } from '../../prove/encode/spot';
import type { Step } from '../../prove/encode/step';
import { Store } from '../../prove/encode/store';
import type { Term } from '../../prove/logic/terms';
import type { Question } from '../../prove/question';
import type { Expr } from '../../rules/expression';
import type { Site } from '../../rules/site';
import { alternativesOf, conditionOf } from './conditions';

export type Change = 'create' | 'update' | 'delete';
export type Access = 'read' | Change;
export type Crowd = 'anyone' | 'signed-in';

/** What one rule says about one kind of access at its own place. */
export interface Grant {
  readonly site: Site;
  readonly access: Access;
  /** Those that may apply. */
  readonly alternatives: readonly string[];
  /** For whom it is proved to pass, whatever the data. */
  readonly admits: Crowd | undefined;
  readonly needsSignIn: boolean;
}

const ACTIONS = { create: 'create', update: 'replace', delete: 'delete' } as const;
/** Without these, a rule means the same wherever it stands. */
const LOOKS_OUTSIDE = /\broot\b|\bparent\b|\$/;

export class Proofs {
  private readonly grants = new Map<Site, Map<Access, Grant | undefined>>();
  private readonly refusals = new Map<string, boolean>();

  constructor(private readonly inspection: Inspection) {}

  /** Undefined if the site's own rule is proved never to allow it. */
  grant(site: Site, access: Access): Grant | undefined {
    const known = this.grants.get(site) ?? new Map<Access, Grant | undefined>();
    this.grants.set(site, known);
    if (!known.has(access)) known.set(access, this.findGrant(site, access));
    return known.get(access);
  }

  /** Whether validation at the site and its parent is proved to stop the change. `alone`: while the parent stays. */
  isInvalid(site: Site, change: Change, alone: boolean): boolean {
    const texts = [change === 'delete' ? undefined : site.node.validate?.text, site.parent?.node.validate?.text];
    if (texts.every((text) => text === undefined)) return false;
    const identity = [change, alone, site.path.at(-1), ...texts].join('\n');
    const refused =
      this.refusals.get(identity) ??
      this.inspection.rulesOut((question) => {
        const { formula: f, make } = question;
        const spot = spotAt(question, site);
        const step = supposed(question, spot, change);
        if (change === 'update') f.demand(mayDiffer(question, step, spot));
        for (const at of spot.parent ? [spot, spot.parent] : [spot])
          f.demand(f.implies(make.exists(step.after.at(at.path)), step.passes('validate', at)));
        if (!alone || !spot.parent) return;
        question.assumeShape(spot.parent);
        f.demand(does(question, step, spot.parent, 'update'));
      });
    if (!LOOKS_OUTSIDE.test(identity)) this.refusals.set(identity, refused);
    return refused;
  }

  /** Whether it is proved from grants and validation together that no request makes the change. */
  isImpossible(site: Site, change: Change, effort: 'quick' | 'thorough'): boolean {
    const { prover } = this.inspection;
    return prover[effort === 'quick' ? 'refutesAtOnce' : 'refutes'](() => {
      const question = this.inspection.question();
      const spot = spotAt(question, site);
      const write = question.write(question.caller(), site.root);
      if (effort === 'quick') write.obey(spot);
      else write.obeyAround(spot);
      const differs = change === 'update' ? mayDiffer(question, write, spot) : question.formula.true;
      question.formula.demand(
        question.formula.and(write.touches(spot.path), does(question, write, spot, change), differs),
      );
      return question;
    });
  }

  /** Whether the simulator has seen somebody with no standing make the change. The grant may lie below the site. */
  isShown(site: Site, change: Change, grant: Grant, crowd: Crowd): boolean {
    const isBelow = grant.site.path.length > site.path.length;
    const target = isBelow ? grant.site : site;
    const action = ACTIONS[isBelow && grant.access !== 'read' ? grant.access : change];
    const answer = this.inspection.answer((question) => {
      const spot = spotAt(question, target);
      const caller = crowd === 'anyone' ? signedOut(question) : stranger(question);
      const write = writing(question, caller, site.root, spot, action);
      question.formula.demand(does(question, write, spotAbove(spot, target, site), change));
      return (result) => visitsAt(result, site).some((visit) => isDone(visit, ACTIONS[change]));
    });
    return answer.kind === 'example';
  }

  private findGrant(site: Site, access: Access): Grant | undefined {
    const kind = access === 'read' ? 'read' : 'write';
    const rule = site.node[kind];
    if (!rule) return undefined;
    const never = (demand: (step: Step, passes: Term, question: Question, spot: Spot) => Term): boolean =>
      this.inspection.rulesOut((question) => {
        const spot = spotAt(question, site);
        const step = access === 'read' ? question.read(question.caller(), spot) : supposed(question, spot, access);
        question.formula.demand(demand(step, step.passes(kind, spot), question, spot));
      });
    if (never((_, passes) => passes)) return undefined;
    const canHold = (expr: Expr): boolean =>
      !never((step, passes, { formula: f }, spot) => f.and(passes, step.holds(expr, spot)));
    const alternatives = alternativesOf(conditionOf(rule, site.path.at(-1) ?? ''), canHold);
    if (alternatives.length === 0) return undefined;
    const needsSignIn = never(({ caller }, passes, { formula: f }) => f.and(passes, f.not(caller.isSignedIn)));
    const admitsUsers = never(({ caller }, passes, { formula: f }) => f.and(f.not(passes), caller.isSignedIn));
    const admitsAll = admitsUsers && !needsSignIn && never((_, passes, { formula: f }) => f.not(passes));
    const admits = admitsAll ? 'anyone' : admitsUsers ? 'signed-in' : undefined;
    return { site, access, alternatives, admits, needsSignIn };
  }
}

/** Any change of this kind, allowed or not. */
function supposed(question: Question, spot: Spot, change: Change): Step {
  const step = question.suppose(question.caller(), question.start, new Store(question.make, question.paths));
  question.formula.demand(does(question, step, spot, change));
  return step;
}

function does({ formula: f, make }: Question, { before, after }: Step, { path }: Spot, change: Change): Term {
  const [was, is] = [make.exists(before.at(path)), make.exists(after.at(path))];
  return f.and(change === 'create' ? f.not(was) : was, change === 'delete' ? f.not(is) : is);
}

/** Two objects may differ at any depth. */
function mayDiffer({ formula: f, make }: Question, { before, after }: Step, { path }: Spot): Term {
  return f.or(make.is(after.at(path), 'object'), f.not(make.same(before.at(path), after.at(path))));
}

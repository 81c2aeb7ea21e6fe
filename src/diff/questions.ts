// The questions that show what one changed rule does.
//
// If one set of rules allows a request that the other denies, a rule that differs is to blame. Either it is the topmost
// grant of the first set for a target that the second does not grant, or it is a validation of the second that rejects
// a target which it does grant. So asking that of each changed rule, in both directions, leaves no request out.

import type { Test } from '../access/demands';
import type { Example } from '../diagnostics/example';
import { demandChange } from '../prove/change';
import { Spot } from '../prove/encode/spot';
import { mayGrantWrite, Write } from '../prove/encode/write';
import { replay, rulesetFor } from '../prove/examples/replay';
import type { Term } from '../prove/logic/terms';
import type { Posed } from '../prove/prover';
import { Question } from '../prove/question';
import { type Expr, unary } from '../rules/expression';
import type { RespeltRule, SharedPlace } from '../rules/side-by-side';
import type { RuleKind, RuleNode } from '../rules/tree';
import { type Change, changeBetween } from '../simulate/change';
import { keysTo, type Visit, visitAtRoot } from '../simulate/request';

/** One changed rule, and one of the two ways in which it may change a verdict. */
export interface Suspicion extends RespeltRule {
  readonly allowing: RuleNode;
  readonly denying: RuleNode;
  /** The rules under which the stored data was written. */
  readonly old: RuleNode;
}

/** Narrows a question to some callers, and to what a write does at the rule's place. */
export interface Focus {
  readonly isSignedIn?: boolean;
  readonly change?: Change | undefined;
  /** Those of one way in the access model. */
  readonly tests?: readonly Test[];
}

function questionAbout(old: RuleNode): Question {
  return new Question({ shapedBy: old, isWellFormed: false, earliest: 0 });
}

/** A spot with no rules, whose keys are called `$0`, `$1` and so on. */
function numberedSpot({ formula: f, paths }: Question, keys: readonly Term[]): Spot {
  return keys.reduce(
    (parent, key, depth) => new Spot(f, paths, paths.child(parent.path, key), undefined, f.true, parent, `$${depth}`),
    new Spot(f, paths, paths.root, undefined),
  );
}

/** Can rule `a` pass where `b` does not, at any place of this depth? Their wildcards are called `$0`, `$1` and so on. */
export function passesAlone(kind: RuleKind, depth: number, a: Expr, b: Expr, noRules: RuleNode): Question {
  const question = questionAbout(noRules);
  const { formula: f, make, start } = question;
  const spot = numberedSpot(
    question,
    Array.from({ length: depth }, () => question.key()),
  );
  const caller = question.caller();
  const step = kind === 'read' ? question.read(caller, spot) : question.suppose(caller, start, question.store());
  f.demand(f.and(step.holds(a, spot), f.not(step.holds(b, spot))));
  if (kind === 'validate') f.demand(make.exists(step.after.at(spot.path)));
  return question;
}

/** Is there a request that only one set of rules allows, because of its rule or the other's at this place? */
export function tellsApart(suspicion: Suspicion, { isSignedIn, change, tests = [] }: Focus = {}): Posed {
  const { kind, place, allowing, denying, old } = suspicion;
  const question = questionAbout(old);
  const { formula: f, paths } = question;
  const keys = question.keys(place.keys);
  const [here, there] = [question.root(allowing).descend(keys), question.root(denying).descend(keys)];
  const caller = question.caller(isSignedIn);
  f.demand(f.and(here.isReached, there.isReached));

  const step = kind === 'read' ? question.read(caller, here) : question.write(caller, allowing);
  f.demand(step.passes(kind, here));
  if (step instanceof Write) {
    step.obey(here);
    f.demand(
      kind === 'validate'
        ? f.and(step.isRejectedAt(there), isValidated(question, step, there))
        : f.and(
            f.not(step.isGranted('write', here.parent)),
            f.not(step.isGranted('write', there.parent)),
            hasUngrantedTarget(question, step, there),
          ),
    );
    f.wish('tidy', step.isTarget(here.path));
    if (change) demandChange(question, step, here, change);
  } else f.demand(f.not(f.or(step.isGranted('read', here.parent), step.isGranted('read', there))));
  const atRoot =
    tests.length > 0 ? new Spot(f, paths, paths.root, undefined, f.true, numberedSpot(question, keys)) : here;
  for (const { expr, outcome } of tests) f.demand(step.holds(outcome ? expr : unary('!', expr, expr.origin), atRoot));

  const isInFocus = (visit: Visit): boolean =>
    (!change || changeBetween(visit.data.node, visit.newData.node) === change) &&
    tests.every(
      ({ expr, outcome }) =>
        rulesetFor(allowing).evaluate(expr, visitAtRoot(visit.request, allowing, keysTo(visit))) === outcome,
    );
  return { question, judge: (example) => blamedVisits(suspicion, example).some(isInFocus) };
}

/** Where the changed rule is the reason that only one set of rules allows the example. */
export function blamedVisits({ kind, place, allowing, denying }: Suspicion, example: Example): Visit[] {
  const [allowed] = replay(allowing, example) ?? [];
  const [denied] = replay(denying, example) ?? [];
  if (!allowed?.allowed || !denied || denied.allowed) return [];
  const denial = rulesetFor(denying).trace(denied.request);
  const { steps } = kind === 'validate' ? denial : rulesetFor(allowing).trace(denied.request);
  const isRefusedBelow = (keys: readonly string[]): boolean =>
    denial.refusals.some((refusal) => keys.every((key, depth) => refusal.keys[depth] === key));
  return steps
    .filter((step) => step.kind === kind && (step.outcome === true) !== (kind === 'validate'))
    .map(({ visit }) => visit)
    .filter((visit) => isPlace(keysTo(visit), place) && (kind === 'validate' || isRefusedBelow(keysTo(visit))));
}

function isPlace(keys: readonly string[], { keys: fixed, parent }: SharedPlace): boolean {
  const [key = '', own] = [keys.at(-1), fixed.at(-1)];
  if (!parent) return keys.length === 0;
  const isNamed = [parent.first, parent.second].some(({ node }) => node?.children.has(key));
  return keys.length > 0 && (own === undefined ? !isNamed : own === key) && isPlace(keys.slice(0, -1), parent);
}

/** Validation runs only for a target that is granted, be that above the spot or below it. */
function isValidated(question: Question, write: Write, spot: Spot): Term {
  const { formula: f } = question;
  const grantsAtOrOn = (at: Spot, further: Term): Term =>
    f.or(write.passes('write', at), f.and(f.not(write.writes(at.path)), further));
  const grantsWithin = (at: Spot): Term => {
    const below = [...(at.node?.children ?? [])].flatMap(([key, child]) => (mayGrantWrite(child) ? at.named(key) : []));
    if (mayGrantWrite(at.node?.wildcard?.node)) below.push(at.child(question.key()));
    return f.and(at.isReached, write.touches(at.path), grantsAtOrOn(at, f.any(below.map(grantsWithin))));
  };
  let isGranted = grantsWithin(spot);
  for (let above = spot.parent; above; above = above.parent) isGranted = grantsAtOrOn(above, isGranted);
  return isGranted;
}

/** Whether a target at or below the spot has no grant there or on the way down. The spot is one of the denying rules. */
function hasUngrantedTarget(question: Question, write: Write, spot: Spot): Term {
  const { formula: f } = question;
  const { node, path } = spot;
  const isUngranted = f.and(spot.isReached, write.touches(path), f.not(write.passes('write', spot)));
  const children = [...(node?.children ?? [])];
  const granting = children.filter(([, child]) => mayGrantWrite(child));
  if (isUngranted === f.false || (granting.length === 0 && !mayGrantWrite(node?.wildcard?.node))) return isUngranted;
  const other = question.key();
  const isPlainChild = f.any(
    children.filter(([, child]) => !mayGrantWrite(child)).map(([key]) => f.equal(other, f.text(key))),
  );
  const below = [
    ...granting.map(([key]) => hasUngrantedTarget(question, write, spot.named(key))),
    hasUngrantedTarget(question, write, spot.child(other)),
    f.and(isPlainChild, write.touches(spot.child(other).path)),
  ];
  return f.and(isUngranted, f.or(write.writes(path), f.any(below)));
}

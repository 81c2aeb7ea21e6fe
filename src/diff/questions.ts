// The questions that show what one changed rule does.
//
// If one set of rules allows a request that the other denies, a rule that differs is to blame. Either it is the topmost
// grant of the first set for a target that the second does not grant, or it is a validation of the second that rejects
// the data. So asking that of each changed rule, in both directions, leaves no request out.

import type { Example } from '../diagnostics/example';
import { Spot } from '../prove/encode/spot';
import { mayGrantWrite, type Write } from '../prove/encode/write';
import { replay, rulesetFor } from '../prove/examples/replay';
import type { Term } from '../prove/logic/terms';
import type { Posed } from '../prove/prover';
import { Question } from '../prove/question';
import type { Expr } from '../rules/expression';
import type { SharedPlace } from '../rules/side-by-side';
import type { RuleKind, RuleNode } from '../rules/tree';

export interface Direction {
  readonly allowing: RuleNode;
  readonly denying: RuleNode;
  /** The rules under which the stored data was written. */
  readonly old: RuleNode;
}

function questionAbout(old: RuleNode): Question {
  return new Question({ shapedBy: old, isWellFormed: false, earliest: 0 });
}

/** Can rule `a` pass where `b` does not, at any place of this depth? Their wildcards are called `$0`, `$1` and so on. */
export function passesAlone(kind: RuleKind, depth: number, a: Expr, b: Expr, noRules: RuleNode): Question {
  const question = questionAbout(noRules);
  const { formula: f, paths, make, start } = question;
  let spot = question.root(noRules);
  for (let level = 0; level < depth; level++)
    spot = new Spot(f, paths, paths.child(spot.path, question.key()), undefined, f.true, spot, `$${level}`);
  const caller = question.caller();
  const step = kind === 'read' ? question.read(caller, spot) : question.suppose(caller, start, question.store());
  f.demand(f.and(step.holds(a, spot), f.not(step.holds(b, spot))));
  if (kind === 'validate') f.demand(make.exists(step.after.at(spot.path)));
  return question;
}

/** Is there a request that only one set of rules allows, because of its rule or the other's at this place? */
export function tellsApart(kind: RuleKind, place: SharedPlace, { allowing, denying, old }: Direction): Posed {
  const question = questionAbout(old);
  const { formula: f } = question;
  const keys = question.keys(place.keys);
  const [here, there] = [question.root(allowing).descend(keys), question.root(denying).descend(keys)];
  const caller = question.caller();
  f.demand(f.and(here.isReached, there.isReached));
  // A gain is at its worst for a signed-out caller, and a loss for a signed-in one.
  f.wish('tidy', denying === old && kind !== 'validate' ? f.not(caller.isSignedIn) : caller.isSignedIn);

  if (kind === 'read') {
    const read = question.read(caller, here);
    f.demand(
      f.and(read.passes(kind, here), f.not(read.isGranted(kind, here.parent)), f.not(read.isGranted(kind, there))),
    );
  } else {
    const write = question.write(caller, allowing);
    write.obey(here);
    if (kind === 'validate') f.demand(f.and(write.isRejectedAt(there), write.passes(kind, here)));
    else {
      const isFirstGrant = f.and(write.passes(kind, here), f.not(write.isGranted(kind, here.parent)));
      f.demand(
        f.and(isFirstGrant, f.not(write.isGranted(kind, there.parent)), hasUngrantedTarget(question, write, there)),
      );
    }
    f.wish('tidy', write.isTarget(here.path));
  }

  const judge = (example: Example): boolean => {
    const [allowed] = replay(allowing, example) ?? [];
    const [denied] = replay(denying, example) ?? [];
    if (!allowed?.allowed || !denied || denied.allowed) return false;
    const blamed = rulesetFor(kind === 'validate' ? denying : allowing).trace(denied.request);
    const node = kind === 'validate' ? there.node : here.node;
    const isBlamed = blamed.steps.some(
      (step) => step.kind === kind && step.visit.node === node && (step.outcome === true) !== (kind === 'validate'),
    );
    return isBlamed && (kind === 'validate' || rulesetFor(denying).trace(denied.request).refusals.length > 0);
  };
  return { question, judge };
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

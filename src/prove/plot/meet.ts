// Changes a scene so that a condition has an outcome, and those that it met before still have theirs.

import { type Binary, type Call, type Expr, isVariable } from '../../rules/expression';
import { comparedSides } from '../../rules/recognise';
import { BOOLEAN, isPrimitive, SNAPSHOT } from '../../rules/value-type';
import { mentions } from '../../rules/walk';
import { assigned, branchesOf, filled, located, ofKind, type Scenes, sampleAt, some } from './assign';
import { type Kind, otherThan, textsMatching, VICTIM } from './samples';
import type { Scene, Search, Wanted } from './scene';

const KINDS: ReadonlyMap<string, Kind> = new Map([
  ['isString', 'string'],
  ['isNumber', 'number'],
  ['isBoolean', 'boolean'],
]);

/** One search for an example. It counts its tries, and not its time, so that the result is the same everywhere. */
export class Attempt implements Search {
  constructor(
    readonly earliest: number,
    private triesLeft: number,
  ) {}

  *meet(scene: Scene, expr: Expr, outcome: Wanted = true): Scenes {
    const isMet = scene.has(expr, outcome);
    // Two missing values are equal, but not once one of them has to be there.
    const isHollow =
      outcome === true &&
      comparedSides(expr).some(
        ([side, other]) => other.kind !== 'literal' && side.kind !== 'literal' && scene.valueOf(side) === null,
      );
    if (isMet) yield scene.keeping(expr, outcome);
    if (isMet && !isHollow) return;
    for (const next of this.tries(scene, expr, outcome === true)) {
      if (--this.triesLeft < 0) return;
      if (next.has(expr, outcome) && next.isIntact) yield next.keeping(expr, outcome);
    }
  }

  *meetAll(scene: Scene, conditions: readonly Expr[], outcome: Wanted = true): Scenes {
    const [first, ...rest] = conditions;
    if (!first) return yield scene;
    for (const next of this.meet(scene, first, outcome)) yield* this.meetAll(next, rest, outcome);
  }

  private *tries(scene: Scene, expr: Expr, outcome: boolean): Scenes {
    if (this.triesLeft < 0) return;
    if (expr.kind === 'unary') yield* this.meet(scene, expr.operand, !outcome);
    else if (expr.kind === 'logical' && outcome === (expr.operator === '&&'))
      yield* this.meetAll(scene, expr.operands, outcome);
    else if (expr.kind === 'logical') yield* this.meetOne(scene, expr.operands, outcome);
    else if (expr.kind === 'conditional')
      for (const [next, branch] of branchesOf(scene, expr)) yield* this.meet(next, branch, outcome);
    else if (expr.kind === 'call') yield* (expr.object.type === SNAPSHOT ? ofSnapshot : ofText)(scene, expr, outcome);
    else if (expr.kind === 'binary' && (expr.operator === '==' || expr.operator === '!='))
      yield* this.ofEquality(scene, expr, outcome === (expr.operator === '=='));
    else if (expr.kind === 'binary') yield* ofOrder(scene, expr, outcome);
    else yield* assigned(scene, expr, outcome);
  }

  /** The operands before the one that decides must not fail. */
  private *meetOne(scene: Scene, operands: readonly Expr[], outcome: boolean): Scenes {
    const { isPower } = scene.plot;
    for (const operand of operands.toSorted((a, b) => Number(isPower(a)) - Number(isPower(b)))) {
      const earlier = operands.slice(0, operands.indexOf(operand));
      for (const next of this.meet(scene, operand, outcome)) {
        const failing = earlier.filter((each) => typeof next.valueOf(each) !== 'boolean');
        yield* this.meetAll(next, failing, !outcome);
      }
    }
  }

  private *ofEquality(scene: Scene, test: Binary, areEqual: boolean): Scenes {
    for (const [side, other] of sidesOf(test)) {
      const value = scene.valueOf(other);
      if (side.type === BOOLEAN && typeof value === 'boolean') yield* this.meet(scene, side, value === areEqual);
      else if (!areEqual && value === null) yield* ofKind(scene, side, 'string');
      else if (!areEqual)
        for (const each of [...otherThan(value, scene.caller), null]) yield* assigned(scene, side, each);
      else if (isPrimitive(value) && (value !== null || other.kind === 'literal')) yield* assigned(scene, side, value);
    }
    if (!areEqual) return;
    // Neither side has a value yet, or the one that has cannot change.
    for (const [side, other] of sidesOf(test))
      for (const kind of ['string', 'number'] as const)
        for (const next of ofKind(scene, other, kind)) {
          const value = next.valueOf(other);
          if (next !== scene && isPrimitive(value)) yield* assigned(next, side, value);
        }
  }
}

/** The side to change, and the one that stays. A caller picks what they write most freely, and who they are least. */
function sidesOf({ left, right }: Binary): (readonly [Expr, Expr])[] {
  const fixity = (side: Expr): number =>
    isVariable(side, 'now')
      ? 5
      : ['auth', 'root', 'query', 'newData'].reduce((rank, name, at) => (mentions(side, name) ? 3 - at : rank), 2.5);
  const pairs = [[left, right] as const, [right, left] as const].filter(([side]) => side.kind !== 'literal');
  return pairs.toSorted(([a], [b]) => fixity(a) - fixity(b));
}

function* ofOrder(scene: Scene, test: Binary, outcome: boolean): Scenes {
  const isLeftLess = test.operator.startsWith('<') === outcome;
  for (const [side, other] of sidesOf(test))
    for (const next of ofKind(scene, other, 'number')) {
      const bound = Number(next.valueOf(other));
      const beyond = bound + (isLeftLess === (side === test.left) ? -1 : 1);
      for (const value of Number.isFinite(bound) ? [bound, beyond] : []) yield* assigned(next, side, value);
    }
}

function* ofSnapshot(scene: Scene, { object, method }: Call, outcome: boolean): Scenes {
  const kind = KINDS.get(method);
  for (const at of located(scene, object)) {
    const values = outcome
      ? kind
        ? [sampleAt(at, kind), ...otherThan(sampleAt(at, kind), scene.caller).slice(0, 1)]
        : []
      : [null, 'text', 1];
    for (const value of values) yield* some(at.scene.put(at.keys, at.isAfter, value, outcome && value === values[0]));
    if (!outcome || kind) continue;
    if (method === 'exists') yield* filled(at);
    yield* filled(at, true);
  }
}

function* ofText(scene: Scene, { object, method, args: [argument] }: Call, outcome: boolean): Scenes {
  if (!argument) return;
  yield* ofKind(scene, object, 'string');
  for (const next of argument.kind === 'pattern' ? [scene] : ofKind(scene, argument, 'string')) {
    if (next !== scene) yield next;
    const [text, sought] = [next.valueOf(object), next.valueOf(argument)];
    const rest = typeof text === 'string' ? text : VICTIM;
    const fitting =
      argument.kind === 'pattern'
        ? textsMatching(argument.body, argument.flags)
        : method === 'endsWith'
          ? [`${rest.replace(/@.*/, '')}${sought}`]
          : [next.namesCaller(sought) ? `${sought}_${VICTIM}` : `${sought}${rest}`, String(sought)];
    for (const value of outcome ? fitting : ['other', '1']) yield* assigned(next, object, value);
  }
}

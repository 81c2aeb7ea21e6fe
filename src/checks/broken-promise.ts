// Proves each `never` promise, or shows a request that breaks it.

import { fileAndLine, quote, type Span } from '../diagnostics/source';
import { replay } from '../prove/examples/replay';
import type { Answer, Doubt } from '../prove/prover';
import type { PlacedPromise } from '../rules/promise';
import { mentions } from '../rules/walk';
import { pathOf } from '../simulate/request';
import { blame } from './blame';
import type { Inspection } from './inspection';
import { type Breach, breachOf } from './promise-breach';
import { type Asked, poseBreach, poseCondition, type Route, routesOf } from './promise-questions';

/** Whether each promise is proved, by where it is written. */
export type PromiseVerdicts = ReadonlyMap<string, boolean>;

/** A promise in a type counts once, and is proved only if it holds at all of its places. */
export function checkPromises(inspection: Inspection): PromiseVerdicts {
  const statements = new Map<string, { span: Span; places: PlacedPromise[] }>();
  for (const promise of inspection.rules.promises?.placed ?? []) {
    const { span } = promise;
    const statement = statements.get(fileAndLine(span)) ?? { span, places: [] };
    statement.places.push(promise);
    statements.set(fileAndLine(span), statement);
  }
  return new Map(Array.from(statements, ([at, { span, places }]) => [at, prove(span, places, inspection)]));
}

function prove(span: Span, places: readonly PlacedPromise[], inspection: Inspection): boolean {
  let doubt: Doubt | undefined;
  for (const promise of places) {
    for (const route of routesOf(promise, inspection.rules)) {
      const answer = ask(promise, route, inspection, false);
      // Only if every open question needs an odd number does the promise hold for the others.
      if (answer.kind === 'undecided' && (!doubt || doubt.needsOddNumber)) doubt = answer;
      if (answer.kind !== 'example') continue;
      const withData = promise.access === 'read' ? ask(promise, route, inspection, true) : answer;
      reportBroken(promise, withData.kind === 'example' ? withData : answer, inspection);
      return false;
    }
  }
  if (doubt !== undefined) {
    reportUndecided(span, doubt, inspection);
    return false;
  }
  if (!places.every((promise) => neverApplies(promise, inspection))) {
    places.some((promise) => missesSignedOut(promise, inspection));
    return true;
  }
  inspection.report({
    severity: 'warning',
    code: 'empty-promise',
    span,
    message: 'The condition of this promise can never be true, so it forbids nothing.',
    help: 'The condition describes the requests that must be denied, as in `never read() { auth == null }`.',
  });
  return false;
}

function reportUndecided(span: Span, { reason, culprit, needsOddNumber }: Doubt, inspection: Inspection): void {
  inspection.undecided.push({ code: 'unproved-promise', span, reason });
  const cause = culprit ? `${quote(culprit.span)} ${culprit.trouble}. ` : '';
  const holds = needsOddNumber ? ' It is proved where all numbers are whole and below 2^53.' : '';
  inspection.report({
    severity: 'warning',
    code: 'unproved-promise',
    span,
    message: `This promise is undecided: ${reason}.${holds}`,
    notes: culprit ? [{ message: 'the prover may be stuck on this', span: culprit.span }] : [],
    help: `${cause}Do not rely on the promise. Split it into simpler ones, or cover it with tests.`,
  });
}

/** `root.admins[auth.uid] != true` reads as "not an admin", but says nothing of a caller who has no uid. */
function missesSignedOut(promise: PlacedPromise, inspection: Inspection): boolean {
  const condition = promise.conditions.at(-1)?.expression;
  if (!condition || !mentions(condition, 'auth')) return false;
  for (const route of routesOf(promise, inspection.rules)) {
    const answer = ask({ ...promise, whenItFails: true }, route, inspection, false);
    const found = inspection.settle('partial-promise', promise.span, answer);
    if (!found) continue;
    inspection.report({
      severity: 'warning',
      code: 'partial-promise',
      span: promise.span,
      message: `This promise says nothing about signed-out callers, for whom its condition fails, and one can ${promise.access} here.`,
      help: 'Start the condition with `auth == null ||` to cover them, or with `auth != null &&` to leave them out.',
      example: found.example,
    });
    return true;
  }
  return false;
}

function ask(promise: Asked, route: Route, inspection: Inspection, readsData: boolean): Answer {
  return inspection.answer((question) => {
    poseBreach(question, promise, route, readsData);
    return ({ request }) =>
      breachOf(promise, inspection.rules, request) !== undefined &&
      (!readsData || request.targets.some((keys) => request.root.descendant(keys).node));
  });
}

function neverApplies(promise: PlacedPromise, inspection: Inspection): boolean {
  return inspection.prover.refutes(() => {
    const question = inspection.question();
    poseCondition(question, promise);
    return question;
  });
}

function deedOf({ verb, access }: PlacedPromise, { place, grant, changesOnlyPriority }: Breach): string {
  const path = pathOf(place);
  if (access === 'read') return pathOf(grant).length > path.length ? `read a part of ${path}` : `read ${path}`;
  if (changesOnlyPriority) return `change a priority at or below ${path}`;
  return `${verb === 'create' || verb === 'delete' ? verb : 'change'} ${path}`;
}

function reportBroken(
  promise: PlacedPromise,
  shown: Extract<Answer, { kind: 'example' }>,
  inspection: Inspection,
): void {
  const { example, needsOddNumber } = shown;
  const { rules } = inspection;
  const [result] = replay(rules, example) ?? [];
  const breach = result && breachOf(promise, rules, result.request);
  if (!breach) throw new Error('An example that broke a promise does not do so again.');
  const { span, notes } = blame(rules, breach.grant, promise.access);
  const who = result.request.auth ? 'a signed-in user' : 'a signed-out caller';
  inspection.report({
    severity: 'error',
    code: 'broken-promise',
    span: promise.span,
    message: `This promise is broken: ${who} can ${deedOf(promise, breach)} while its condition is true.`,
    example,
    notes: [{ message: 'this rule lets the request in', span }, ...notes],
    help: [
      ...(needsOddNumber ? ['The example needs a number with a fraction, or one as large as 2^53.'] : []),
      breach.changesOnlyPriority
        ? 'If only the value matters, add `this != prior(this)` to the promise.'
        : 'Tighten that rule. If the request is meant to be allowed, narrow the condition of the promise.',
    ].join(' '),
  });
}

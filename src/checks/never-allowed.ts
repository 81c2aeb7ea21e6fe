// Some request must be able to pass a rule, unless it says `false`.
// Otherwise the app cannot do what its author meant to allow.

import type { Example } from '../diagnostics/example';
import { contains, quote, type Span, textOf } from '../diagnostics/source';
import type { Spot } from '../prove/encode/spot';
import type { Step } from '../prove/encode/step';
import { replay } from '../prove/examples/replay';
import type { Question } from '../prove/question';
import { type Expr, isLiteral, literal } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { simplify } from '../rules/simplify';
import { type Site, showSite } from '../rules/site';
import type { Rule, RuleNode } from '../rules/tree';
import { chainOf, mentions } from '../rules/walk';
import { type Action, isDone, visitsAt, writing } from './actions';
import { testsIn } from './conditions';
import { anyRequest, type Inspection, spotAt } from './inspection';
import { inOwnWords, recordOf } from './wording';

type Access = 'read' | 'write';

/** A rule, or one of the `create()`, `update()` and `delete()` that it is made of. */
interface Way {
  readonly condition: Expr;
  readonly span: Span;
  readonly action: Action;
}

const ACTIONS: ReadonlyMap<string, Action> = new Map([
  ['create', 'create'],
  ['update', 'replace'],
  ['delete', 'delete'],
]);
const VERBS: Readonly<Record<Action, string>> = {
  create: 'create',
  replace: 'update',
  delete: 'delete',
  change: 'write to',
};

export function checkNeverAllowed(site: Site, inspection: Inspection): void {
  for (const kind of ['read', 'write'] as const) {
    const rule = site.node[kind];
    if (!rule || rule.text === 'true' || testsIn(rule.written).length === 0) continue;
    // Two statements that contradict each other are one mistake.
    for (const way of waysOf(rule)) {
      if (saysFalse(way.condition) || inspection.hasReported('never-allowed', [way.span])) continue;
      // Validation can stop a creation, or the deletion of a required field. Other writes seldom fail on it alone.
      const validated =
        way.action === 'create' || (way.action === 'delete' && site !== recordOf(site)) ? way.action : undefined;
      const isImpossible = (...conditions: Expr[]): boolean =>
        cannotPass(site, kind, conditions, inspection, validated);
      const others =
        chainOf('&&', rule.written).length > 1 && way.condition !== rule.written ? rule.written : undefined;
      if (!isImpossible(way.condition, ...(others ? [others] : []))) continue;
      // One statement may switch off what a type allows.
      if (others && saysFalse(others) && testsIn(others).some((test) => isLiteral(test, false))) continue;
      const clashes = others !== undefined && !isImpossible(way.condition);
      if (clashes && waysOf(rule).some((other) => !isImpossible(other.condition, rule.written))) continue;
      if (report(site, kind, way, clashes || joinsTwoActions(way), inspection) && clashes) break;
    }
  }
}

/** A lone `create()` on a type and a lone `delete()` on its path make one chain of `&&`. */
function joinsTwoActions({ condition }: Way): boolean {
  const guards = chainOf('&&', condition).filter(({ origin }) => origin.selects && origin.implied);
  return new Set(guards.map(({ origin }) => ACTIONS.get(textOf(origin)))).size > 1;
}

function saysFalse(condition: Expr): boolean {
  return chainOf('&&', condition).some((part) => isLiteral(simplify(part), false));
}

function waysOf({ written, origins }: Rule): Way[] {
  const guardIn = (expr: Expr): Span | undefined =>
    chainOf('&&', expr).find(({ origin }) => origin.selects && origin.implied)?.origin;
  const alternatives = chainOf('&&', written).some(({ origin }) => origin.selects)
    ? [written]
    : chainOf('&&', written).flatMap((part) => chainOf('||', part));
  const ways = alternatives.flatMap((condition): Way[] => {
    const guard = guardIn(condition);
    const action = guard && ACTIONS.get(guard.source.text.slice(guard.start, guard.end));
    const span = guard && origins.find((origin) => contains(origin, guard));
    return action && span ? [{ condition, span, action }] : [];
  });
  if (ways.length > 0) return ways;
  // JSON rules spell the same three ways out with `||`.
  const parts = chainOf('||', written);
  const actionOf = (part: Expr): Action => {
    const texts = chainOf('&&', simplify(part)).map(printExpression);
    return texts.includes('!newData.exists()') ? 'delete' : texts.includes('!data.exists()') ? 'create' : 'change';
  };
  const deletions = parts.length > 1 ? parts.filter((part) => actionOf(part) === 'delete') : [];
  return [
    { condition: written, span: origins[0], action: actionOf(written) },
    ...deletions.map((part) => ({ condition: part, span: part.origin, action: actionOf(part) })),
  ];
}

function cannotPass(
  site: Site,
  kind: Access,
  conditions: readonly Expr[],
  inspection: Inspection,
  validated: Action | undefined,
  at = inspection.now,
): boolean {
  return inspection.rulesOut((question) => {
    const spot = spotAt(question, site);
    const caller = question.caller();
    const write = validated && question.write(caller, site.root);
    if (write) question.formula.demand(write.touches(spot.path));
    // The conditions grant the write, so the rule's other ways, and the grants around it, add nothing.
    if (validated === 'create') write?.validateAround(spot);
    else write?.validateAt(spot);
    const step = write ?? anyRequest(question, caller, spot, kind);
    for (const condition of conditions) question.formula.demand(step.holds(condition, spot));
  }, at);
}

function report(site: Site, kind: Access, way: Way, clashes: boolean, inspection: Inspection): boolean {
  const example = deniedRequest(site, kind, way, inspection);
  if (!example) return false;
  const { span, action } = way;
  const verb = kind === 'read' ? 'read' : VERBS[action];
  inspection.report({
    severity: 'warning',
    code: 'never-allowed',
    span,
    ...(clashes
      ? {
          message: `Nobody can ${verb} ${showSite(site)}: the rules of a type and of its path must all hold, and these never do together.`,
          help: 'Put `create()`, `update()` and `delete()` side by side, in the type or in the path.',
        }
      : diagnose(site, kind, way, `This never lets anybody ${verb} ${showSite(site)}`, inspection)),
    notes: clashes
      ? (site.node[kind]?.origins ?? [])
          .filter((origin) => origin !== span)
          .map((origin) => ({ message: 'this must hold too', span: origin }))
      : [],
    example,
  });
  return true;
}

function diagnose(
  site: Site,
  kind: Access,
  { condition, action }: Way,
  opening: string,
  inspection: Inspection,
): { message: string; help: string } {
  if (!cannotPass(site, kind, [condition], inspection, undefined))
    return {
      message: `${opening}: whatever it allows, the validation rejects.`,
      help: 'Look for a test in the validation that cannot hold for this kind of write.',
    };
  if (mentions(condition, 'now') && !cannotPass(site, kind, [condition], inspection, undefined, 0))
    return {
      message: `${opening} any more: its date has gone by.`,
      help: 'Replace the date with a test of who the caller is.',
    };
  const looksAt = (variable: string): Expr | undefined =>
    testsIn(condition).findLast((test) => mentions(test, variable));
  const [fresh, stored] = [looksAt('newData'), looksAt('data')];
  if (action === 'delete' && fresh)
    return {
      message: `${opening}: ${quote(fresh.origin)} looks at the data after the deletion.`,
      help: `Read the stored value, with ${inOwnWords(site, '`prior(this)` or `prior(root)`', '`data` or `root`')}.`,
    };
  if (action === 'create' && stored)
    return {
      message: `${opening}: ${quote(stored.origin)} looks at the data before there is any.`,
      help: `Read the new value, with ${inOwnWords(site, '`this`', '`newData`')}.`,
    };
  return {
    message: `${opening}: its conditions cannot all hold.`,
    help: 'Mend the condition that is wrong. To deny on purpose, write `false`.',
  };
}

/** A request of the kind that the rule was written for, valid if it can be. */
function deniedRequest(site: Site, kind: Access, { span, action }: Way, inspection: Inspection): Example | undefined {
  const { root } = site;
  const always = literal(true, span);
  const open: RuleNode = { ...root, write: { expression: always, written: always, text: 'true', origins: [span] } };
  const unchecked: RuleNode = { ...open, validate: undefined, children: new Map(), wildcard: undefined };
  const pose = (question: Question, rules: RuleNode, spot: Spot): Step => {
    const caller = question.caller(true);
    return kind === 'read' ? question.read(caller, spot) : writing(question, caller, rules, spot, action);
  };
  for (const rules of kind === 'read' ? [root] : [open, unchecked]) {
    const answer = inspection.prover.answer(() => {
      const question = inspection.question();
      const spot = spotAt(question, site);
      const step = pose(question, rules, spot);
      if (rules !== unchecked) question.formula.demand(question.formula.not(step.isGranted(kind, spot)));
      const judge = (example: Example): boolean => {
        const [result] = replay(root, example) ?? [];
        if (!result || result.allowed || (kind === 'write' && !replay(rules, example)?.[0]?.allowed)) return false;
        return visitsAt(result, site).some((visit) => kind === 'read' || isDone(visit, action));
      };
      return { question, judge };
    });
    const found = inspection.settle('never-allowed', span, answer);
    if (found) return { ...found.example, steps: found.example.steps.map((step) => ({ ...step, allowed: false })) };
  }
  return undefined;
}

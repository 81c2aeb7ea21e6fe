// The smallest conditions of a changed rule on each side, and which of them tell the two sides apart for one request.

import { testOf } from '../access/demands';
import { contains, type Span, textOf } from '../diagnostics/source';
import { rulesetFor } from '../prove/examples/replay';
import { atRoot } from '../rules/address';
import { call, type Expr, stringOf } from '../rules/expression';
import type { Site } from '../rules/site';
import type { RuleKind } from '../rules/tree';
import { CHANGES } from '../simulate/change';
import { decidingTests, subconditionsSpeltOut } from '../simulate/conditions';
import { outcomeOf } from '../simulate/evaluate';
import type { Visit } from '../simulate/request';

export interface Condition {
  /** The same however it is spelt. */
  readonly id: string;
  readonly expr: Expr;
  /** The part of the rule that it is, or is one name of. */
  readonly whole: Expr;
  /** The calls that it came in by. */
  readonly calls: readonly Span[];
  /** In Bolt, which of `create()`, `update()` and `delete()` it stands in. */
  readonly method: string | undefined;
  /** The property, if the condition is that it must be there. */
  readonly required?: string | undefined;
}

/** What one side has at the place of a changed rule. */
export interface Version {
  readonly site: Site;
  readonly kind: RuleKind;
  readonly conditions: readonly Condition[];
}

export function versionOf(site: Site, kind: RuleKind): Version {
  const rule = site.node[kind];
  const methodAround = (span: Span): string | undefined => {
    const statement = kind === 'write' ? rule?.origins.find((origin) => contains(origin, span)) : undefined;
    return statement && CHANGES.find((change) => textOf(statement).startsWith(change));
  };
  const idOf = (spelt: Expr, outcome = true): string =>
    spelt.kind === 'unary'
      ? idOf(spelt.operand, !outcome)
      : testOf(spelt, outcome, { site, kind, grant: site }, spelt.origin).id;
  const within = (whole: Expr, outer: readonly Span[]): Condition[] => {
    const calls = whole.origin.call ? [...outer, whole.origin.call.span] : outer;
    const parts = subconditionsSpeltOut(whole);
    if (parts.length > 0) return parts.flatMap((part) => within(part, calls));
    const describe = (expr: Expr, required?: string): Condition => ({
      id: idOf(atRoot(expr, site)),
      expr,
      whole,
      calls,
      method: methodAround(calls[0] ?? whole.origin),
      required,
    });
    const [names] = whole.kind === 'call' ? whole.args : [];
    if (whole.kind !== 'call' || names?.kind !== 'list') return [describe(whole)];
    // Each required property has a line of its own.
    return names.items.map((name) => describe(call(whole.object, 'hasChild', name.origin, [name]), stringOf(name)));
  };
  const all = rule ? within(rule.written, []) : [];
  // A required property says this already, so compiled rules leave it out.
  const isObject = all.some(({ required }) => required !== undefined);
  const isRedundant = ({ expr }: Condition): boolean =>
    isObject && expr.kind === 'call' && expr.method === 'hasChildren';
  return { site, kind, conditions: all.filter((condition) => !isRedundant(condition)) };
}

/** A condition that has moved to another method is edited. */
function mayBeTwins({ method }: Condition, other: Condition): boolean {
  return method === undefined || other.method === undefined || method === other.method;
}

export function onlyIn({ conditions }: Version, other: Version): Condition[] {
  const known = new Map<string, Condition[]>();
  for (const each of other.conditions) known.set(each.id, [...(known.get(each.id) ?? []), each]);
  return conditions.filter((condition) => !known.get(condition.id)?.some((twin) => mayBeTwins(condition, twin)));
}

/** A version, with what its rule saw of the request. It has no visit where its rules have ended. */
export interface Run extends Version {
  readonly visit: Visit | undefined;
}

function outcomeIn({ site, visit }: Run, expr: Expr): unknown {
  return visit && outcomeOf(rulesetFor(site.root).evaluate(expr, visit));
}

/** Those that gave the rule its verdict. */
export function deciding(run: Run): Condition[] {
  const { site, kind, visit, conditions } = run;
  const rule = site.node[kind];
  const tests = new Set(rule && visit ? decidingTests(rule.written, visit, rulesetFor(site.root)) : []);
  return conditions.filter(({ expr, whole }) => tests.has(whole) && outcomeIn(run, expr) === outcomeIn(run, whole));
}

/** Those that decided, and that the other side lacks. One that was edited but came out as before is no cause. */
export function causesIn(own: Run, other: Run): Condition[] {
  const [edited, theirs] = [new Set(onlyIn(own, other)), onlyIn(other, own)];
  const wordingOf = ({ expr: { origin }, calls }: Condition): string =>
    [
      origin.source.line(origin.source.position(origin.start).line).slice(0, 200),
      ...[origin, ...calls].map(textOf),
    ].join(' ');
  return deciding(own).filter((condition) => {
    if (!edited.has(condition)) return false;
    const twin = mostAlike(
      wordingOf(condition),
      theirs.filter((each) => mayBeTwins(condition, each)),
      wordingOf,
    );
    return !(twin && outcomeIn(other, twin.expr) === outcomeIn(own, condition.expr));
  });
}

const LEAST_LIKENESS = 0.4;

/** The one that shares the most words with the text, if it shares enough to be an edit of it. */
export function mostAlike<Item>(
  text: string,
  items: readonly Item[],
  textFor: (item: Item) => string,
): Item | undefined {
  const wordsOf = (whole: string): Set<string> => new Set(whole.match(/[\w$]+/g));
  const ours = wordsOf(text);
  let best: { item?: Item; likeness: number } = { likeness: LEAST_LIKENESS };
  for (const item of items) {
    const theirs = wordsOf(textFor(item));
    const likeness = (2 * [...ours].filter((word) => theirs.has(word)).length) / (ours.size + theirs.size);
    if (likeness > best.likeness) best = { item, likeness };
  }
  return best.item;
}

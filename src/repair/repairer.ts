// Finds the repair of a hole. It is offered only if all of this holds of the edited rules:
//
// 1. They compile, the finding is gone, and there is no new warning.
// 2. The example is denied.
// 3. It is proved that nobody gains any access.
// 4. The rightful use still works.

import type { Guard } from '../checks/check';
import { type Hole, type Inquiry, inquire, type OpenQuestion } from '../checks/run/inquiry';
import { withLints } from '../checks/run/lint';
import { recordOf } from '../checks/shared/ownership';
import { isSameEdit, sourcesOf, startBefore, textAfter, touches } from '../diagnostics/edits';
import type { Edit, Problem } from '../diagnostics/problem';
import { diffRules, gainsNothing } from '../diff/diff';
import { replay } from '../prove/examples/replay';
import type { Prover } from '../prove/prover';
import { printExpression } from '../rules/print-expression';
import { rootSite, type Site, showSite, sitesFrom } from '../rules/site';
import { RULE_KINDS, type RuleNode } from '../rules/tree';
import { insertionsOf } from './insert';
import { narrows } from './narrows';
import { type ChangedRule, keepsRightfulUse } from './rightful';

export interface Loaded {
  /** Undefined if there were errors. */
  readonly root: RuleNode | undefined;
  readonly problems: readonly Problem[];
}

export interface Workbench {
  /** The files that were named. Other programs may use a function of any other, so that is not edited. */
  readonly mainFiles: readonly string[];
  /** Loads the rules again, with these texts in place of the files of those names. */
  load(texts: ReadonlyMap<string, string>): Loaded;
  loadProver(): Promise<Prover>;
  mayEdit?(file: string): boolean;
  /** Called before each edit is tried. It may throw, to give up. */
  beforeTry?(): void;
}

export interface Repair {
  readonly holes: readonly Hole[];
  readonly guards: readonly Guard[];
  readonly edits: readonly Edit[];
}

export class Repairer {
  private before: Loaded | undefined;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly bench: Workbench,
  ) {}

  /** One repair for as many of the holes as can be mended together. */
  async repair(holes: readonly Hole[]): Promise<Repair | undefined> {
    const attempts = holes.map((hole) => this.attemptsAt(hole));
    const atOnce = merged(attempts.flatMap((each) => each.slice(0, 1)));
    if (atOnce.holes.length > 1 && (await this.passes(atOnce))) return atOnce;
    const passed: Repair[] = [];
    for (const candidates of attempts)
      for (const attempt of candidates) {
        const sofar = merged([...passed, attempt]);
        if (sofar.holes.length === passed.length || !(await this.passes(attempt))) continue;
        passed.push(attempt);
        break;
      }
    return passed.length > 1 && (await this.passes(merged(passed))) ? merged(passed) : passed[0];
  }

  /** The guards of the way that the example takes come first. Then all the ways to the hole are guarded at once. */
  attemptsAt(hole: Hole): Repair[] {
    const { guards, otherGuards } = hole;
    const placesOf = (guard: Guard): Edit[][] => insertionsOf(guard, this.inquiry.survey, this.bench.mainFiles);
    const single = guards.flatMap((guard) => placesOf(guard).map((edits) => ({ guards: [guard], edits })));
    const all = [...guards.slice(0, 1), ...otherGuards];
    const edits = distinct(all.map((guard) => placesOf(guard)[0] ?? []));
    const together = guards.length > 0 && edits.length > 1 ? [{ guards: all, edits: edits.flat() }] : [];
    return [...single.slice(0, 1), ...together, ...single.slice(1)]
      .filter((attempt) => sourcesOf(attempt.edits).every(({ name }) => this.bench.mayEdit?.(name) ?? true))
      .map((attempt) => ({ ...attempt, holes: [hole] }));
  }

  private async passes(repair: Repair): Promise<boolean> {
    const { bench } = this;
    const { survey, now } = this.inquiry;
    const { holes, guards, edits } = repair;
    bench.beforeTry?.();
    const after = bench.load(new Map(sourcesOf(edits).map((source) => [source.name, textAfter(source, edits)])));
    const [old, fresh] = [survey.model.rules, after.root];
    const changed = fresh && changedRules(old, fresh);
    if (!fresh || !changed) return false;
    const isDenied = ({ problem: { example } }: Hole): boolean =>
      (example && replay(fresh, example)?.some(({ allowed }) => !allowed)) ?? false;
    if (!holes.every(isDenied) || this.addsLint(after, edits) || !keepsRightfulUse(changed, guards, fresh, survey, now))
      return false;
    if (await this.leavesWarning(repair, fresh, changed)) return false;
    const isNarrower = changed.every(
      ({ site, kind, rule }) => site.node[kind] && rule && narrows(rule.written, site.node[kind].written),
    );
    return isNarrower || gainsNothing(await diffRules(old, fresh, () => bench.loadProver()));
  }

  /** A function that a promise uses must go on meaning what it did, too. */
  private addsLint(after: Loaded, edits: readonly Edit[]): boolean {
    if (!this.before) {
      const { root, problems } = this.bench.load(new Map());
      this.before = { root, problems: withLints(problems, root) };
    }
    const known = new Set(warningsIn(this.before.problems).map((problem) => nameOf(problem)));
    const isNew = (problem: Problem): boolean => !known.has(nameOf(problem, edits));
    return (
      promisesOf(after) !== promisesOf(this.before) || warningsIn(withLints(after.problems, after.root)).some(isNew)
    );
  }

  /** Whether a hole that was to be mended is still there or may be, or there is a warning that there was not. */
  private async leavesWarning(
    { holes, edits }: Repair,
    fresh: RuleNode,
    changed: readonly ChangedRule[],
  ): Promise<boolean> {
    const places = new Set(
      [...changed.map(({ site }) => recordOf(site)), ...holes.flatMap(({ site }) => site ?? [])].map(showSite),
    );
    const isWanted = (site: Site): boolean => places.has(showSite(site));
    const after = await inquire(fresh, () => this.bench.loadProver(), this.inquiry.now, { isWanted });
    const known = new Set(doubtsIn(this.inquiry).map((doubt) => nameOf(doubt)));
    for (const { problem, topic } of holes) known.delete(nameOf({ ...problem, topic }));
    return doubtsIn(after).some((doubt) => !known.has(nameOf(doubt, edits)));
  }
}

/** Leaves out each repair whose edits touch an earlier one's, unless they are the very same. */
function merged(repairs: readonly Repair[]): Repair {
  const taken: Repair[] = [];
  for (const repair of repairs) {
    const fits = ({ edits }: Repair): boolean =>
      areSame(edits, repair.edits) || !edits.some((edit) => repair.edits.some((own) => touches(edit, own)));
    if (taken.every(fits)) taken.push(repair);
  }
  return {
    holes: taken.flatMap(({ holes }) => holes),
    guards: taken.flatMap(({ guards }) => guards),
    edits: distinct(taken.map(({ edits }) => edits)).flat(),
  };
}

function areSame(ours: readonly Edit[], theirs: readonly Edit[]): boolean {
  return ours.length === theirs.length && ours.every((edit) => theirs.some((other) => isSameEdit(edit, other)));
}

function distinct(lists: readonly (readonly Edit[])[]): (readonly Edit[])[] {
  return lists.filter((edits, at) => edits.length > 0 && lists.findIndex((other) => areSame(edits, other)) === at);
}

function warningsIn<Found extends Pick<Problem, 'severity'>>(problems: readonly Found[]): Found[] {
  return problems.filter(({ severity }) => severity === 'warning');
}

/** The warnings, and those that stayed undecided. */
function doubtsIn({ holes, undecided }: Inquiry): OpenQuestion[] {
  return warningsIn([...holes.map(({ problem, topic }) => ({ ...problem, topic })), ...undecided]);
}

/** It is the same before the edits and after them. */
function nameOf({ code, span, topic }: OpenQuestion, edits: readonly Edit[] = []): string {
  return [code, span.source.name, startBefore(span, edits), topic].join('\n');
}

function promisesOf({ root }: Loaded): string {
  return (root?.promises?.placed ?? [])
    .flatMap(({ conditions }) => conditions.map(({ expression }) => printExpression(expression)))
    .join('\n');
}

/** Undefined if more than read and write rules has changed. */
function changedRules(old: RuleNode, fresh: RuleNode): ChangedRule[] | undefined {
  const [before, after] = [sitesFrom(rootSite(old)), sitesFrom(rootSite(fresh))];
  const placesOf = (sites: readonly Site[]): string => sites.map(showSite).join('\n');
  if (placesOf(before) !== placesOf(after)) return undefined;
  const changed = before.flatMap((site, at) =>
    RULE_KINDS.filter((kind) => site.node[kind]?.text !== after[at]?.node[kind]?.text).map((kind) => ({
      site,
      kind,
      rule: after[at]?.node[kind],
    })),
  );
  const grants = changed.flatMap(({ kind, ...rest }) => (kind === 'validate' ? [] : [{ kind, ...rest }]));
  return grants.length === changed.length ? grants : undefined;
}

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
import { sourcesOf, startBefore, textAfter } from '../diagnostics/edits';
import type { Example } from '../diagnostics/example';
import type { Edit, Problem } from '../diagnostics/problem';
import { fileAndLine } from '../diagnostics/source';
import { diffRules, gainsNothing } from '../diff/diff';
import { replay } from '../prove/examples/replay';
import { improvise } from '../prove/plot/improvise';
import type { Plot } from '../prove/plot/plot';
import type { Prover } from '../prove/prover';
import { printExpression } from '../rules/print-expression';
import { rootSite, type Site, showSite, sitesFrom } from '../rules/site';
import { RULE_KINDS, type Rule, type RuleNode } from '../rules/tree';
import { editsFor, type Insertion, insertionsOf } from './insert';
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
  /** The same, once it is known which rules the edit changes. */
  beforeJudging?(edited: readonly Rule[]): void;
  /** The same, after each search for a rightful request. */
  afterSearch?(isFound: boolean): void;
}

interface Attempt {
  readonly holes: readonly Hole[];
  readonly guards: readonly Guard[];
  readonly insertions: readonly Insertion[];
}

export interface Repair extends Attempt {
  readonly edits: readonly Edit[];
}

export class Repairer {
  private before: Loaded | undefined;
  /** Edits that bring a new warning. One to a shared function comes up for each of its uses. */
  private readonly harmful = new Set<string>();

  constructor(
    private readonly inquiry: Inquiry,
    private readonly bench: Workbench,
  ) {}

  /** One repair for as many of the holes as can be mended together. With `isAllOrNone`, it stops at one that cannot. */
  async repair(holes: readonly Hole[], isAllOrNone = false): Promise<Repair | undefined> {
    const attempts = holes.map((hole) => this.attemptsAt(hole));
    const atOnce = merged(attempts.flatMap((each) => each.slice(0, 1)));
    if (atOnce.holes.length > 1 && (await this.passes(atOnce))) return atOnce;
    const passed: Repair[] = [];
    for (const candidates of attempts) {
      const repair = await this.firstToPass(candidates);
      if (repair) passed.push(repair);
      else if (isAllOrNone) return undefined;
    }
    const all = merged(passed);
    return passed.length > 1 && (await this.passes(all)) ? all : passed[0];
  }

  private async firstToPass(repairs: readonly Repair[]): Promise<Repair | undefined> {
    for (const repair of repairs) if (await this.passes(repair)) return repair;
    return undefined;
  }

  /** First all the ways to the hole are guarded, then the example's way alone, and then the holes that it hides too. */
  private attemptsAt(hole: Hole): Repair[] {
    const mannersOf = (guards: readonly Guard[]): Attempt[] =>
      guards.flatMap((guard) =>
        insertionsOf(guard, this.inquiry.survey, this.bench.mainFiles).map((insertion) => ({
          holes: [],
          guards: [guard],
          insertions: [insertion],
        })),
      );
    const own = mannersOf(hole.guards);
    // All in their best manner, then all in their next best.
    const along = (others: readonly (readonly Guard[])[]): Repair[] => {
      const ways = [own, ...others.map(mannersOf)];
      return own.map((_, rank) => merged(ways.flatMap((manners) => manners[rank] ?? manners.at(-1) ?? [])));
    };
    const others = hole.otherGuards();
    const repairs = [...along(others), ...along([]), ...along([...others, ...hole.hiddenGuards()])];
    return [
      ...new Map(repairs.map((repair) => [spellingOf(repair.edits), { ...repair, holes: [hole] }])).values(),
    ].filter(({ edits }) => sourcesOf(edits).every(({ name }) => this.bench.mayEdit?.(name) ?? true));
  }

  private async passes(repair: Repair): Promise<boolean> {
    const { bench } = this;
    const { survey, now } = this.inquiry;
    const { holes, guards, edits } = repair;
    if (this.harmful.has(spellingOf(edits))) return false;
    bench.beforeTry?.();
    const after = bench.load(new Map(sourcesOf(edits).map((source) => [source.name, textAfter(source, edits)])));
    const [old, fresh] = [survey.model.rules, after.root];
    const changed = fresh && changedRules(old, fresh);
    if (!fresh || !changed) return false;
    bench.beforeJudging?.(changed.flatMap(({ rule }) => rule ?? []));
    const isDenied = ({ problem: { example } }: Hole): boolean =>
      (example && replay(fresh, example)?.some(({ allowed }) => !allowed)) ?? false;
    const search = (plot: Plot): Example | undefined => {
      const example = improvise(plot, now);
      bench.afterSearch?.(example !== undefined);
      return example;
    };
    if (
      !holes.every(isDenied) ||
      this.addsLint(after, edits) ||
      !keepsRightfulUse(changed, guards, fresh, survey, search)
    )
      return false;
    if (await this.leavesWarning(repair, fresh, changed)) return false;
    const isNarrower = changed.every(({ site, kind, rule }) => {
      const was = site.node[kind];
      return rule && (was ? narrows(rule.written, was.written) : kind === 'validate');
    });
    return isNarrower || gainsNothing(await diffRules(old, fresh, () => bench.loadProver()));
  }

  /** A function that a promise uses must go on meaning what it did, too. */
  private addsLint(after: Loaded, edits: readonly Edit[]): boolean {
    const warnings = warningsIn(withLints(after.problems, after.root));
    if (warnings.length === 0 && promisesOf(after) === '') return false;
    if (!this.before) {
      const { root, problems } = this.bench.load(new Map());
      this.before = { root, problems: withLints(problems, root) };
    }
    const known = new Set(warningsIn(this.before.problems).map((problem) => nameOf(problem)));
    return promisesOf(after) !== promisesOf(this.before) || warnings.some((each) => !known.has(nameOf(each, edits)));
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
    const unshown = new Set(this.inquiry.unshown.map((candidate) => nameOf(candidate)));
    const isSettled = (candidate: OpenQuestion): boolean => unshown.has(nameOf(candidate, edits));
    const after = await inquire(fresh, () => this.bench.loadProver(), this.inquiry.now, { isWanted, isSettled });
    const known = new Set(doubtsIn(this.inquiry).map((doubt) => nameOf(doubt)));
    const left = doubtsIn(after).map((doubt) => nameOf(doubt, edits));
    if (left.some((name) => !known.has(name))) this.harmful.add(spellingOf(edits));
    return (
      this.harmful.has(spellingOf(edits)) ||
      holes.some(({ problem, topic }) => left.includes(nameOf({ ...problem, topic })))
    );
  }
}

function merged(attempts: readonly Attempt[]): Repair {
  const insertions = attempts.flatMap((attempt) => attempt.insertions);
  const [holes, guards] = [attempts.flatMap((attempt) => attempt.holes), attempts.flatMap((attempt) => attempt.guards)];
  return { holes, guards, insertions, edits: editsFor(insertions) };
}

function spellingOf(edits: readonly Edit[]): string {
  return edits.map(({ span, text }) => `${fileAndLine(span)} ${text}`).join('\n');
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

/** Undefined if the two do not have the same places. */
function changedRules(old: RuleNode, fresh: RuleNode): ChangedRule[] | undefined {
  const [before, after] = [sitesFrom(rootSite(old)), sitesFrom(rootSite(fresh))];
  const placesOf = (sites: readonly Site[]): string => sites.map(showSite).join('\n');
  if (placesOf(before) !== placesOf(after)) return undefined;
  return before.flatMap((site, at) =>
    RULE_KINDS.filter((kind) => site.node[kind]?.text !== after[at]?.node[kind]?.text).map((kind) => ({
      site,
      kind,
      rule: after[at]?.node[kind],
    })),
  );
}

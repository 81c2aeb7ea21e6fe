// Makes functions of the conditions and lookups that recur, the one that saves most first.

import type { Expression, FunctionDeclaration } from '../syntax/tree';
import { withoutParentheses } from '../syntax/walk';
import { functionName, otherNames, parameterName, type Use } from './function-names';
import { inlineSingleUses } from './inline';
import * as build from './nodes';
import { calledName, compact, keepingNote, mapParts, type Notes } from './rewrite';
import { calledSignedOut, IS_SIGNED_IN, withoutSignIn } from './sign-in';
import { conditionsIn, filled, isLookup, type Occurrence, occurrencesIn } from './templates';
import { unusedName } from './words';

/** A rule or function whose body may be rewritten. */
export interface Site extends Use {
  readonly declaration: Omit<FunctionDeclaration, 'body'> & { body: Expression };
}

interface Found extends Occurrence {
  readonly site: Site;
}

interface Plan {
  readonly name: string;
  readonly parameters: readonly { readonly name: string; readonly hole: number }[];
  readonly body: Expression;
  readonly uses: readonly Found[];
  readonly saving: number;
}

/** Tests that `isCurrentUser` says well enough. */
const IS_CURRENT_USER = /^(?:(?:\w+|query\.\w+)==auth\.uid|isCurrentUser\((?:\w+|query\.\w+)\))$/;
const MOST_PARAMETERS = 3;
/** In characters. A function that saves less is not worth looking up. */
const LEAST_SAVING = 4;

/** Rewrites the rules, and returns the functions that they now call. `taken` holds the names that no function may have. */
export function extractFunctions(rules: readonly Site[], notes: Notes, taken: ReadonlySet<string>): Site[] {
  const extractor = new Extractor(notes, new Set(taken));
  for (const rule of rules) extractor.scan(rule);
  const { functions } = extractor;
  const extract = (isWanted: (plan: Plan) => boolean): void => {
    for (let plan = extractor.bestPlan(isWanted); plan; plan = extractor.bestPlan(isWanted)) extractor.apply(plan);
  };
  // Single tests of the caller come first, since they give the words for the names of the rest.
  extract(({ body }) => body.kind !== 'logical' && !isLookup(body) && /\bauth\./.test(compact(body)));
  const sites = [...rules, ...functions];
  const exposed = new Set(sites.flatMap(({ declaration }) => calledSignedOut(declaration.body)));
  const guarded = new Set(['isCurrentUser']);
  for (const { declaration } of functions) {
    const isGuarded = calledName(declaration.body) === 'isCurrentUser';
    if (!isGuarded && exposed.has(declaration.name.name)) continue;
    if (!isGuarded) declaration.body = build.logical('&&', [IS_SIGNED_IN, declaration.body]);
    guarded.add(declaration.name.name);
  }
  for (const site of sites) {
    site.declaration.body = withoutSignIn(site.declaration.body, guarded, notes);
    extractor.scan(site);
  }
  extract(() => true);
  return inlineSingleUses(rules, functions, notes);
}

class Extractor {
  readonly functions: Site[] = [];
  private readonly bySite = new Map<Site, Found[]>();
  private readonly byKey = new Map<string, Set<Found>>();
  private readonly plans = new Map<string, Plan>();
  /** The keys whose plans are out of date. */
  private readonly stale = new Set<string>();
  private readonly functionNames = new Set<string>();

  constructor(
    private readonly notes: Notes,
    private readonly taken: Set<string>,
  ) {}

  scan(site: Site): void {
    const before = this.bySite.get(site) ?? [];
    const after = occurrencesIn(site.declaration.body, this.notes).map((occurrence) => ({ ...occurrence, site }));
    for (const found of before) this.byKey.get(found.key)?.delete(found);
    for (const found of after) this.byKey.set(found.key, (this.byKey.get(found.key) ?? new Set()).add(found));
    for (const { key } of [...before, ...after]) this.stale.add(key);
    this.bySite.set(site, after);
  }

  bestPlan(isWanted: (plan: Plan) => boolean): Plan | undefined {
    for (const key of this.stale) {
      const plan = this.plan(withoutOverlaps(this.byKey.get(key) ?? []));
      if (plan && plan.saving >= LEAST_SAVING) this.plans.set(key, plan);
      else this.plans.delete(key);
    }
    this.stale.clear();
    let best: Plan | undefined;
    for (const plan of this.plans.values()) if ((!best || plan.saving > best.saving) && isWanted(plan)) best = plan;
    return best;
  }

  private plan(uses: readonly Found[]): Plan | undefined {
    const [first, second] = uses;
    if (!first || !second) return undefined;
    const parameters = new Map<string, { name: string; hole: number }>();
    const fillers = first.fillers.map((filler, hole) => {
      const column = uses.flatMap((use) => use.fillers[hole] ?? []);
      const texts = column.map(compact);
      if (filler.kind === 'literal' && texts.every((text) => text === texts[0])) return filler;
      const isUsed = (name: string): boolean =>
        this.functionNames.has(name) || [...parameters.values()].some((other) => other.name === name);
      const key = texts.join('\n');
      const parameter = parameters.get(key) ?? {
        name: unusedName([parameterName(first.template, hole, column)], isUsed),
        hole,
      };
      parameters.set(key, parameter);
      return build.name(parameter.name);
    });
    if (parameters.size > MOST_PARAMETERS) return undefined;
    const body = filled(first.template, fillers);
    if (IS_CURRENT_USER.test(compact(body))) return undefined;
    const name = functionName(
      body,
      uses.map(({ site }) => site),
    );
    const draft = { name, parameters: [...parameters.values()], body, uses };
    const cost = `${name}(${draft.parameters.map((each) => each.name).join()}){${compact(body)}}`.length;
    return {
      ...draft,
      saving: uses.reduce((sum, use) => sum + use.length - compact(callFor(draft, use)).length, -cost),
    };
  }

  apply(plan: Plan): void {
    const own = plan.uses.find((use) => this.isWholeFunction(plan, use));
    const uses = plan.uses.filter((use) => use !== own);
    const site = own?.site ?? this.declare(plan);
    for (const user of new Set(uses.map((use) => use.site))) for (const place of user.places) site.places.add(place);
    this.replace({ ...plan, name: site.declaration.name.name, uses });
    this.scan(site);
  }

  /** Whether the use is all of a function that takes the plan's parameters, so that no new one is needed. */
  private isWholeFunction(plan: Plan, use: Found): boolean {
    const { body, parameters } = use.site.declaration;
    if (use.run || use.node !== body || !this.functions.includes(use.site)) return false;
    return compact(callFor(plan, use)) === compact(build.call(build.name(plan.name), parameters));
  }

  private declare(plan: Plan): Site {
    const parameters = plan.parameters.map((parameter) => parameter.name);
    for (const parameter of parameters) this.taken.add(parameter);
    const name = unusedName(
      [
        plan.name,
        ...otherNames(
          plan.name,
          plan.body,
          plan.uses.map(({ site }) => site),
        ),
      ],
      (candidate) => this.taken.has(candidate),
    );
    this.taken.add(name);
    this.functionNames.add(name);
    const site: Site = { declaration: build.method(name, plan.body, parameters), places: new Set() };
    this.functions.push(site);
    return site;
  }

  private replace(plan: Plan): void {
    const byNode = new Map<Expression, Found[]>();
    for (const use of plan.uses) byNode.set(use.node, [...(byNode.get(use.node) ?? []), use]);
    const calling = (use: Found, first: Expression): Expression =>
      keepingNote(this.notes, conditionsIn(first)[0] ?? first, callFor(plan, use));
    const rewrite = (node: Expression): Expression => {
      const uses = byNode.get(node) ?? [];
      const whole = uses.find(({ run }) => !run);
      if (whole) return calling(whole, node);
      if (node.kind !== 'logical') return keepingNote(this.notes, node, mapParts(node, rewrite));
      const operands = node.operands.flatMap((operand, at) => {
        const use = uses.find(({ run }) => run && run.from <= at && at < run.to);
        if (!use) return rewrite(withoutParentheses(operand));
        return use.run?.from === at ? calling(use, operand) : [];
      });
      return build.logical(node.operator, operands);
    };
    const sites = new Set(plan.uses.map(({ site }) => site));
    for (const site of sites) {
      site.declaration.body = rewrite(site.declaration.body);
      this.scan(site);
    }
  }
}

function callFor({ name, parameters }: Pick<Plan, 'name' | 'parameters'>, { fillers }: Found): Expression {
  return build.call(
    build.name(name),
    parameters.flatMap(({ hole }) => fillers[hole] ?? []),
  );
}

function withoutOverlaps(all: Iterable<Found>): Found[] {
  const kept: Found[] = [];
  const reached = new Map<Expression, number>();
  for (const found of all) {
    if (found.run && found.run.from < (reached.get(found.node) ?? 0)) continue;
    reached.set(found.node, found.run?.to ?? 0);
    kept.push(found);
  }
  return kept;
}

import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { Place, Placement } from '../resolve/place';
import { plainVerdict } from '../resolve/plain-constant';
import { CLOSED_LABEL } from '../resolve/shape';
import { methodsIn } from '../resolve/term';
import { checkRule } from '../rules/check';
import { chainOf, type Expr, isLiteral, join, type Origin, someWithin, variable } from '../rules/expression';
import { simplify } from '../rules/simplify';
import { isNoOp, RULE_KINDS, type Rule, type RuleKind, type RuleNode, type Wildcard } from '../rules/tree';
import type { Expander } from './expander';
import { expandIndex } from './indexes';
import { Location } from './location';
import { expandTerms } from './terms';
import type { Context, Time } from './value';

export const ownSnapshot = (time: Time, origin: Origin): Expr => variable(time === 'old' ? 'data' : 'newData', origin);

interface Generated {
  readonly node: RuleNode;
  /** Whether firebase-bolt would print this node even with no wildcard beside it. */
  readonly hasSubstance: boolean;
}

const NO_CHILDREN: ReadonlyMap<string, RuleNode> = new Map();

/** Walks the places of a schema and writes the rules of each. */
export class Generator {
  constructor(
    private readonly expander: Expander,
    private readonly reporter: Reporter,
  ) {}

  generate(root: Place): RuleNode {
    return this.node(root, new Location(undefined, undefined, root), []).node;
  }

  private node(place: Place, location: Location, wildcards: readonly string[]): Generated {
    const validate = this.rule('validate', place, location, wildcards);
    const read = this.rule('read', place, location, wildcards);
    const write = this.rule('write', place, location, wildcards);
    const indexes = this.indexes(place, location, false);
    let hasSubstance =
      indexes.length > 0 ||
      matters('validate', validate, place) ||
      matters('read', read, place) ||
      matters('write', write, place);

    let wildcard: Wildcard | undefined;
    let wildcardMatters = false;
    if (place.wildcard) {
      const name = wildcardName(place.wildcard, wildcards);
      const below = new Location(location, { kind: 'wildcard', name }, place.wildcard);
      const generated = this.node(place.wildcard, below, [...wildcards, name]);
      wildcard = { name, node: generated.node };
      wildcardMatters = generated.hasSubstance;
      indexes.push(...this.indexes(place.wildcard, below, true));
      hasSubstance ||= wildcardMatters;
    }

    const children = place.children.size > 0 ? new Map<string, RuleNode>() : undefined;
    for (const [key, child] of place.children) {
      const generated = this.node(child, new Location(location, key, child), wildcards);
      const hasRules = RULE_KINDS.some((kind) => generated.node[kind]);
      const stands = generated.hasSubstance || (hasRules && wildcard !== undefined);
      hasSubstance ||= stands;
      if (stands || !wildcardMatters) children?.set(key, generated.node);
      else this.warnWildcardApplies(key, child.span);
    }
    if (!place.isWildcard()) this.warnOfLostIndexes(place);
    const unique = indexes.length > 1 ? [...new Set(indexes)] : indexes;
    return {
      node: { validate, read, write, origin: place.span, indexes: unique, children: children ?? NO_CHILDREN, wildcard },
      hasSubstance,
    };
  }

  private rule(kind: RuleKind, place: Place, location: Location, wildcards: readonly string[]): Rule | undefined {
    const conditions: Expr[] = [];
    const methods: Span[] = [];
    let firstSpan: Span | undefined;
    for (const placement of place.placements) {
      const terms = placement.shape[kind];
      if (terms.length === 0) continue;
      const { span } = placement;
      firstSpan ??= span;
      const context = contextOf(kind, place, location, placement);
      expandTerms(
        terms,
        { context, time: kind === 'read' ? 'old' : 'new', span, selects: false, path: [] },
        this.expander,
        conditions,
      );
      for (const method of methodsIn(terms)) methods.push(method);
    }
    if (!firstSpan) return undefined;
    const [origin = firstSpan, ...others] = methods;
    const written = join('&&', shapeFirst(conditions), origin);
    this.expander.emitter.budget.spend(written.size, origin);
    const expression = settle(simplify(written));
    this.check(expression, kind, wildcards);
    return { expression, written, origins: [origin, ...others] };
  }

  private check(expression: Expr, kind: RuleKind, wildcards: readonly string[]): void {
    const faults = this.expander.emitter.takeFaults();
    const mayBeInvalid = faults.length > 0 || this.reporter.errorCount > 0;
    if (mayBeInvalid && someWithin(expression, (part) => part.kind === 'invalid')) {
      for (const fault of faults) this.reporter.error(fault);
      return;
    }
    for (const fault of faults) this.reporter.unused(fault);
    const fault = checkRule(expression, kind, wildcards);
    if (fault) this.reporter.error(fault);
  }

  private indexes(place: Place, location: Location, onParent: boolean): string[] {
    const names: string[] = [];
    for (const placement of place.placements) {
      for (const index of placement.shape.indexes) {
        if (index.onParent !== onParent) continue;
        const found = expandIndex(index.method, contextOf('read', place, location, placement), this.expander);
        for (const name of found.names) names.push(name);
        // firebase-bolt ignores an index in a type, so a bad one there must not stop a program that it compiles.
        for (const fault of found.faults) this.reporter[placement.isType ? 'warning' : 'error'](fault);
      }
    }
    return names;
  }

  private warnOfLostIndexes(place: Place): void {
    for (const { shape, span } of place.placements) {
      const lost = shape.indexes.find((index) => index.onParent);
      if (!lost) continue;
      this.reporter.warning({
        code: 'no-collection',
        span,
        message: 'This type has an index, but here it is not in a collection, so there is nothing to index.',
        notes: [{ message: 'the index is here', span: lost.method.name }],
        help: 'An index sorts the entries of a collection, such as `T[]` or `/items/{id} is T`. Move it to the path of one.',
      });
    }
  }

  private warnWildcardApplies(key: string, span: Span): void {
    this.reporter.warning({
      code: 'wildcard-applies',
      span,
      message: `\`${key}\` has no rules of its own, so as in firebase-bolt it falls under the wildcard beside it.`,
      help: 'To set it apart, give it a type such as `Any`, or a path statement of its own.',
    });
  }
}

function contextOf(kind: RuleKind, place: Place, location: Location, { shape, anchor, isType }: Placement): Context {
  const placedAt = isType ? anchor.statement.type : undefined;
  return {
    kind,
    depth: place.depth,
    location: isType ? location.seen(shape) : location,
    snapshot: ownSnapshot,
    anchor,
    placedAt,
    isKey: false,
  };
}

function matters(kind: RuleKind, rule: Rule | undefined, place: Place): boolean {
  if (!rule || !isNoOp(kind, rule)) return rule !== undefined;
  return (
    rule.written.kind !== 'literal' && plainVerdict(place.placements.flatMap(({ shape }) => shape[kind])) === undefined
  );
}

/** The conditions of a rule must all pass, so their order is free: the types' `hasChildren` tests go first, to merge. */
function shapeFirst(conditions: Expr[]): Expr[] {
  if (conditions.length < 2) return conditions;
  const isShapeTest = (expr: Expr): boolean =>
    expr.kind === 'call' && expr.method === 'hasChildren' && expr.origin.implied !== undefined;
  return [...conditions.filter(isShapeTest), ...conditions.filter((expr) => !isShapeTest(expr))];
}

/** A whole rule that ends in `&& false` denies whether or not it fails on the way. */
function settle(expression: Expr): Expr {
  const last = expression.kind === 'logical' ? chainOf('&&', expression).at(-1) : undefined;
  return last && isLiteral(last, false) ? last : expression;
}

/** The author's own name where there is one, made safe for Firebase and unique along its path. */
function wildcardName({ captureNames, typeNames }: Place, taken: readonly string[]): string {
  const [wanted = CLOSED_LABEL] = captureNames.length > 0 ? captureNames : typeNames;
  const safe = `$${wanted.slice(1).replace(/\W/g, '_').replace(/^\d/, '_$&')}`;
  let name = safe;
  for (let suffix = 2; taken.includes(name); suffix++) name = `${safe}_${suffix}`;
  return name;
}

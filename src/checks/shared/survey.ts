// What the queries look at: the access model, and an index of the tests in the rules.

import { addressesIn } from '../../access/audience';
import { type RuleAt, type Test, testOf } from '../../access/demands';
import { type AccessModel, type Action, kindOf, type Way } from '../../access/model';
import type { Address } from '../../rules/address';
import { type Expr, isLiteral, type Origin, stringOf } from '../../rules/expression';
import { asBareCondition } from '../../rules/recognise';
import { ancestorsOf, childSite, type Site, sitesFrom } from '../../rules/site';
import { nodeFor, RULE_KINDS, type RuleKind, type RuleNode } from '../../rules/tree';

/** A test that reads an address. */
export interface Mention {
  readonly test: Test;
  readonly address: Address;
}

/** Whether no request meets the conditions, which are spelt as at the site. */
export interface Impossibility {
  readonly site: Site;
  readonly kind: 'read' | 'write';
  readonly conditions: readonly Expr[];
  /** Which validation counts too: that at and above the site, or that below it as well. */
  readonly validated?: 'above' | 'around' | undefined;
  /** Whether requests in the past count too. */
  readonly isForAllTime?: boolean;
}

export class Survey {
  /** Those that the queries go through. Parents come first. */
  sites: readonly Site[];
  private readonly ways = new Map<Site, Map<Action, readonly Way[]>>();
  private readonly tests = new Map<RuleNode, Test[]>();
  private readonly mentions = new Map<RuleNode, Mention[]>();

  /** `isImpossible` is true only with a proof. */
  constructor(
    readonly model: AccessModel,
    readonly isImpossible: (claim: Impossibility) => Promise<boolean>,
  ) {
    this.sites = this.model.sites;
    for (const site of this.sites) {
      const tests = RULE_KINDS.flatMap((kind) => {
        const rule = this.model.ruleAt(site, kind);
        return rule ? testsIn(rule, true, { site, kind, grant: site }) : [];
      });
      this.tests.set(site.node, tests);
      for (const test of tests)
        for (const address of addressesIn(test.expr)) if (address) this.index({ test, address });
    }
  }

  /** Leaves the queries only the sites above and below these, and those whose rules read them. */
  focusOn(places: readonly Site[]): void {
    const readers = places.flatMap((place) => this.mentionsOf(place).map(({ test }) => test.rule.site));
    const near = places.flatMap((place) => [...ancestorsOf(place), ...sitesFrom(place)]);
    const wanted = new Set([...near, ...readers]);
    this.sites = this.model.sites.filter((site) => wanted.has(site));
  }

  /** The smallest conditions of the site's rules, each with the outcome that helps its rule to pass. */
  testsAt({ node }: Site, kind?: RuleKind): readonly Test[] {
    return (this.tests.get(node) ?? []).filter(({ rule }) => kind === undefined || rule.kind === kind);
  }

  /** The tests, wherever they stand, that read the site or something below it. */
  mentionsOf({ node }: Site): readonly Mention[] {
    return this.mentions.get(node) ?? [];
  }

  /** The ways through each grant at or above the site. One that another covers is a hole of its own, so it is there too. */
  waysTo(site: Site, action: Action): readonly Way[] {
    const known = this.ways.get(site) ?? new Map<Action, readonly Way[]>();
    const ways =
      known.get(action) ?? [...ancestorsOf(site), site].flatMap((grant) => this.model.waysThrough(grant, site, action));
    this.ways.set(site, known.set(action, ways));
    return ways;
  }

  /** Those that the site's own rule grants. */
  ownWays(site: Site, action: Action): Way[] {
    return site.node[kindOf(action)] ? this.waysTo(site, action).filter(({ grant }) => grant === site) : [];
  }

  /** `$` stands for the wildcard. */
  childOf(site: Site, key: string): Site | undefined {
    const { children, wildcard } = site.node;
    const [name, node] = key === '$' ? [wildcard?.name, wildcard?.node] : [key, children.get(key)];
    return name !== undefined && node ? childSite(site, name, node) : undefined;
  }

  /** A computed key is taken to fall under the wildcard. */
  below(site: Site, key: Expr): Site | undefined {
    return this.childOf(site, stringOf(key) ?? '$') ?? this.childOf(site, '$');
  }

  siteAt(keys: readonly Expr[]): Site | undefined {
    return keys.reduce<Site | undefined>((above, key) => above && this.below(above, key), this.model.sites[0]);
  }

  /** The site of its entries, unless it is closed to all but the named children. */
  entryOf(site: Site): Site | undefined {
    const entry = this.childOf(site, '$');
    const rule = entry?.node.validate?.expression;
    return rule && isLiteral(rule, false) ? undefined : entry;
  }

  /** The names that the rules know for the site's children, whether they declare them or only read them. */
  fieldsOf(site: Site): string[] {
    // `!newData.hasChild('email')` forbids the field.
    const isForbidding = ({ test, address }: Mention): boolean =>
      !test.outcome && address.time === 'new' && test.expr.kind === 'call';
    const read = this.mentionsOf(site)
      .filter((mention) => !isForbidding(mention))
      .flatMap(({ address }) => stringOf(address.keys[site.path.length]) ?? []);
    const indexed = site.path.at(-1)?.startsWith('$') ? (site.parent?.node.indexes ?? []) : [];
    return [...new Set([...site.node.children.keys(), ...read, ...indexed.filter((name) => !/[./]/.test(name))])];
  }

  private index(mention: Mention): void {
    let node: RuleNode | undefined = this.model.rules;
    for (const key of mention.address.keys) {
      node = nodeFor(node, stringOf(key) ?? '$');
      if (!node) return;
      const known = this.mentions.get(node) ?? [];
      known.push(mention);
      this.mentions.set(node, known);
    }
  }
}

/** `origin` is that of the whole comparison, where the test is written as in `exists() == true`. */
function testsIn(expr: Expr, outcome: boolean, rule: RuleAt, origin?: Origin): Test[] {
  if (expr.kind === 'unary') return testsIn(expr.operand, !outcome, rule, origin);
  if (expr.kind === 'logical') return expr.operands.flatMap((operand) => testsIn(operand, outcome, rule));
  if (expr.kind === 'conditional')
    return [expr.test, expr.whenTrue, expr.whenFalse].flatMap((part, at) => testsIn(part, at === 0 || outcome, rule));
  const [bare, whole] = [asBareCondition(expr), origin ?? expr.origin];
  return bare ? testsIn(bare, outcome, rule, whole) : [testOf(expr, outcome, rule, whole)];
}

// Who can do what: for each place and action, the ways in.
//
// Every request that Firebase allows, and that a rule at the place or above it grants, fits one of the ways. So "nobody"
// and "only" follow from the model. "Can" does not, since a way may be one that no request can take.

import type { Span } from '../diagnostics/source';
import { atRoot, keysOfSite, snapshotAt, type Time, uidAt } from '../rules/address';
import { call, type Expr, literal, logical, unary } from '../rules/expression';
import { ancestorsOf, childSite, rootSite, type Site, sitesFrom } from '../rules/site';
import { nodeFor, type Rule, type RuleKind, type RuleNode } from '../rules/tree';
import type { Primitive } from '../rules/value-type';
import { CHANGES, type Change } from '../simulate/change';
import { ALWAYS, allOf, anyOf, type Clause, covers, narrowed } from './clauses';
import { type Demand, Knowledge } from './demands';
import { NormalForm } from './normal-form';
import { type Content, identityOf, parentOf, Situation } from './situation';

export const ACTIONS = ['read', ...CHANGES] as const;
export type Action = (typeof ACTIONS)[number];

export function kindOf(action: Action): 'read' | 'write' {
  return action === 'read' ? 'read' : 'write';
}

export interface Way {
  readonly caller: 'anyone' | 'signed in' | 'signed out';
  /** Those of the grant and of validation. `factOf` tells the facts about the caller from the plain conditions. */
  readonly demands: readonly Demand[];
  /** Where the rule stands that grants it. */
  readonly grant: Site;
  /** The source of the conditions that it went through. */
  readonly spans: readonly Span[];
}

/** Narrows a question to some of the requests. */
export interface Supposition {
  /** The depth of a wildcard whose key is the caller's uid. */
  readonly ownKey?: number | undefined;
  /** A value that the request writes, this far below the place. */
  readonly written?: { readonly keys: readonly string[]; readonly value: NonNullable<Primitive> } | undefined;
}

/** What one question takes as given. */
interface Setting {
  readonly contents: Map<string, Content>;
  readonly keys: Map<string, Expr>;
  /** The places that hold something afterwards and are sure to be validated. */
  readonly validated: Site[];
}

export class AccessModel {
  /** Parents come first. */
  readonly sites: readonly Site[];
  private readonly spelt = new Map<Rule, Expr>();
  private readonly snapshots = { old: new Map<RuleNode, Expr>(), new: new Map<RuleNode, Expr>() };
  private readonly known = new Map<RuleNode, Map<Action, readonly Way[]>>();

  /** With `keepsCalls`, a call of the author's function stays one demand. That is for people to read. */
  constructor(
    readonly rules: RuleNode,
    private readonly keepsCalls = false,
  ) {
    this.sites = sitesFrom(rootSite(rules));
  }

  /** The topmost grants come first, and a way is left out if one before it covers it. */
  waysIn(site: Site, action: Action, supposition?: Supposition): readonly Way[] {
    if (supposition) return this.findWays(site, action, supposition);
    const byAction = this.known.get(site.node) ?? new Map<Action, readonly Way[]>();
    const ways = byAction.get(action) ?? this.findWays(site, action, {});
    this.known.set(site.node, byAction.set(action, ways));
    return ways;
  }

  /** The ways through the rule at `grant`, those that a grant above it covers included. */
  waysThrough(grant: Site, site: Site, action: Action): readonly Way[] {
    return this.findWays(site, action, {}, [grant]);
  }

  /** What is settled about every request of the action, before its caller and its data are known. */
  situationAt(site: Site, action: Action, isSignedIn: boolean): Situation {
    return new Situation(isSignedIn, this.settingOf(site, action, {}).contents);
  }

  /** What the site's own validation asks of a write, whatever rule above it grants that. */
  validationAt(site: Site, change: Change): readonly Way[] {
    const { contents } = this.settingOf(site, change, {});
    return waysOf(site, (isSignedIn) => this.validation(site, site, new Situation(isSignedIn, contents)));
  }

  /** Whether its parent's validation lets nobody leave it out. */
  isRequired(site: Site): boolean {
    const { parent } = site;
    if (!parent?.node.validate) return false;
    const contents = new Map<string, Content>([[identityOf(this.snapshot(site, 'new')), 'nothing']]);
    describe(contents, this.snapshot(parent, 'new'), 'children');
    return (
      waysOf(parent, (isSignedIn) => this.validation(parent, parent, new Situation(isSignedIn, contents))).length === 0
    );
  }

  private findWays(site: Site, action: Action, supposition: Supposition, among = [...ancestorsOf(site), site]): Way[] {
    const grants = among.filter(({ node }) => node[kindOf(action)]);
    if (grants.length === 0) return [];
    const setting = this.settingOf(site, action, supposition);
    const [signedIn, signedOut] = [
      new Situation(true, setting.contents, setting.keys),
      new Situation(false, setting.contents, setting.keys),
    ];
    const ways: Way[] = [];
    for (const grant of grants) {
      const found = waysOf(grant, (isSignedIn) =>
        // A signed-out caller has no key of their own.
        isSignedIn || supposition.ownKey === undefined
          ? this.clausesThrough(grant, site, action, setting, isSignedIn ? signedIn : signedOut)
          : [],
      );
      const isCovered = (way: Way): boolean =>
        ways.some(
          ({ caller, demands }) => (caller === way.caller || caller === 'anyone') && covers(demands, way.demands),
        );
      for (const way of found.filter((each) => !isCovered(each))) ways.push(way);
    }
    return ways;
  }

  private settingOf(site: Site, action: Action, { ownKey, written }: Supposition): Setting {
    const { origin } = site.node;
    const keys = new Map<string, Expr>(ownKey === undefined ? [] : [[`$${ownKey}`, uidAt(origin)]]);
    const contents = new Map<string, Content>();
    if (action === 'read') return { contents, keys, validated: [] };
    const bound = (snapshot: Expr): Expr => new Situation(true, contents, keys).specialise(snapshot);
    const [old, fresh] = [this.snapshot(site, 'old'), this.snapshot(site, 'new')];
    describe(contents, keys.size > 0 ? bound(old) : old, action === 'create' ? 'nothing' : 'something');
    describe(contents, keys.size > 0 ? bound(fresh) : fresh, action === 'delete' ? 'nothing' : 'something');
    const validated = action === 'delete' ? [] : [...ancestorsOf(site), site];
    if (!written || action === 'delete') return { contents, keys, validated };

    let place: Site | undefined = site;
    let snapshot = bound(fresh);
    for (const key of written.keys) {
      const node: RuleNode | undefined = place && nodeFor(place.node, key);
      const wildcard: string | undefined = place?.node.children.has(key) ? undefined : place?.node.wildcard?.name;
      if (place && wildcard) keys.set(`$${place.path.length}`, literal(key, origin));
      place = place && node && childSite(place, wildcard ?? key, node);
      if (place) validated.push(place);
      snapshot = call(snapshot, 'child', origin, [literal(key, origin)]);
    }
    describe(contents, snapshot, literal(written.value, origin));
    return { contents, keys, validated };
  }

  private clausesThrough(
    grant: Site,
    site: Site,
    action: Action,
    setting: Setting,
    situation: Situation,
  ): readonly Clause[] {
    const kind = kindOf(action);
    const rule = this.ruleAt(grant, kind);
    const granted = rule
      ? new NormalForm({ site: grant, kind, grant }, situation, this.keepsCalls).clausesOf(rule, true)
      : [];
    if (granted.length === 0 || action === 'read') return granted;
    const validations = (action === 'delete' ? ancestorsOf(site) : setting.validated)
      .filter(({ node }) => node.validate)
      .map((at) => this.validation(at, grant, situation, action === 'delete'));
    const clauses = narrowed(granted, validations);
    // An update may be aimed at one child, and then its siblings are not validated.
    return action === 'create' ? this.validatedBelow(clauses, site, grant, situation) : clauses;
  }

  /** Adds the validation of the children that each clause is known to write. */
  private validatedBelow(clauses: readonly Clause[], site: Site, grant: Site, situation: Situation): readonly Clause[] {
    if (site.node.children.size === 0) return clauses;
    const children = Array.from(site.node.children, ([key, node]) => childSite(site, key, node));
    const results = new Map<Site, readonly Clause[]>();
    const validation = (child: Site): readonly Clause[] => {
      const known =
        results.get(child) ?? this.validatedBelow(this.validation(child, grant, situation), child, grant, situation);
      results.set(child, known);
      return known;
    };
    return anyOf(
      clauses.flatMap((clause) => {
        const known = new Knowledge(clause.demands);
        const written = children.filter((child) =>
          known.holdsSomething(situation.specialise(this.snapshot(child, 'new'))),
        );
        return written.length > 0 ? allOf([[clause], ...written.map(validation)]) : [clause];
      }),
    );
  }

  /** With `mayGo`, the site may lose its last child. Then it is deleted too, and is not validated. */
  private validation(site: Site, grant: Site, situation: Situation, mayGo = false): readonly Clause[] {
    const rule = this.ruleAt(site, 'validate');
    if (!rule) return [ALWAYS];
    const origin = site.node.validate?.origins[0] ?? rule.origin;
    const isGone = unary('!', call(this.snapshot(site, 'new'), 'exists', origin), origin);
    const form = new NormalForm({ site, kind: 'validate', grant }, situation, this.keepsCalls);
    return form.factorOf(mayGo ? logical('||', [isGone, rule], origin) : rule, true);
  }

  /** As `atRoot` spells it. */
  ruleAt(site: Site, kind: RuleKind): Expr | undefined {
    const rule = site.node[kind];
    if (!rule) return undefined;
    const known = this.spelt.get(rule) ?? atRoot(rule.written, site);
    this.spelt.set(rule, known);
    return known;
  }

  private snapshot(site: Site, time: Time): Expr {
    const known = this.snapshots[time].get(site.node) ?? snapshotAt({ time, keys: keysOfSite(site) }, site.node.origin);
    this.snapshots[time].set(site.node, known);
    return known;
  }
}

/** The signed-in and the signed-out are worked out apart, since a rule can fail for one of them. */
function waysOf(grant: Site, clausesFor: (isSignedIn: boolean) => readonly Clause[]): Way[] {
  const [ofUsers, ofOthers] = [clausesFor(true), clausesFor(false)];
  const ofAll = ofOthers.filter(({ demands }) => ofUsers.some((user) => covers(user.demands, demands)));
  const wayFor =
    (caller: Way['caller']) =>
    (clause: Clause): Way => ({ ...clause, grant, caller });
  return [
    ...ofAll.map(wayFor('anyone')),
    ...ofUsers.filter(({ demands }) => !ofAll.some((all) => covers(all.demands, demands))).map(wayFor('signed in')),
    ...ofOthers.filter((clause) => !ofAll.includes(clause)).map(wayFor('signed out')),
  ];
}

/** Whatever holds something makes an object of each place above it. */
function describe(contents: Map<string, Content>, snapshot: Expr, content: Content): void {
  contents.set(identityOf(snapshot), content);
  if (content === 'nothing') return;
  for (let above = parentOf(snapshot); above; above = parentOf(above)) contents.set(identityOf(above), 'children');
}

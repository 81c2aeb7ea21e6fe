// A read or write rule must allow something that the rules above it do not.
// A grant covers everything below it, so a narrower rule further down restricts nothing.

import { isIgnored } from '../diagnostics/ignore';
import type { Problem } from '../diagnostics/problem';
import { count } from '../diagnostics/wording';
import { addressOf, isAtOrBelow } from '../lint/address';
import type { Caller } from '../prove/encode/caller';
import { rulesetFor } from '../prove/examples/replay';
import type { Question } from '../prove/question';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import { isNoOp, type Rule, type RuleNode } from '../rules/tree';
import type { SimulatedResult } from '../simulate/database';
import type { Visit } from '../simulate/request';
import { grantOf, isDone, reading, visitsAt, writing } from './actions';
import { blame } from './blame';
import { snapshotsIn } from './conditions';
import { anyRequest, type Inspection, spotAbove, spotAt } from './inspection';
import { ordinaryUser, signedOut } from './standing';

type Access = 'read' | 'write';

/** One wide grant is one mistake, however many rules it overrides. */
export function checkRevocations(kind: Access, sites: readonly Site[], inspection: Inspection, tick: () => void): void {
  const byGrant = new Map<RuleNode, { problem: Problem; others: number }>();
  for (const site of sites) {
    tick();
    const grants = ancestorsOf(site).filter(({ node }) => node[kind] && !isNoOp(kind, node[kind]));
    const isTold = kind === 'write' && grants.some(({ node }) => inspection.isBlamed(node, 'open-write', 'any-user'));
    if (!site.node[kind] || grants.length === 0 || isTold || !addsNothing(site, kind, inspection)) continue;
    const found = overridden(site, kind, inspection);
    if (!found || isIgnored(found.problem)) continue;
    const earlier = byGrant.get(found.grant);
    const isWorse = !earlier || (earlier.problem.severity === 'advice' && found.problem.severity === 'warning');
    byGrant.set(found.grant, {
      problem: isWorse ? found.problem : earlier.problem,
      others: earlier ? earlier.others + 1 : 0,
    });
  }
  for (const { problem, others } of byGrant.values()) {
    const more = others > 0 ? ` That grant overrides ${count(others, 'other rule')} too.` : '';
    inspection.report({ ...problem, message: problem.message + more });
  }
}

function addsNothing(site: Site, kind: Access, inspection: Inspection): boolean {
  return inspection.rulesOut((question) => {
    const { formula: f } = question;
    const spot = spotAt(question, site);
    const caller = question.caller();
    const step = anyRequest(question, caller, spot, kind);
    // A signed-out caller who gets in where users do not is an accident, not a wider grant.
    const user = ordinaryUser(question);
    const isMeant = f.or(caller.isSignedIn, question.supposeCaller(step, user).passes(kind, spot));
    f.demand(f.and(step.passes(kind, spot), f.not(step.isGranted(kind, spot.parent)), isMeant));
  });
}

/** The record above whose stored data the rule reads. Such a rule is not meant to govern the record's creation. */
function recordConsulted(site: Site, rule: Rule): Site | undefined {
  const stored = snapshotsIn(rule.expression)
    .flatMap((snapshot) => addressOf(snapshot, site) ?? [])
    .filter((address) => address.time === 'old' && !isAtOrBelow(address, site));
  return ancestorsOf(site).findLast(
    (above) => above.path.at(-1)?.startsWith('$') && stored.some((address) => isAtOrBelow(address, above)),
  );
}

function overridden(
  site: Site,
  kind: Access,
  inspection: Inspection,
): { problem: Problem; grant: RuleNode } | undefined {
  const { root, node } = site;
  const rule = node[kind];
  if (!rule) return undefined;
  const deniedAt = (result: SimulatedResult): Visit | undefined =>
    visitsAt(result, site).find(
      (visit) =>
        (kind === 'read' ? visit.data.node : isDone(visit, 'change')) &&
        rulesetFor(root).evaluate(rule.expression, visit) !== true,
    );
  const record = kind === 'write' ? recordConsulted(site, rule) : undefined;
  const askAs = (callerFor: (question: Question) => Caller): ReturnType<Inspection['find']> =>
    inspection.find('cannot-revoke', rule.origins[0], (question) => {
      const spot = spotAt(question, site);
      const caller = callerFor(question);
      const step = kind === 'read' ? reading(question, caller, spot) : writing(question, caller, root, spot, 'change');
      question.formula.demand(question.formula.not(step.passes(kind, spot)));
      if (record) question.formula.demand(question.make.exists(step.before.at(spotAbove(spot, site, record).path)));
      return (result) => deniedAt(result) !== undefined;
    });
  const withoutPower = askAs(ordinaryUser) ?? askAs(signedOut);
  const found = withoutPower ?? askAs((question) => question.caller());
  const grant = grantOf(found && deniedAt(found.results[0]), root);
  const above = ancestorsOf(site).find((ancestor) => ancestor.node === grant?.node);
  if (!found || !grant || !above) return undefined;
  const problem: Problem = {
    severity: withoutPower ? 'warning' : 'advice',
    code: 'cannot-revoke',
    span: rule.origins[0],
    message: `Whoever may ${kind} ${showSite(above)} can also ${kind} ${showSite(site)}, whatever this rule says.`,
    notes: [{ message: 'the wider grant is here', span: blame(root, grant, kind).span }],
    help: 'A grant cannot be taken back further down. Move the wider one to the children that need it.',
    example: found.example,
  };
  return { problem, grant: grant.node };
}

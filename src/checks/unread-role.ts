// A role that users can give themselves is worth a word even if no rule trusts it, since the app or its server may.

import { keysOf } from '../prove/encode/paths';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import type { SimulatedResult } from '../simulate/database';
import type { Visit } from '../simulate/request';
import { grantOf, isDone, visitsAt } from './actions';
import { blame } from './blame';
import { type Inspection, spotAt } from './inspection';
import { stranger } from './standing';
import { ROLE } from './vocabulary';

export function checkUnreadRole(site: Site, inspection: Inspection): void {
  // Either `/users/$uid/isAdmin` or `/admins/$uid`.
  const name = site.path.length >= 2 ? site.path.slice(-2).find((key) => ROLE.test(key)) : undefined;
  if (!name || site.path.filter((key) => key.startsWith('$')).length !== 1) return;
  if (name !== site.path.at(-1) && !site.path.at(-1)?.startsWith('$')) return;
  const grants = [...ancestorsOf(site), site].flatMap(({ node }) => (node.write ? [{ node, rule: node.write }] : []));
  const isTold = grants.some(
    ({ node, rule }) =>
      inspection.isBlamed(node, 'open-write', 'any-user', 'takeover') ||
      rule.origins.some((origin) => inspection.hasReported('self-grant', [origin])),
  );
  if (grants.length === 0 || isTold) return;
  const power = /role/i.test(name) ? 'admin' : true;
  const takenAt = (result: SimulatedResult): Visit | undefined =>
    visitsAt(result, site).find((visit) => isDone(visit, 'create') && visit.newData.node?.value === power);
  const found = inspection.find('self-grant', site.node.origin, (question) => {
    const { formula: f, make } = question;
    const spot = spotAt(question, site);
    const caller = stranger(question);
    const write = question.write(caller, site.root);
    write.obey(spot);
    f.demand(make.equal(write.after.at(spot.path), make.constant(power)));
    f.demand(f.any(keysOf(spot.path).map((key) => f.equal(key, caller.uid.text))));
    return (result) => takenAt(result) !== undefined;
  });
  const grant = grantOf(found && takenAt(found.results[0]), site.root);
  if (!found || !grant) return;
  inspection.report({
    severity: 'advice',
    code: 'self-grant',
    span: blame(site.root, grant, 'write').span,
    message: `Any signed-in user can set their own ${showSite(site)} to ${JSON.stringify(power)}.`,
    help: 'If your app or server trusts it, keep it where users cannot write.',
    example: found.example,
  });
}

// A write that replaces a record must ask whose it was, and not only whose it will be.
// Otherwise anybody who passes the other tests can overwrite it in their own name.

import { quote } from '../diagnostics/source';
import { isFixed, sharedSteps, stepsTo, valueAddress } from '../lint/address';
import { rulesetFor } from '../prove/examples/replay';
import type { Expr } from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import { mentions } from '../rules/walk';
import type { SimulatedResult } from '../simulate/database';
import type { Visit } from '../simulate/request';
import { nodeAt } from '../simulate/store';
import { grantOf, visitsAt, writing } from './actions';
import { blame } from './blame';
import { testsIn } from './conditions';
import { type Inspection, spotAbove, spotAt } from './inspection';
import { keepsOutsidersOut } from './outsider';
import { outsiderTo } from './standing';
import { PASSES_ON } from './vocabulary';
import { inOwnWords, recordOf } from './wording';

/** A test that a field of the new data names the caller, or something that the caller belongs to. */
interface OwnerTest {
  readonly test: Expr;
  readonly kind: 'write' | 'validate';
  /** From the record down to the field. */
  readonly keys: readonly string[];
}

export function checkTakeover(site: Site, inspection: Inspection): void {
  const record = recordOf(site);
  for (const owner of ownerTests(site, record)) {
    const grants = [...ancestorsOf(site), site].filter(({ node }) => node.write);
    if (grants.some(({ node }) => inspection.isBlamed(node, 'takeover', 'open-write', 'any-user'))) return;
    if (keepsOutsidersOut(site, record, inspection)) return;
    ask(site, record, owner, inspection);
  }
}

function ownerTests(site: Site, record: Site): OwnerTest[] {
  const above = stepsTo(record);
  return (['write', 'validate'] as const).flatMap((kind) =>
    (site.node[kind] ? testsIn(site.node[kind].written) : []).flatMap((test) =>
      comparedSides(test).flatMap(([side, other]): OwnerTest[] => {
        const address =
          test.kind === 'binary' && test.operator === '==' && mentions(other, 'auth')
            ? valueAddress(side, site)
            : undefined;
        if (address?.time !== 'new' || sharedSteps(above, address.steps) < above.length) return [];
        const keys = address.steps.slice(above.length);
        return keys.every(isFixed) && !PASSES_ON.test(keys.at(-1) ?? '') ? [{ test, kind, keys }] : [];
      }),
    ),
  );
}

function ask(site: Site, record: Site, { test, kind, keys }: OwnerTest, inspection: Inspection): void {
  const { root } = site;
  const takenAt = (result: SimulatedResult): Visit | undefined =>
    visitsAt(result, site).find((visit) => {
      let top = visit;
      while (top.parent && top.node !== record.node) top = top.parent;
      const [was, is] = [top.data, top.newData].map(({ node }) => nodeAt(node, keys)?.value);
      return typeof was === 'string' && was !== is && rulesetFor(root).evaluate(test, visit) === true;
    });
  const found = inspection.find('takeover', test.origin, (question) => {
    const { formula: f, make } = question;
    const spot = spotAt(question, site);
    const top = spotAbove(spot, site, record);
    const caller = outsiderTo(question, top);
    // A rule on one field can grant no more than that field.
    const write = writing(question, caller, root, site.node.write ? spot : top, 'replace');
    const field = top.descend(question.keys(keys)).path;
    const [was, is] = [write.before.at(field), write.after.at(field)];
    f.demand(f.and(write.holds(test, spot), make.is(was, 'string'), make.is(is, 'string'), f.not(make.same(was, is))));
    // Under the caller's own key, such as in their inbox, the record is theirs to replace.
    for (let at = top.parent; at?.path.key; at = at.parent) f.demand(f.not(f.equal(at.path.key, caller.uid.text)));
    if (kind === 'write') f.demand(f.and(write.passes(kind, spot), f.not(write.isGranted(kind, spot.parent))));
    return (result) => takenAt(result) !== undefined;
  });
  const grant = grantOf(found && takenAt(found.results[0]), root);
  if (!found || !grant) return;
  const { span, notes } = blame(root, grant, 'write', test.origin);
  const field = keys.map((key) => (/^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`)).join('');
  const stored = inOwnWords(
    site,
    `prior(this)${field}`,
    `data${keys.length > 0 ? `.child('${keys.join('/')}')` : ''}.val()`,
  );
  inspection.report(
    {
      severity: 'warning',
      code: 'takeover',
      span,
      notes,
      message: `A user can overwrite somebody else's ${showSite(record)} and make it their own: ${quote(test.origin)} looks only at the new value.`,
      help: `Where the record exists, make the write rule test \`${stored}\` in the same way. Or allow only creating it.`,
      example: found.example,
    },
    grant.node,
  );
}

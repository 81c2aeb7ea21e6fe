// A caller who is not even signed in must not be able to delete or replace what is stored.
// Creating alone is fine: that is how a public form works.

import type { Code } from '../diagnostics/codes';
import { addressOf, isAtOrBelow } from '../lint/address';
import type { Caller } from '../prove/encode/caller';
import { Write } from '../prove/encode/write';
import type { Question } from '../prove/question';
import type { Site } from '../rules/site';
import { isClosed } from '../rules/tree';
import { eachWithin } from '../rules/walk';
import type { Visit } from '../simulate/request';
import { type Action, useOf, using, withoutSwitches } from './actions';
import { blame } from './blame';
import { anyRequest, type Found, type Inspection, spotAt } from './inspection';
import { demandForeignKey, signedOut } from './standing';
import { extentOf, inOwnWords } from './wording';

export function checkOpenWrite(site: Site, inspection: Inspection): void {
  if (inspection.isBlamed(site.node, 'signed-out')) return;
  const harm = findHarm('open-write', site, inspection, signedOut);
  if (!harm) return;
  const { found, visit, verb, isLimited } = harm;
  inspection.report(
    {
      severity: isLimited ? 'advice' : 'warning',
      code: 'open-write',
      ...blame(site.root, visit, 'write'),
      message: `Anyone, signed in or not, can ${verb} ${extentOf(site)}.`,
      help: inOwnWords(
        site,
        'Say who may write, as in `isCurrentUser(uid)`. To let anyone add an entry and no more, give the entry `create()`.',
        'Say who may write, as in `auth != null && auth.uid == $uid`. To let anyone add an entry and no more, give the entry `!data.exists()`.',
      ),
      example: found.example,
    },
    site.node,
  );
}

export interface Harm {
  readonly found: Found;
  readonly visit: Visit;
  readonly verb: string;
  /** The new value must follow from the old, as with a counter, so the write may well be meant for everybody. */
  readonly isLimited: boolean;
}

/** The worst that a kind of caller can do to stored data, through the site's own write rule. The data has `storedField`. */
export function findHarm(
  code: Code,
  site: Site,
  inspection: Inspection,
  callerFor: (question: Question) => Caller,
  storedField: readonly string[] = [],
): Harm | undefined {
  const rule = site.node.write;
  if (!rule || inspection.hasReported(code, rule.origins)) return undefined;
  const isImpossible = inspection.rulesOut((question) => {
    const spot = spotAt(question, site);
    const write = anyRequest(question, callerFor(question), spot, 'write');
    question.formula.demand(
      question.formula.and(write.passes('write', spot), question.make.exists(write.before.at(spot.path))),
    );
  });
  // That a deletion gets past validation has been said already.
  const actions: Action[] = inspection.isBlamed(site.node, 'delete-skips-validate')
    ? ['replace']
    : ['delete', 'replace'];
  for (const action of isImpossible ? [] : actions) {
    const found = inspection.find(code, rule.origins[0], (question) => {
      const spot = spotAt(question, site);
      const step = using(question, callerFor(question), site, spot, 'write', action);
      withoutSwitches(question, step, spot);
      demandForeignKey(question, step, spot);
      // The loss of a collection is shown with an entry in it.
      const isCollection = action === 'delete' && site.node.wildcard !== undefined && !isClosed(site.node);
      if (isCollection) question.formula.demand(question.make.is(step.before.at(spot.path), 'object'));
      question.formula.demand(question.make.exists(step.before.at(spot.descend(question.keys(storedField)).path)));
      // A write that must also change something else is for `self-grant` to judge.
      if (step instanceof Write) question.formula.demand(step.isSingle);
      return (result) => {
        const visit = useOf(result, site, action);
        return visit !== undefined && (!isCollection || visit.data.node?.children !== undefined);
      };
    });
    const visit = found && useOf(found.results[0], site, action);
    if (found && visit)
      return {
        found,
        visit,
        verb: action === 'delete' ? 'delete' : 'overwrite',
        isLimited: action === 'replace' && readsOldValue(site),
      };
  }
  return undefined;
}

export function readsOldValue(site: Site): boolean {
  let reads = false;
  for (const rule of [site.node.write, site.node.validate]) {
    if (!rule) continue;
    eachWithin(rule.expression, (part) => {
      const address = part.kind === 'call' && part.method === 'val' ? addressOf(part.object, site) : undefined;
      reads ||= address?.time === 'old' && isAtOrBelow(address, site);
    });
  }
  return reads;
}

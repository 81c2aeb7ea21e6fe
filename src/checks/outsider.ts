// A first look that spares most questions about other people's records. Large rules repeat it, so it is mostly remembered.

import type { Site } from '../rules/site';
import { anyRequest, type Inspection, spotAbove, spotAt } from './inspection';
import { outsiderTo } from './standing';

/** Whether no write rule at or above the site lets an outsider touch a stored record that is not under their own key. */
export function keepsOutsidersOut(site: Site, record: Site, inspection: Inspection): boolean {
  return inspection.rulesOut((question) => {
    const { formula: f, make, start } = question;
    question.keepToPlainKeys();
    const spot = spotAt(question, site);
    const top = spotAbove(spot, site, record);
    const caller = outsiderTo(question, top);
    f.demand(
      f.and(anyRequest(question, caller, spot, 'write').isGranted('write', spot), make.exists(start.at(top.path))),
    );
    for (let at = top.parent; at?.path.key; at = at.parent) f.demand(f.not(f.equal(at.path.key, caller.uid.text)));
  });
}

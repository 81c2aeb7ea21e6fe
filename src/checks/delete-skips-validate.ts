// A restriction must not stand only in `validate`, if deleting would get round it.
// Firebase does not validate a value that is removed.

import { contains, quote } from '../diagnostics/source';
import { addressOf, requiredChildren, stepsTo } from '../lint/address';
import { rulesetFor } from '../prove/examples/replay';
import type { Expr } from '../rules/expression';
import { isIdentifier } from '../rules/print-expression';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import type { Rule } from '../rules/tree';
import { mentions } from '../rules/walk';
import { sameData } from '../simulate/change';
import type { SimulatedResult } from '../simulate/database';
import { isRecord } from '../simulate/input';
import type { Visit } from '../simulate/request';
import { grantOf, isDone, visitsAt, writing } from './actions';
import { blame } from './blame';
import { snapshotsIn, testsIn, wordsIn } from './conditions';
import { type Inspection, spotAbove, spotAt } from './inspection';
import { keepsOutsidersOut } from './outsider';
import { ordinaryUser, outsiderTo } from './standing';
import { BAN, PASSES_ON, POWER, ROLE } from './vocabulary';
import { extentOf, inOwnWords, recordOf } from './wording';

const CODE = 'delete-skips-validate';

export function checkDeletions(site: Site, inspection: Inspection): void {
  const rule = site.node.validate;
  if (!rule || !/auth|\bdata\b|root/.test(rule.text) || inspection.hasReported(CODE, rule.origins)) return;
  const grants = [...ancestorsOf(site), site].filter(({ node }) => node.write);
  if (
    grants.length === 0 ||
    grants.some(({ node }) => inspection.isBlamed(node, 'takeover', 'open-write', 'any-user', CODE))
  )
    return;
  const tests = testsIn(rule.written);
  const onCaller = tests.find((test) => mentions(test, 'auth') && !wordsIn(test).some((word) => PASSES_ON.test(word)));
  const isField = site !== recordOf(site);
  if (onCaller && askOfCaller(site, rule, onCaller, inspection)) return;
  const readsOldValue = (test: Expr): boolean =>
    snapshotsIn(test).some((snapshot) => {
      const address = addressOf(snapshot, site);
      return address?.time === 'old' && address.steps.join() === stepsTo(site).join();
    });
  if (isField && !requiredAbove(site) && tests.some(readsOldValue)) askOfFixedField(site, rule, inspection);
}

function requiredAbove({ parent, path }: Site): boolean {
  return (parent && requiredChildren(parent.node))?.includes(path.at(-1) ?? '') ?? false;
}

function deletedAt(result: SimulatedResult, site: Site): Visit | undefined {
  return visitsAt(result, site).find((visit) => isDone(visit, 'delete'));
}

function recordRemains(visit: Visit, site: Site, record: Site): boolean {
  return site !== record && site.parent && visit.parent
    ? recordRemains(visit.parent, site.parent, record)
    : visit.newData.node !== undefined;
}

/** Can a caller delete a value that they would not be allowed to store? */
function askOfCaller(site: Site, rule: Rule, test: Expr, inspection: Inspection): boolean {
  const { root } = site;
  const record = recordOf(site);
  // A field that only those in power may set is theirs even inside a user's own record.
  const isReserved =
    site !== record &&
    testsIn(rule.written)
      .flatMap(wordsIn)
      .concat(rule.text.match(/auth\.token\.\w+/g) ?? [])
      .some((word) => POWER.test(word));
  if (isReserved ? requiredAbove(site) : keepsOutsidersOut(site, record, inspection)) return false;
  const isRefused = (visit: Visit | undefined): boolean =>
    visit !== undefined && rulesetFor(root).evaluate(rule.expression, { ...visit, newData: visit.data }) !== true;
  const found = inspection.find(CODE, rule.origins[0], (question) => {
    const { formula: f, start } = question;
    const spot = spotAt(question, site);
    const top = spotAbove(spot, site, record);
    const caller = isReserved ? ordinaryUser(question) : outsiderTo(question, top);
    const write = writing(question, caller, root, spot, 'delete');
    if (isReserved) f.demand(question.make.exists(write.after.at(top.path)));
    for (let at = top.parent; at?.path.key && !isReserved; at = at.parent)
      f.demand(f.not(f.equal(at.path.key, caller.uid.text)));
    // Storing the same value again fails the test for this caller, but not for every one.
    const [again, byAnother] = [question.suppose(caller, start), question.suppose(question.caller(), start)];
    f.demand(f.and(f.not(again.holds(test, spot)), byAnother.holds(test, spot)));
    if (!isReserved) f.demand(f.not(again.passes('validate', spot)));
    return (result) => {
      const visit = deletedAt(result, site);
      return isReserved ? visit !== undefined && recordRemains(visit, site, record) : isRefused(visit);
    };
  });
  const grant = grantOf(found && deletedAt(found.results[0], site), root);
  if (!found || !grant) return false;
  const { span } = blame(root, grant, 'write');
  // Giving up a privilege of one's own harms nobody, unlike shedding a ban.
  const key = site.path.at(-1) ?? '';
  const [{ auth, request }] = found.results;
  const isOwn = isRecord(auth) && request.targets.every((keys) => keys.some((step) => step === auth.uid));
  const isAllGone = deletedAt(found.results[0], record) !== undefined;
  const isResignation = isReserved && isOwn && (POWER.test(key) || ROLE.test(key)) && !BAN.test(key);
  inspection.report(
    {
      severity: isResignation ? 'advice' : 'warning',
      code: CODE,
      span: rule.origins.find((origin) => contains(origin, test.origin)) ?? rule.origins[0],
      message: `A user can delete ${isReserved && isOwn ? `their own ${showSite(site)}` : extentOf(isAllGone ? record : site)} without passing ${quote(test.origin)}, because a deletion is not validated.`,
      notes: [{ message: 'this allows the deletion', span }],
      help: isReserved
        ? "Make the field required, or test it in its parent's validation, which runs when the field is removed."
        : 'Move the test to the write rule, which a deletion must pass too.',
      example: found.example,
    },
    isReserved ? undefined : grant.node,
  );
  return true;
}

/** Can a field that may not change be removed, and then written again? */
function askOfFixedField(site: Site, rule: Rule, inspection: Inspection): void {
  const { root, parent } = site;
  const isFixed = inspection.rulesOut((question) => {
    const { formula: f, make } = question;
    const spot = spotAt(question, site);
    const write = question.write(ordinaryUser(question), root);
    const [was, is] = [write.before.at(spot.path), write.after.at(spot.path)];
    f.demand(f.and(make.exists(was), make.exists(is), f.not(make.same(was, is)), write.passes('validate', spot)));
  });
  if (!isFixed || !parent) return;
  const found = inspection.find(CODE, rule.origins[0], (question) => {
    const { formula: f, make } = question;
    const spot = spotAt(question, site);
    const caller = ordinaryUser(question);
    const removal = writing(question, caller, root, spot, 'delete');
    const again = writing(question, caller, root, spot, 'create');
    f.demand(f.not(make.same(removal.before.at(spot.path), again.after.at(spot.path))));
    f.demand(make.exists(removal.after.at(spotAbove(spot, site, parent).path)));
    return (first, second) => {
      const [removed, [written]] = [deletedAt(first, site), second ? visitsAt(second, site) : []];
      return (
        removed?.parent?.newData.node !== undefined &&
        written !== undefined &&
        isDone(written, 'create') &&
        first.path === second?.path &&
        !sameData(removed.data.node, written.newData.node)
      );
    };
  });
  if (!found) return;
  const key = site.path.at(-1) ?? '';
  const help = inOwnWords(
    site,
    `Declare it as \`readonly ${isIdentifier(key) ? key : JSON.stringify(key)}\` in its parent's type. Then it can be neither changed nor removed.`,
    `Test it in its parent's validation, which runs when the field is removed: \`!data.exists() || newData.child('${key}').val() == data.child('${key}').val()\`.`,
  );
  inspection.report({
    severity: 'warning',
    code: CODE,
    span: rule.origins.at(-1) ?? rule.origins[0],
    message: `A user can change ${showSite(site)}, which is meant to stay fixed, by deleting it and writing it again.`,
    help,
    example: found.example,
  });
}

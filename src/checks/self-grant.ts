// A user must not be able to write a role, or an identity, that a rule trusts.
// They can do it in one write if the rule reads the role from the new data, and otherwise in two.

import { quote } from '../diagnostics/source';
import { CALLER, isAtOrBelow, isFixed } from '../lint/address';
import type { Path } from '../prove/encode/paths';
import type { Step } from '../prove/encode/step';
import { rulesetFor } from '../prove/examples/replay';
import type { Expr } from '../rules/expression';
import { splitPath } from '../rules/keys';
import { comparedSides } from '../rules/recognise';
import { ancestorsOf, type Site, showSite } from '../rules/site';
import { mentions, someWithin } from '../rules/walk';
import { decidingTests } from '../simulate/conditions';
import type { SimulatedResult } from '../simulate/database';
import { pathOf, type Visit } from '../simulate/request';
import { type Action, withoutSwitches } from './actions';
import { looksGuarded, signOfOwner } from './any-user';
import { blame } from './blame';
import { snapshotsIn, wordsIn } from './conditions';
import {
  demandExistingRecord,
  demandOthersPlace,
  demandSameRole,
  reliedOnAt,
  relyingOn,
  revisit,
  wasOtherwise,
  writerOf,
} from './gaining';
import { type Inspection, spotAbove, spotAt } from './inspection';
import { readsOldValue } from './open-write';
import { profileHolder } from './profile';
import { demandForeignKey } from './standing';
import { describeRole, type Trust, trustsAt } from './trust';
import { BAN } from './vocabulary';
import { extentOf, inOwnWords } from './wording';

/** The outcome of a condition that lets the rule pass: false for a ban. */
const OUTCOMES = [true, false];

export function checkSelfGrants(sites: readonly Site[], inspection: Inspection, tick: () => void): void {
  // One role is one finding, however many rules trust it.
  const settled = new Set<string>();
  const writable = new Map<string, boolean>();
  const trusts = sites.flatMap(trustsAt).sort((a, b) => rankOf(a) - rankOf(b));
  let ticks = 0;
  for (const [done, trust] of trusts.entries()) {
    for (; ticks * trusts.length < done * sites.length; ticks++) tick();
    const role = trust.address.steps.map((step) => (isFixed(step) || step === CALLER ? step : '*')).join('/');
    const asked = `${role} ${trust.address.time} ${wordsIn(trust.test)}`;
    if (settled.has(role) || settled.has(asked)) continue;
    const held = `${role} ${trust.isIdentity}`;
    if (!writable.has(held)) writable.set(held, mayBeWritten(trust, inspection));
    if (!writable.get(held)) continue;
    if (inOneWrite(trust, inspection)) settled.add(role);
    else if (trust.kind !== 'validate' || trust.isPrivilege) {
      const severity = inTwoSteps(trust, inspection);
      if (severity) settled.add(severity === 'warning' ? role : asked);
    }
  }
  for (; ticks < sites.length; ticks++) tick();
}

/** The worst use of a role comes first, since only one is reported. */
function rankOf({ kind, address, site }: Trust): number {
  if (kind === 'write' && address.time === 'new') return 0;
  const guardsItself =
    address.steps.at(-1) === site.path.at(-1) ||
    (address.steps.length === site.path.length + 1 && address.steps.at(-1) === CALLER && isAtOrBelow(address, site));
  return kind === 'validate' ? 4 : guardsItself ? 3 : kind === 'write' ? 1 : 2;
}

/** A first look, which rules out most roles: no user who has none can touch them. */
function mayBeWritten(trust: Trust, inspection: Inspection): boolean {
  const { site, snapshot } = trust;
  return !inspection.prover.refutes(() => {
    const question = inspection.question();
    question.keepToPlainKeys();
    const spot = spotAt(question, site);
    let role: Path | undefined;
    const caller = profileHolder(question, site.root, () => role);
    const write = question.write(caller, site.root);
    role = write.snapshot(snapshot, spot)?.path;
    const { formula: f, make } = question;
    f.demand(role ? f.not(make.same(write.before.at(role), write.after.at(role))) : f.false);
    if (role) f.demand(f.not(make.equal(write.before.at(role), caller.uid)));
    if (role) demandExistingRecord(question, trust, role, caller);
    return question;
  }, 3);
}

/** The caller may have a profile already, which is all that `update()` asks for. */
function profileOf({ isPrivilege, isIdentity }: Trust, role: Path | undefined): Path | undefined {
  return isPrivilege && !isIdentity ? role?.parent : undefined;
}

function inOneWrite(trust: Trust, inspection: Inspection): boolean {
  const { site, kind, test, snapshot, address, isPrivilege } = trust;
  if (address.time !== 'new' || (kind === 'validate' && !isPrivilege)) return false;
  const shownAt = (result: SimulatedResult): Visit | undefined => {
    const visit = reliedOnAt(result, trust, true);
    return visit && wasOtherwise(trust, visit, result.request.root, true) ? visit : undefined;
  };
  const found = inspection.find('self-grant', test.origin, (question) => {
    const { formula: f, start } = question;
    const spot = spotAt(question, site);
    let role: Path | undefined;
    const caller = profileHolder(question, site.root, () => profileOf(trust, role));
    const step = relyingOn(question, trust, spot, caller, true);
    role = step.snapshot(snapshot, spot)?.path;
    if (role) demandExistingRecord(question, trust, role, caller);
    if (role) demandSameRole(question, trust, spot, role, caller);
    if (!isPrivilege) demandOthersPlace(question, spot, caller);
    f.demand(f.and(step.holds(test, spot), f.not(question.suppose(caller, start).holds(test, spot))));
    return (result) => shownAt(result) !== undefined;
  });
  const visit = found && shownAt(found.results[0]);
  if (!found || !visit) return false;
  const writer = writerOf(found.results[0], trust, visit);
  if (inspection.isBlamed(writer?.node, 'open-write', 'any-user')) return true;
  // Where another rule lets the role be written, reading it earlier would only make it take two steps.
  const isCircular = kind === 'validate' || (writer?.node.write !== undefined && needsNewRole(writer, site));
  if (!isCircular) return false;
  inspection.report(
    {
      severity: 'warning',
      code: 'self-grant',
      ...blame(site.root, visit, kind, test.origin),
      message: `Any signed-in user can write to ${showSite(site)}, by setting ${describeRole(trust)} in the same request: ${quote(test.origin)} reads the data after the write.`,
      help: `Read it from the data before the write, with ${inOwnWords(site, '`prior(root)` or `prior(this)`', '`root` or `data`')}.`,
      example: found.example,
    },
    kind === 'write' ? site.node : undefined,
  );
  return true;
}

/** Whether the rule that let the role be written itself relied on the new data's say about the caller. */
function needsNewRole(writer: Visit, { root }: Site): boolean {
  const rule = writer.node.write?.written;
  return (
    rule !== undefined &&
    decidingTests(rule, writer, rulesetFor(root)).some(
      (test) =>
        mentions(test, 'newData') &&
        (test.kind === 'call' ? [test] : snapshotsIn(test)).some((lookup) => mentions(lookup, 'auth')),
    )
  );
}

function inTwoSteps(trust: Trust, inspection: Inspection): 'warning' | 'advice' | undefined {
  const { site, kind, test, snapshot, address, isIdentity, isPrivilege } = trust;
  const own = address.steps.indexOf(CALLER);
  const isChosenByUser =
    own >= 0 &&
    (address.steps.slice(own + 1).some((step) => !isFixed(step)) ||
      (own < address.steps.length - 1 && comparesWithPlace(test, snapshot)));
  // Having a profile of one's own, or copying from it, is no privilege. A certain value in it may be one.
  const isMark =
    own < address.steps.length - 1 &&
    comparedSides(test).some(([side]) => side.kind === 'literal' && side.value !== null);
  const isMereProfile =
    !isPrivilege &&
    !isIdentity &&
    !isChosenByUser &&
    !isMark &&
    address.steps.slice(0, Math.max(0, own)).every(isFixed);
  const attempts = isMereProfile
    ? harmsToOthers(trust).map((action) => ({ outcome: true, action }))
    : (isPrivilege ? OUTCOMES : [true]).map((outcome) => ({ outcome, action: undefined }));
  // Being let to create a record of one's own is no gain.
  const record = [...ancestorsOf(site), site].find(({ path }) => path.at(-1)?.startsWith('$'));
  const isThere = (result: SimulatedResult, visit: Visit): boolean =>
    isPrivilege ||
    !record ||
    result.request.root.descendant(splitPath(pathOf(visit)).slice(0, record.path.length)).node !== undefined;
  for (const { outcome, action } of attempts) {
    const shownAt = (first: SimulatedResult, second: SimulatedResult | undefined): Visit | undefined => {
      const visit = reliedOnAt(second, trust, outcome, action);
      const between = visit && revisit(visit, first.request.newRoot, site.root);
      const isHeld = between && rulesetFor(site.root).evaluate(test, between) === outcome;
      return visit && isHeld && isThere(first, visit) && wasOtherwise(trust, visit, first.request.root, outcome)
        ? visit
        : undefined;
    };
    const found = inspection.find('self-grant', test.origin, (question) => {
      const { formula: f, start } = question;
      const spot = spotAt(question, site);
      let role: Path | undefined;
      const mayBeBanned = isPrivilege && BAN.test(wordsIn(test).join());
      const caller = profileHolder(question, site.root, () => (mayBeBanned ? role : profileOf(trust, role)));
      const first = question.write(caller, site.root);
      role = question.suppose(caller, first.after).snapshot(snapshot, spot)?.path;
      if (role) demandExistingRecord(question, trust, role, caller);
      if (role) demandSameRole(question, trust, spot, role, caller);
      const gives = (store: Step['before']) =>
        question.make.is(question.suppose(caller, store).value(test, spot), outcome ? 'true' : 'false');
      f.demand(f.and(f.not(gives(start)), gives(first.after)));
      const second = relyingOn(question, trust, spot, caller, outcome, action);
      if (isMereProfile) {
        withoutSwitches(question, second, spot);
        demandForeignKey(question, second, spot);
        f.demand(question.make.exists(start.at(spot.descend(question.keys(signOfOwner(site)?.field ?? [])).path)));
      }
      if (!isPrivilege) demandOthersPlace(question, spot, caller);
      if (!isPrivilege && record) f.demand(question.make.exists(start.at(spotAbove(spot, site, record).path)));
      return (one, two) => shownAt(one, two) !== undefined;
    });
    const visit = found && shownAt(found.results[0], found.results[1]);
    const writer = found && visit && writerOf(found.results[0], trust, visit);
    if (!found || !writer) continue;
    if (inspection.isBlamed(writer.node, 'open-write', 'any-user', 'takeover', 'self-grant')) return 'warning';
    const severity = isPrivilege || isIdentity || isChosenByUser || isMereProfile ? 'warning' : 'advice';
    const { span } = blame(site.root, writer, 'write');
    const deed = action
      ? `${action === 'delete' ? 'delete' : 'overwrite'} ${extentOf(site)}`
      : `${kind === 'read' ? 'read' : 'write to'} ${showSite(site)}`;
    const isRemoval = found.example.steps[0]?.value === null;
    inspection.report(
      {
        severity,
        code: 'self-grant',
        span,
        message: `Any signed-in user can ${deed}, after ${isRemoval ? 'removing' : 'setting'} ${describeRole(trust)} themselves, which this rule allows.`,
        notes: [{ message: 'it is trusted here', span: test.origin }],
        help: isMereProfile
          ? 'Anybody can create a profile, so having one keeps nobody out. Grant the write to the owner of each entry.'
          : `${severity === 'advice' ? 'That is fine if anybody may choose it. If not, keep' : 'Keep'} it where users cannot write. A rule further down cannot take this grant back, so grant their other fields one by one.`,
        example: found.example,
      },
      isIdentity ? writer.node : undefined,
    );
    return severity;
  }
  return undefined;
}

/** What a mere profile must not be enough for: the same that being signed in must not be enough for. */
function harmsToOthers({ site, kind }: Trust): Action[] {
  if (kind !== 'write' || !(looksGuarded(site) || signOfOwner(site))) return [];
  return readsOldValue(site) ? ['delete'] : ['delete', 'replace'];
}

/** As in `root.users[auth.uid].team == team`: whoever sets the field picks the place. */
function comparesWithPlace(test: Expr, snapshot: Expr): boolean {
  const isOwnField = (side: Expr): boolean => side.kind === 'call' && side.object === snapshot;
  const isOfPlace = (side: Expr): boolean =>
    someWithin(side, (part) => part.kind === 'variable' && (part.name.startsWith('$') || part.name === 'data'));
  return comparedSides(test).some(([side, other]) => isOwnField(side) && isOfPlace(other));
}

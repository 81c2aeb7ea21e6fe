// A rule that trusts an email address must test its whole domain, and that it is verified.
// Anybody can sign up with an address that is not theirs, or register a domain that only ends like yours.

import { quote } from '../diagnostics/source';
import type { Caller } from '../prove/encode/caller';
import { rulesetFor } from '../prove/examples/replay';
import type { Question } from '../prove/question';
import { type Expr, stringOf } from '../rules/expression';
import { parsePattern } from '../rules/pattern';
import { printExpression } from '../rules/print-expression';
import { comparedSides } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import { mentions, someWithin } from '../rules/walk';
import { isRecord } from '../simulate/input';
import { matcherFor } from '../simulate/matcher';
import { useOf, using } from './actions';
import { blame } from './blame';
import { snapshotsIn, testsIn, withOutcome } from './conditions';
import { type Found, type Inspection, spotAt } from './inspection';

type Access = 'read' | 'write';

const REAL_ADDRESS = '^[a-z][a-z.]*@[a-z][a-z0-9-]*(\\.[a-z][a-z0-9-]*)*\\.[a-z][a-z]+$';

function isAddress(expr: Expr): boolean {
  return (
    expr.kind === 'member' && expr.name === 'email' && expr.object.kind === 'member' && expr.object.name === 'token'
  );
}

export function checkEmails(sites: readonly Site[], inspection: Inspection, tick: () => void): void {
  // JSON rules repeat one test in many places, and it is one mistake.
  const told = new Set<string>();
  for (const site of sites) {
    tick();
    checkSite(site, told, inspection);
  }
}

function checkSite(site: Site, told: Set<string>, inspection: Inspection): void {
  for (const kind of ['read', 'write'] as const) {
    const rule = site.node[kind];
    for (const test of rule?.text.includes('email') ? testsIn(rule.written) : []) {
      // Storing one's own address, or merely having one, trusts nothing.
      const isHarmless = comparedSides(test).some(
        ([side, other]) =>
          isAddress(side) && (mentions(other, 'newData') || (other.kind === 'literal' && other.value === null)),
      );
      if (!someWithin(test, isAddress) || isHarmless || inspection.hasReported('weak-email', [test.origin])) continue;
      const text = printExpression(test);
      if (told.has(text)) continue;
      const known = inspection.problems.length;
      if (!checkDomain(site, kind, test, inspection)) checkVerified(site, kind, test, inspection);
      if (inspection.problems.length > known) told.add(text);
    }
  }
}

/** The pattern that a domain test was most likely meant to be. */
function strictReading(test: Expr): string | undefined {
  if (test.kind !== 'call') return undefined;
  const [argument] = test.args;
  const text = /^(?:endsWith|contains)$/.test(test.method)
    ? stringOf(argument)?.replace(/[^\w@-]/g, '\\$&')
    : undefined;
  const body =
    argument?.kind === 'pattern'
      ? argument.body.replace(/(?<=[\w)])\.(?=[\w(])/g, '\\.').replace(/(?:\.\*)?\$?$/, '')
      : text;
  if (
    body === undefined ||
    !/\w\)?\\\.\(?[a-z]/i.test(body) ||
    /\\[wSW]|\[\^|\][+*{]/.test(body.slice(body.indexOf('@') + 1))
  )
    return undefined;
  const domain = body.replace(/^\^?(?:\.[*+])?/, '');
  const strict = body.includes('@') || domain.startsWith('\\.') ? `${body}$` : `[@.]${domain}$`;
  return 'tree' in parsePattern(strict, '') ? strict : undefined;
}

/** A request that passes thanks to the test, by a caller of whom `demand` holds. */
function ask(
  site: Site,
  kind: Access,
  test: Expr,
  inspection: Inspection,
  demand: (question: Question, caller: Caller) => void,
  holds: (token: Record<string, unknown>) => boolean,
): Found | undefined {
  const without = withOutcome(site.node[kind]?.written ?? test, test, false);
  return inspection.find('weak-email', test.origin, (question) => {
    const { formula: f, make } = question;
    const spot = spotAt(question, site);
    const caller = question.caller();
    const step = using(question, caller, site, spot, kind);
    const address = caller.claim('token', 'email');
    f.demand(f.and(make.is(address, 'string'), step.holds(test, spot), f.not(step.holds(without, spot))));
    demand(question, caller);
    return (result) => {
      const visit = useOf(result, site);
      const token = isRecord(result.auth) ? result.auth.token : undefined;
      return (
        visit !== undefined &&
        rulesetFor(site.root).evaluate(without, visit) !== true &&
        isRecord(token) &&
        holds(token)
      );
    };
  });
}

function tell(
  site: Site,
  kind: Access,
  test: Expr,
  found: Found | undefined,
  inspection: Inspection,
  who: string,
  help: string,
  isSure: boolean,
): boolean {
  const visit = found && useOf(found.results[0], site);
  if (!found || !visit) return false;
  const rule = blame(site.root, visit, kind).span;
  const isInRule = rule.source === test.origin.source && rule.start <= test.origin.start && test.origin.end <= rule.end;
  inspection.report({
    severity: isSure ? 'warning' : 'advice',
    code: 'weak-email',
    span: test.origin,
    message: `${who} can ${kind === 'read' ? 'read' : 'write to'} ${showSite(site)}: they pass ${quote(test.origin)}.`,
    notes: isInRule ? [] : [{ message: 'this rule relies on it', span: rule }],
    help,
    example: found.example,
  });
  return true;
}

function checkDomain(site: Site, kind: Access, test: Expr, inspection: Inspection): boolean {
  const strict = strictReading(test);
  if (strict === undefined) return false;
  const [isReal, isMeant] = [matcherFor(REAL_ADDRESS, ''), matcherFor(strict, 'i')];
  const found = ask(
    site,
    kind,
    test,
    inspection,
    ({ formula: f, make: { texts } }, caller) => {
      const { text } = caller.claim('token', 'email');
      f.demand(f.and(texts.matches(text, REAL_ADDRESS, ''), f.not(texts.matches(text, strict, 'i'))));
    },
    ({ email }) => typeof email === 'string' && isReal(email) && !isMeant(email),
  );
  const help =
    'Test the whole domain with its `@`, as in `auth.token.email.endsWith("@example.com")`, and test `auth.token.email_verified == true`.';
  return tell(site, kind, test, found, inspection, 'A user with an address at another domain', help, true);
}

function checkVerified(site: Site, kind: Access, test: Expr, inspection: Inspection): void {
  const found = ask(
    site,
    kind,
    test,
    inspection,
    ({ formula: f, make }, caller) => {
      // Other providers check the address themselves.
      const providers = [caller.claim('provider'), caller.claim('token', 'firebase', 'sign_in_provider')];
      const isPassword = (provider: (typeof providers)[number]) =>
        f.or(make.is(provider, 'null'), make.equal(provider, make.constant('password')));
      f.demand(f.and(make.is(caller.claim('token', 'email_verified'), 'false'), ...providers.map(isPassword)));
    },
    (token) => token.email_verified === false,
  );
  // One fixed address has most likely been registered by its owner, and then nobody else can sign up with it.
  const isDomain = test.kind === 'call' && snapshotsIn(test).length === 0;
  const help = 'Anybody can sign up with any address that is not taken. Add `auth.token.email_verified == true &&`.';
  tell(site, kind, test, found, inspection, 'A user whose address nobody has verified', help, isDomain);
}

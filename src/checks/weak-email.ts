// A rule that trusts an email address must test its whole domain, and that it is verified.
// Anybody can sign up with an address that is not theirs, or register a domain that only ends like yours.

import { isOwnWord } from '../access/audience';
import { leavesOf, type Test } from '../access/demands';
import { ACTIONS, kindOf, type Way } from '../access/model';
import type { Edit } from '../diagnostics/problem';
import { contains, quote, textOf } from '../diagnostics/source';
import { textsMatching } from '../prove/plot/samples';
import { binary, call, type Expr, join, literal, member, stringOf, variable } from '../rules/expression';
import { parsePattern } from '../rules/pattern';
import { printExpression } from '../rules/print-expression';
import { comparedWithNull, isClaim } from '../rules/recognise';
import { type Site, showSite } from '../rules/site';
import { chainOf, rewrite, someWithin } from '../rules/walk';
import { constantValue } from '../simulate/evaluate';
import { matcherFor } from '../simulate/matcher';
import type { Candidate, Check } from './check';
import { attack, conditionOf } from './shared/attack';
import { addressesOf, namesIn } from './shared/callers';
import { blame, harmOf } from './shared/holes';
import { isInJson } from './shared/wording';

const isRealAddress = matcherFor('^[a-z][a-z.]*@[a-z][a-z0-9-]*(\\.[a-z][a-z0-9-]*)*\\.[a-z][a-z]+$', 'i');
const isAddress = (expr: Expr): boolean => isClaim(expr, 'token', 'email');

export const weakEmail: Check = {
  code: 'weak-email',
  summary: 'A rule trusts an address that nobody has verified, or has a domain test that other domains pass.',
  *query(survey) {
    for (const site of survey.sites)
      for (const action of ACTIONS)
        for (const way of survey.ownWays(site, action))
          for (const test of way.demands.flatMap(leavesOf)) {
            if (test.kind !== 'test' || !trustsAddress(test)) continue;
            const claims = (name: string, value: string | boolean): Expr => {
              const { origin } = test;
              return binary(
                '==',
                member(member(variable('auth', origin), 'token', origin), name, origin),
                literal(value, origin),
                origin,
              );
            };
            const use = (given: Expr[], who: string): Omit<Candidate, 'severity' | 'help'> => {
              const { span } = blame(way, kindOf(action), survey);
              return {
                span: test.origin,
                notes: contains(span, test.origin) ? [] : [{ message: 'this rule relies on it', span }],
                message: `${who} can ${action === 'read' ? 'read' : 'write to'} ${showSite(site)}: they pass ${quote(test.origin)}.`,
                harm: harmOf('all records', way),
                plots: [
                  attack({ ...way, caller: 'signed in' }, site, action, survey, {
                    given: [...given, conditionOf(test)],
                  }),
                ],
              };
            };
            const verified = claims('email_verified', true);
            const guard = { way, kind: kindOf(action), rightful: [verified] };
            const impostor = impostorFor(test.expr);
            if (impostor)
              yield {
                severity: 'warning',
                ...use([claims('email', impostor)], 'A user with an address at another domain'),
                cause: test.id,
                help: 'Decide which domains are meant, and test the end of the address from its @ on.',
                guards: wholeDomain(test).map((stricter) => ({
                  ...guard,
                  purpose: 'Test the whole domain',
                  condition: stricter,
                  rightful: [stricter, verified],
                  replacement: rewritten(test, stricter, site),
                })),
              };
            if (!isVerified(way))
              yield {
                // One fixed address has most likely been registered by its owner, and then nobody else can sign up with it.
                severity:
                  test.expr.kind === 'call' && someWithin(test.expr.object, isAddress) && test.expr.args.length > 0
                    ? 'warning'
                    : 'advice',
                ...use([claims('email_verified', false)], 'A user whose address nobody has verified'),
                cause: 'not verified',
                help: 'Anybody can sign up with any address that is not taken. Trust it only once it is verified.',
                guards: [
                  {
                    ...guard,
                    purpose: 'Anybody can sign up with any address that is not taken, so demand a verified one',
                    condition: verified,
                    atTest: { span: test.origin, text: printExpression(verified) },
                  },
                ],
              };
          }
  },
};

/** Storing one's own address, or merely having one, trusts nothing. */
function trustsAddress(test: Test): boolean {
  const isStored = addressesOf(test).some((address) => isOwnWord(address, test));
  return test.outcome && someWithin(test.expr, isAddress) && !isStored && !comparedWithNull(test.expr);
}

/** Other providers than `password` check the address themselves. */
function isVerified({ demands }: Way): boolean {
  return demands.flatMap(leavesOf).some((test) => {
    const names = namesIn(test.expr);
    const isProvider = names.some((name) => name === 'provider' || name === 'sign_in_provider');
    return (
      test.kind === 'test' &&
      test.outcome &&
      (names.includes('email_verified') || (isProvider && !names.includes('password')))
    );
  });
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

/** The test as it was most likely meant. A domain with no `@` before it keeps its subdomains. */
function wholeDomain({ expr }: Test): Expr[] {
  const strict = strictReading(expr);
  // `@uni.ac` is most likely the start of a domain, and only its author knows the rest.
  if (strict === undefined || expr.kind !== 'call' || (expr.method !== 'endsWith' && /\.(?:ac|co)\$$/.test(strict)))
    return [];
  const [{ object, origin }, [argument]] = [expr, expr.args];
  if (argument?.kind === 'pattern') return [{ ...expr, args: [{ ...argument, body: strict }] }];
  const text = stringOf(argument) ?? '';
  const endings = /@|^\./.test(text) ? [text] : [`@${text}`, `.${text}`];
  return [
    join(
      '||',
      endings.map((ending) => call(object, 'endsWith', origin, [literal(ending, origin)])),
      origin,
    ),
  ];
}

/** The address may be a parameter of a function, so it is named as the test names it. */
function rewritten({ expr, origin }: Test, stricter: Expr, site: Site): Edit | undefined {
  const [argument] = expr.kind === 'call' ? expr.args : [];
  const [pattern] = stricter.kind === 'call' && argument?.kind === 'pattern' ? stricter.args : [];
  const inString = (code: string): string => (isInJson(site.root) ? JSON.stringify(code).slice(1, -1) : code);
  if (argument && pattern) return { span: argument.origin, text: inString(printExpression(pattern)) };
  const [, address] = /^(.+)\.(?:endsWith|contains|includes)\s*\([^()]*\)$/s.exec(textOf(origin)) ?? [];
  const endings = chainOf('||', stricter).flatMap((part) => (part.kind === 'call' ? part.args : []));
  const text = endings.map((ending) => `${address}.endsWith(${inString(printExpression(ending))})`).join(' || ');
  return address ? { span: origin, text: endings.length > 1 ? `(${text})` : text } : undefined;
}

/** An address at another domain that passes the test. */
function impostorFor(test: Expr): string | undefined {
  const strict = strictReading(test);
  const passes = (address: string): boolean =>
    constantValue(rewrite(test, (part) => (isAddress(part) ? literal(address, part.origin) : undefined))) === true;
  if (strict === undefined) {
    const part = (test.kind === 'call' && test.method === 'contains' && stringOf(test.args[0])) || '';
    const addresses = [
      `${part}@example.org`,
      `someone${part}@example.org`,
      `${part}example.org`,
      `someone${part}example.org`,
      `someone${part}.example.org`,
    ];
    return /[a-z]/i.test(part) ? addresses.find((address) => isRealAddress(address) && passes(address)) : undefined;
  }
  const isMeant = matcherFor(strict, 'i');
  return textsMatching(strict, '')
    .flatMap((meant) => {
      const [, name = '', domain = ''] = /^(?:(.*)@|\.?)(.*)$/.exec(meant.replace(/^a*(?=[.@])/, '')) ?? [];
      const others = [`not${domain}`, domain.replace('.', '-'), `${domain}.example.org`];
      return others.flatMap((other) => ['someone', name].map((local) => `${local}@${other}`));
    })
    .find((address) => isRealAddress(address) && !isMeant(address) && passes(address));
}

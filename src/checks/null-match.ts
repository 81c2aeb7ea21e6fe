// A test that a claim, an entry or a code equals a stored value must not pass because both are missing.
// Null equals null, so a user with no email address matches an invitation that does not exist.

import { isOwnWord } from '../access/audience';
import type { Test } from '../access/demands';
import { addressOfValue } from '../access/facts';
import { type Action, kindOf, type Way } from '../access/model';
import { contains, quote, sameSpan, textOf } from '../diagnostics/source';
import { binary, type Expr, literal, stringOf } from '../rules/expression';
import { comparedSides } from '../rules/recognise';
import { showSite } from '../rules/site';
import type { Check, Guard } from './check';
import { attack } from './shared/attack';
import { hurdlesOf, namesIn, ownKeyIn, testsOf } from './shared/callers';
import { blame, causeOfTest, harmOf } from './shared/holes';
import { isSecretTest, mayBeMissing, nullMatchIn } from './shared/intent';
import { isPrivilege } from './shared/names';
import { sentenceFor } from './shared/sentences';
import type { Survey } from './shared/survey';

/** Getting in says most. */
const ACTIONS = ['create', 'read', 'delete', 'update'] as const;

export const nullMatch: Check = {
  code: 'null-match',
  summary: 'A test of the caller passes because the two values that it compares are both missing.',
  formerly: ['self-grant', 'any-user'],
  *query(survey) {
    for (const site of survey.sites)
      for (const action of ACTIONS)
        for (const way of survey.ownWays(site, action).filter(({ caller }) => caller !== 'signed out')) {
          const hurdles = hurdlesOf(way);
          // An entry under their own key is theirs once it is there.
          if (!hurdles.every((hurdle) => ownKeyIn(hurdle) !== undefined && action === 'create')) continue;
          const secret = testsOf(way).find(
            (each) => isSecretTest(each) && each.rule.kind !== 'validate' && sidesOf(each).every(mayBeMissing),
          );
          const test = matchOfCaller(way, action, survey) ?? secret;
          if (!test) continue;
          const deed = action === 'update' ? 'overwrite' : action;
          const { when } = sentenceFor(way, site, deed, ({ origin }) => origin === test.origin);
          const needs =
            test === secret
              ? sidesOf(test).map((side) => binary('==', side, literal(null, side.origin), side.origin))
              : [];
          yield {
            // A secret or a setting is most likely stored before it is needed.
            severity: (test === secret ? !site.path.some(isPrivilege) : isOfSetting(test)) ? 'advice' : 'warning',
            ...blame(way, kindOf(action), survey, test.origin),
            message: `A stranger can ${deed} ${showSite(site)}${when}: ${quote(test.origin)} passes when both sides are missing.`,
            help: 'Null equals null. Test that one side exists, and decide who may get in where neither does.',
            guards: sidesOf(test).map((side) => presenceOf(side, test, way, kindOf(action))),
            cause: causeOfTest(test),
            harm: harmOf('a record', way),
            plots: [attack(way, site, deed, survey, { needs })],
          };
        }
  },
};

function presenceOf(side: Expr, { origin }: Test, way: Way, kind: Guard['kind']): Guard {
  const isWrittenThere =
    contains(origin, side.origin) && !sameSpan(origin, side.origin) && side.origin.spelling === undefined;
  const operator = /[!=]==/.test(textOf(origin)) ? '!==' : '!=';
  return {
    way,
    kind,
    purpose: 'Null equals null, so test that the value exists',
    condition: binary('!=', side, literal(null, origin), origin),
    atTest: isWrittenThere ? { span: origin, text: `${textOf(side.origin)} ${operator} null` } : undefined,
  };
}

function isOfSetting(test: Test): boolean {
  return sidesOf(test).some((side) => addressOfValue(side)?.keys.every(stringOf));
}

function sidesOf({ expr }: Test): Expr[] {
  return comparedSides(expr).map(([side]) => side);
}

function matchOfCaller(way: Way, action: Action, survey: Survey): Test | undefined {
  const test = nullMatchIn(way, kindOf(action), survey);
  if (!test) return undefined;
  // Leaving a value of one's own out of a new record gains nothing.
  const isOwnValue = sidesOf(test)
    .map(addressOfValue)
    .some((address) => address && isOwnWord(address, test));
  // No real token is verified and has no address.
  const isVerified = testsOf(way).some(({ expr, outcome }) => outcome && namesIn(expr).includes('email_verified'));
  return (isOwnValue && action !== 'delete') || (isVerified && namesIn(test.expr).includes('email')) ? undefined : test;
}

// Who the caller of a question is. A hole is something that a caller can do without being anybody special.

import type { Caller, Claim } from '../prove/encode/caller';
import { keysOf, type Path } from '../prove/encode/paths';
import type { Spot } from '../prove/encode/spot';
import type { Step } from '../prove/encode/step';
import { type Term, textIn } from '../prove/logic/terms';
import type { Question } from '../prove/question';
import { UID_CLAIMS } from '../rules/recognise';
import { mentions, someWithin } from '../rules/walk';
import { snapshotsIn, testsIn } from './conditions';
import { IN_CHARGE, POWER } from './vocabulary';

/** What anybody can have in their token, just by signing up. */
const OPEN_CLAIMS = new Set([
  'provider',
  'token',
  'email_verified',
  'name',
  'picture',
  'firebase',
  'iat',
  'exp',
  'auth_time',
  'iss',
  'aud',
]);
const OUTSIDE_ADDRESS = 'someone@example.com';

/** A signed-in user whom the rules do not name, with no claim that a server gave, and no role that looks like power. */
export function ordinaryUser(question: Question): Caller {
  const { formula: f, make } = question;
  const caller = question.caller(true);
  const uid = caller.uid.text;
  f.demand(make.texts.isKey(uid));
  const limitClaims = (owner: Claim): void => {
    for (const [name, claim] of owner.members) {
      const text = textIn(name) ?? '';
      const { value } = claim;
      const is = (wanted: Term): Term => f.or(make.is(value, 'null'), make.equal(value, make.string(wanted)));
      if (text === 'token') limitClaims(claim);
      else if (text === 'uid' || UID_CLAIMS.includes(text)) f.demand(make.equal(value, caller.uid));
      else if (text === 'email') f.demand(is(f.text(OUTSIDE_ADDRESS)));
      else if (!OPEN_CLAIMS.has(text)) f.demand(make.is(value, 'null'));
    }
  };
  question.always(() => {
    limitClaims(caller.auth);
    const texts = f.fixedTexts();
    const powers = texts.filter((text) => POWER.test(textIn(text) ?? ''));
    for (const text of texts) f.demand(f.not(f.equal(uid, text)));
    for (const [path, value] of question.start.values) {
      const isPower = keysOf(path).some((key) => POWER.test(textIn(key) ?? ''));
      const isOff = path.key?.form === 'constant' ? make.is(value, 'null', 'false') : make.is(value, 'null');
      if (isPower) f.demand(f.or(f.not(isAbout(question, path, caller)), isOff));
      if (isPower || powers.length === 0) continue;
      const holdsPower = f.any(powers.map((text) => make.equal(value, make.string(text))));
      f.demand(f.not(f.and(isKeyedBy(question, path, caller), holdsPower)));
    }
  });
  return caller;
}

/** An ordinary user of whom the database knows nothing, except at the paths that `isExempt` picks. */
export function stranger(question: Question, isExempt: (path: Path) => Term = () => question.formula.false): Caller {
  const { formula: f, make } = question;
  const caller = ordinaryUser(question);
  question.always(() => {
    for (const [path, value] of question.start.values) {
      const exempt = isExempt(path);
      if (exempt !== f.true) f.demand(f.or(exempt, f.not(f.and(make.exists(value), isAbout(question, path, caller)))));
    }
  });
  return caller;
}

/** An ordinary user who may belong to any group, but is in charge of none, and whom nothing ties to one record. */
export function outsiderTo(question: Question, record: Spot): Caller {
  const { key } = record.path;
  const isWithin = (path: Path | undefined): boolean =>
    path !== undefined && (path === record.path || isWithin(path.parent));
  const isTied = (path: Path): boolean =>
    isWithin(path) ||
    (key !== undefined && key.form !== 'constant' && keysOf(path).some((step) => isMadeFrom(step, key)));
  const { formula: f, make } = question;
  const caller = stranger(question, (path) => f.bool(!isTied(path)));
  const isTitle = (text: Term): boolean => IN_CHARGE.test(textIn(text) ?? '');
  question.always(() => {
    const titles = f.fixedTexts().filter(isTitle);
    for (const [path, value] of question.start.values) {
      const hasTitle = keysOf(path).some(isTitle)
        ? make.exists(value)
        : f.any(titles.map((title) => make.equal(value, make.string(title))));
      f.demand(f.not(f.or(make.equal(value, caller.uid), f.and(isKeyedBy(question, path, caller), hasTitle))));
    }
  });
  return caller;
}

/** Demands that the spot's write rule does not find the caller in its key, as with an address or `ann_bob`. */
export function demandForeignKey({ formula: f }: Question, step: Step, spot: Spot): void {
  for (const test of spot.node?.write ? testsIn(spot.node.write.written) : []) {
    const readsKey = someWithin(test, (part) => part.kind === 'variable' && part.name.startsWith('$'));
    const isMatch = test.kind === 'call' || (test.kind === 'binary' && test.operator === '==');
    if (readsKey && isMatch && mentions(test, 'auth') && snapshotsIn(test).length === 0)
      f.demand(f.not(step.holds(test, spot)));
  }
}

export function signedOut(question: Question): Caller {
  return question.caller(false);
}

function isMadeFrom(term: Term, part: Term): boolean {
  return term === part || (term.sort !== 'Bool' && term.args.some((arg) => isMadeFrom(arg, part)));
}

function isKeyedBy({ formula: f }: Question, path: Path, { auth, uid }: Caller): Term {
  const isCallers = (key: Term): Term =>
    key.form === 'constant' ? f.false : isMadeFrom(key, auth.term) ? f.true : f.equal(key, uid.text);
  return f.any(keysOf(path).map(isCallers));
}

/** Whether what is stored at the path is the caller's, or names the caller. */
function isAbout(question: Question, path: Path, caller: Caller): Term {
  const { formula: f, make } = question;
  const value = question.start.at(path);
  const addresses = f.hasText(OUTSIDE_ADDRESS) ? [make.string(f.text(OUTSIDE_ADDRESS))] : [];
  return f.or(isKeyedBy(question, path, caller), ...[caller.uid, ...addresses].map((name) => make.equal(value, name)));
}

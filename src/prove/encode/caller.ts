// `auth`: null, or an object with a uid and any other claims.

import type { Term } from '../logic/terms';
import type { Value, Values } from './value';

export interface Claim {
  readonly term: Term;
  readonly value: Value;
  readonly members: Map<Term, Claim>;
}

const LOOKS_LIKE_AN_ADDRESS = '^[a-zA-Z]+@[a-zA-Z][a-zA-Z0-9.-]*\\.[a-zA-Z]+$';

export class Caller {
  readonly isSignedIn: Term;
  readonly auth: Claim;
  readonly uid: Value;

  constructor(
    private readonly make: Values,
    isSignedIn?: boolean,
  ) {
    const f = make.formula;
    const name = f.freshName('caller');
    this.isSignedIn = isSignedIn === undefined ? f.unknown(`${name}_is_signed_in`, 'Bool') : f.bool(isSignedIn);
    const whenSignedIn = (kind: 'object' | 'string'): Term => f.choose(this.isSignedIn, f.kind(kind), f.kind('null'));
    this.auth = {
      term: f.unknown(name, 'Path'),
      value: { ...make.null, kind: whenSignedIn('object') },
      members: new Map(),
    };
    const anyClaim = this.member(this.auth, f.text('uid'));
    this.uid = { ...anyClaim.value, kind: whenSignedIn('string') };
    f.fact(
      f.and(
        f.choose(this.isSignedIn, make.is(anyClaim.value, 'string'), make.is(anyClaim.value, 'null')),
        f.not(f.equal(this.uid.text, f.text(''))),
      ),
    );
    this.auth.members.set(f.text('uid'), { ...anyClaim, value: this.uid });
  }

  /** Null where the owner is no object. */
  member(owner: Claim, name: Term): Claim {
    const known = owner.members.get(name);
    if (known) return known;
    const { make } = this;
    const f = make.formula;
    const term = f.unknown('member', 'Path', owner.term, name);
    const claim = { term, value: make.unknown('claim', term), members: new Map() };
    owner.members.set(name, claim);
    f.fact(f.implies(make.exists(claim.value), make.is(owner.value, 'object')));
    if (name.value === 'token' && owner === this.auth) f.fact(make.is(claim.value, 'null', 'object'));
    if (name.value === 'email') {
      const isAddress = f.and(
        make.is(claim.value, 'string'),
        make.texts.matches(claim.value.text, LOOKS_LIKE_AN_ADDRESS, ''),
      );
      f.wish('tidy', f.implies(make.exists(claim.value), isAddress));
    }
    return claim;
  }

  /** For example `claim('token', 'email')`. */
  claim(...names: string[]): Value {
    return names.reduce((owner, name) => this.member(owner, this.make.formula.text(name)), this.auth).value;
  }
}

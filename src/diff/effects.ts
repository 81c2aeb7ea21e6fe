// Who gains or loses which action through one changed rule. The access model says whom to ask about, the widest first,
// and each answer has an example that the simulator has replayed.

import { byWidth, isOpen, keepsStrangersOut, limitsOnlyValue } from '../access/audience';
import type { Test } from '../access/demands';
import { ACTIONS, type AccessModel, type Action, kindOf, type Way } from '../access/model';
import { Spelling } from '../access/spelling';
import { callerInWords } from '../access/words';
import type { Example } from '../diagnostics/example';
import { substitute } from '../prove/examples/rename';
import type { Prover } from '../prove/prover';
import { namesOf } from '../rules/side-by-side';
import { type Site, sitesFrom } from '../rules/site';
import { CHANGES, changeBetween } from '../simulate/change';
import { blamedVisits, type Suspicion, tellsApart } from './questions';

export interface Callers {
  /** The subject of a sentence. */
  readonly who: string;
  /** Lower is wider. */
  readonly rank: number;
}

export interface Effect extends Callers {
  /** Undefined for a write that leaves the value as it is. */
  readonly action: Action | undefined;
  readonly example: Example;
}

export interface Effects {
  /** The widest audience first, and for one audience the most harmful action. */
  readonly effects: readonly [Effect, ...Effect[]];
  /** False if a question about more callers or actions stayed undecided. */
  readonly isComplete: boolean;
}

const ANYONE: Callers = { who: 'anyone', rank: 0 };
const EITHER: Callers = { who: 'a caller, signed in or not,', rank: 0 };
const SIGNED_OUT: Callers = { who: 'a signed-out caller', rank: 1 };
const ANY_USER: Callers = { who: 'any signed-in user', rank: 2 };
const A_USER: Callers = { who: 'a signed-in user', rank: 3 };

const BY_HARM: readonly (Action | undefined)[] = ['read', 'update', 'delete', 'create', undefined];
const STRANGER = 'some stranger';
const MOST_WAYS_TRIED = 12;
/** More kinds of user than this are summed up as "a signed-in user". */
const MOST_NAMED = 2;

/** Whether the words are ours alone, with none of the author's names in them. */
export function isGeneral({ who }: Callers): boolean {
  return [ANYONE, EITHER, SIGNED_OUT, ANY_USER, A_USER].some((callers) => callers.who === who);
}

export function byWidthAndHarm(a: Effect, b: Effect): number {
  return a.rank - b.rank || BY_HARM.indexOf(a.action) - BY_HARM.indexOf(b.action);
}

export class EffectFinder {
  private isComplete = true;
  /** For validation: those too lead to it. */
  private readonly grantsBelow: readonly Site[];

  /** `model` and `site` are those of the rules that allow the request. */
  constructor(
    private readonly suspicion: Suspicion,
    private readonly model: AccessModel,
    private readonly site: Site,
    private readonly prover: Prover,
  ) {
    this.grantsBelow =
      suspicion.kind === 'validate' ? sitesFrom(site).filter((inner) => inner !== site && inner.node.write) : [];
  }

  /** `known` shows that the rule changes some verdict. */
  find(known: Example): Effects {
    const { kind } = this.suspicion;
    const actions = ACTIONS.filter((action) =>
      kind === 'validate' ? action === 'create' || action === 'update' : kindOf(action) === kind,
    );
    const [first = this.effectShownBy(known), ...others] = actions
      .flatMap((action) => this.effectsOf(action))
      .sort(byWidthAndHarm);
    return { effects: [first, ...others], isComplete: this.isComplete };
  }

  private effectShownBy(example: Example): Effect {
    const [visit] = blamedVisits(this.suspicion, example);
    const action = this.suspicion.kind === 'read' ? 'read' : changeBetween(visit?.data.node, visit?.newData.node);
    if (action) this.isComplete = false;
    return { ...(example.steps[0]?.auth ? A_USER : SIGNED_OUT), action, example };
  }

  /** Between them, their words take in every caller whose verdict on the action changes. */
  private effectsOf(action: Action): Effect[] {
    const { site, suspicion } = this;
    const isOfGrant = suspicion.kind !== 'validate';
    const here = this.model
      .waysIn(site, action)
      .filter(({ grant }) => !isOfGrant || grant.path.length === site.path.length);
    const openBelow = this.grantsBelow
      .flatMap((inner) => CHANGES.flatMap((change) => this.model.waysIn(inner, change)))
      .filter(isOpen);
    const ways = [...here, ...openBelow].sort(byWidth);
    const admits = (caller: Way['caller']): boolean =>
      !isOfGrant || ways.some((way) => way.caller === caller || way.caller === 'anyone');
    const example = admits('signed out') ? this.ask(action, false) : undefined;
    if (example && this.isGain() && ways.some((way) => way.caller === 'anyone' && isOpen(way)))
      return [{ ...ANYONE, action, example }];
    const ofUsers = admits('signed in') ? this.effectsOnUsers(action, ways) : [];
    if (!example) return ofUsers;
    return ofUsers[0]?.who === A_USER.who
      ? [{ ...EITHER, action, example }]
      : [{ ...SIGNED_OUT, action, example }, ...ofUsers];
  }

  private effectsOnUsers(action: Action, all: readonly Way[]): Effect[] {
    const ways = all
      .filter(({ caller }) => caller !== 'signed out')
      .sort((a, b) => Number(isOpen(b)) - Number(isOpen(a)));
    const named: Effect[] = [];
    for (const way of ways.slice(0, MOST_WAYS_TRIED)) {
      const tests = way.demands.filter((demand) => demand.kind === 'test').filter((test) => !limitsOnlyValue(test));
      const example = this.ask(action, true, tests);
      if (!example && tests.length === 0) return [];
      if (!example) continue;
      const effect = { ...this.callersOf(way, example), action, example };
      if (isGeneral(effect)) return [{ ...effect, rank: Math.min(effect.rank, ...named.map(({ rank }) => rank)) }];
      // A description that only adds to an earlier one takes in nobody new.
      if (!named.some(({ who }) => `${effect.who} and `.startsWith(`${who} and `))) named.push(effect);
      if (named.length > MOST_NAMED) break;
    }
    const isAll = named.length <= MOST_NAMED && ways.length <= MOST_WAYS_TRIED && this.grantsBelow.length === 0;
    if (isAll && named.length > 0) return named;
    const [widest] = named.sort(byWidthAndHarm);
    if (widest) return [{ ...widest, who: A_USER.who }];
    const example = this.ask(action, true);
    return example ? [{ ...A_USER, action, example }] : [];
  }

  private callersOf(way: Way, example: Example): Callers {
    const hurdles = way.demands.filter(keepsStrangersOut).length;
    const isForAll = this.isGain() && hurdles === 0 && this.worksForStranger(example);
    if (isForAll && isOpen(way)) return ANY_USER;
    const { site, suspicion } = this;
    const spelling = new Spelling({ ...site, path: namesOf(suspicion.place) });
    const who = callerInWords(way, spelling, isForAll ? ANY_USER.who : 'a user');
    return { who: who ?? A_USER.who, rank: A_USER.rank + hurdles };
  }

  /** The model does not count all the validation below a place, and that may still turn most users away. */
  private worksForStranger(example: Example): boolean {
    const [step] = example.steps;
    const uid = step?.auth?.uid;
    if (!step || typeof uid !== 'string') return false;
    const [signed = step] = substitute(example, uid, STRANGER).steps;
    return [step, { ...signed, path: step.path }].some(
      (each) => blamedVisits(this.suspicion, { ...example, steps: [{ ...each, auth: { uid: STRANGER } }] }).length > 0,
    );
  }

  private isGain(): boolean {
    return this.suspicion.denying === this.suspicion.old;
  }

  private ask(action: Action, isSignedIn: boolean, tests: readonly Test[] = []): Example | undefined {
    const focus = { isSignedIn, change: action === 'read' ? undefined : action, tests };
    const answer = this.prover.answer(() => tellsApart(this.suspicion, focus));
    if (answer.kind === 'undecided') this.isComplete = false;
    return answer.kind === 'example' ? answer.example : undefined;
  }
}

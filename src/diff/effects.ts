// Who gains or loses which action through one changed rule. The access model says whom to ask about, the widest first,
// and each answer has an example that the simulator has replayed.

import { byWidth, isOpen, keepsStrangersOut } from '../access/audience';
import { factOf } from '../access/facts';
import { ACTIONS, type AccessModel, type Action, kindOf, type Way } from '../access/model';
import { Spelling } from '../access/spelling';
import { callerInWords } from '../access/words';
import type { Example } from '../diagnostics/example';
import type { Prover } from '../prove/prover';
import type { Site } from '../rules/site';
import { changeBetween } from '../simulate/change';
import { blamedVisits, type Focus, type Suspicion, tellsApart } from './questions';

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
const MOST_WAYS_TRIED = 3;

/** Whether the words are ours alone, with none of the author's names in them. */
export function isGeneral({ who }: Callers): boolean {
  return [ANYONE, EITHER, SIGNED_OUT, ANY_USER, A_USER].some((callers) => callers.who === who);
}

export function byWidthAndHarm(a: Effect, b: Effect): number {
  return a.rank - b.rank || BY_HARM.indexOf(a.action) - BY_HARM.indexOf(b.action);
}

export class EffectFinder {
  private isComplete = true;

  /** `model` and `site` are those of the rules that allow the request. */
  constructor(
    private readonly suspicion: Suspicion,
    private readonly model: AccessModel,
    private readonly site: Site,
    private readonly prover: Prover,
  ) {}

  /** `known` shows that the rule changes some verdict. */
  find(known: Example): Effects {
    const { kind } = this.suspicion;
    const actions = ACTIONS.filter((action) =>
      kind === 'validate' ? action === 'create' || action === 'update' : kindOf(action) === kind,
    );
    const [first = this.effectShownBy(known), ...others] = actions
      .flatMap((action) => this.widest(action) ?? [])
      .sort(byWidthAndHarm);
    return { effects: [first, ...others], isComplete: this.isComplete };
  }

  private effectShownBy(example: Example): Effect {
    const [visit] = blamedVisits(this.suspicion, example);
    const action = this.suspicion.kind === 'read' ? 'read' : changeBetween(visit?.data.node, visit?.newData.node);
    return { ...(example.steps[0]?.auth ? A_USER : SIGNED_OUT), action, example };
  }

  private widest(action: Action): Effect | undefined {
    const { site, suspicion } = this;
    const isGain = suspicion.denying === suspicion.old;
    // A write that validation lets through may have its grant further down, where the model lists it.
    const isOfGrant = suspicion.kind !== 'validate';
    const ways = this.model
      .waysIn(site, action)
      .filter(({ grant }) => !isOfGrant || grant === site)
      .sort(byWidth);
    const admits = (caller: Way['caller']): boolean =>
      !isOfGrant || ways.some((way) => way.caller === caller || way.caller === 'anyone');
    const change = action === 'read' ? undefined : action;
    const signedOut = admits('signed out') ? this.ask({ isSignedIn: false, change }) : undefined;
    if (signedOut && isGain)
      return {
        ...(ways.some((way) => way.caller === 'anyone' && isOpen(way)) ? ANYONE : SIGNED_OUT),
        action,
        example: signedOut,
      };
    const signedIn = admits('signed in') ? this.widestUser(action, ways, isGain) : undefined;
    if (!signedOut) return signedIn;
    return signedIn ? { ...signedIn, ...EITHER } : { ...SIGNED_OUT, action, example: signedOut };
  }

  private widestUser(action: Action, ways: readonly Way[], isGain: boolean): Effect | undefined {
    const change = action === 'read' ? undefined : action;
    for (const way of ways.filter(({ caller }) => caller !== 'signed out').slice(0, MOST_WAYS_TRIED)) {
      const facts = way.demands.filter((demand) => demand.kind === 'test').filter((test) => factOf(test));
      const example = this.ask({ isSignedIn: true, change, facts });
      if (example) return { ...this.callersOf(way, example, isGain), action, example };
      if (facts.length === 0) return undefined;
    }
    const example = this.ask({ isSignedIn: true, change });
    return example && { ...A_USER, rank: A_USER.rank + 1, action, example };
  }

  private callersOf(way: Way, example: Example, isGain: boolean): Callers {
    const hasClaims = Object.keys(example.steps[0]?.auth ?? {}).length > 1;
    if (isGain && isOpen(way) && !hasClaims) return ANY_USER;
    const who = callerInWords(way, new Spelling(this.site)) ?? A_USER.who;
    const hurdles = way.demands.filter(keepsStrangersOut).length;
    return { who, rank: A_USER.rank + hurdles };
  }

  private ask(focus: Focus): Example | undefined {
    const answer = this.prover.answer(() => tellsApart(this.suspicion, focus));
    if (answer.kind === 'undecided') this.isComplete = false;
    return answer.kind === 'example' ? answer.example : undefined;
  }
}

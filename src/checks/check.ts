// What a check is: a code, a summary, and one or more ways of looking at the rules.

import type { Action, Way } from '../access/model';
import type { Reference } from '../bind/bound';
import type { Code } from '../diagnostics/codes';
import type { Edit, Fault, Problem } from '../diagnostics/problem';
import type { Deed, Plot } from '../prove/plot/plot';
import type { Definitions } from '../resolve/definitions';
import type { Expr } from '../rules/expression';
import type { Site } from '../rules/site';
import type { Rule } from '../rules/tree';
import type { PromiseOutcome } from './shared/promise-outcome';
import type { Survey } from './shared/survey';

export interface Check {
  readonly code: Code;
  /** One sentence. It stands in docs/diagnostics.md too. */
  readonly summary: string;
  /** The codes under which earlier releases reported these holes. A comment that names one silences them too. */
  readonly formerly?: readonly Code[];
  /** Looks at each expression of a bound Bolt rule, whose declared types are known. It runs while compiling. */
  readonly typed?: (expr: Expr) => TypeFault | undefined;
  /** Looks at the types and functions of a Bolt program. It runs while compiling. */
  readonly inDefinitions?: (definitions: Definitions) => Iterable<Remark>;
  /** Looks at each expression of each rule. */
  readonly inRule?: (expr: Expr, subject: Subject) => Remark | Remark[] | undefined;
  /** Looks at each node of the rules. */
  readonly atSite?: (site: Site, isJson: boolean) => Iterable<Remark>;
  /** Asks the access model. What it gives is reported only once an example has shown it. */
  readonly query?: (survey: Survey) => Iterable<Candidate> | AsyncIterable<Candidate>;
  /** Looks at what the prover made of each promise. */
  readonly ofPromise?: (outcome: PromiseOutcome) => Remark | undefined;
}

/** A problem, before it has the code of its check. */
export type Remark = Omit<Problem, 'code'>;

export interface Subject {
  readonly site: Site;
  readonly rule: Rule;
  readonly isJson: boolean;
}

/** What is wrong with an expression at one of its uses. */
export interface TypeFault extends Omit<Fault, 'code'> {
  /** The data whose type makes it wrong. */
  readonly stored: Reference | undefined;
  /** Set where shared code may hold the test for another type's sake, so that it counts only if no use is sound. */
  readonly excusedBy?: 'the same test' | 'any test here';
  readonly mayBeMeant?: boolean;
}

/** Of those with one code, span and topic, only the first that is shown is reported. */
export interface Candidate extends Remark {
  readonly topic?: string;
  /** An example of any one of them shows it. */
  readonly plots: readonly Plot[];
  readonly route?: Route;
  /** What may mend it, the best first. `help` is for when none is proved, so it does not suggest their code. */
  readonly guards?: readonly Guard[];
}

/** A condition to add to the rule that grants a way. It is meant only to take access away. */
export interface Guard {
  readonly way: Way;
  readonly kind: 'read' | 'write';
  /** Spelt by `atRoot`. */
  readonly condition: Expr;
  /** A sentence with no full stop, such as "Test the stored owner too". */
  readonly purpose: string;
  /** It goes into the validation of this place instead, which holds whichever rule grants the write. */
  readonly validated?: Site;
  /** It is best put before the whole rule. Any other goes after the branch that the way takes. */
  readonly leadsRule?: boolean;
  /** A test that it is best put after, and how it is written there. That may be in a shared function. */
  readonly atTest?: Edit | undefined;
  /** A stricter test to put in place of one. The condition is added only if that cannot be proved. */
  readonly replacement?: Edit | undefined;
  /** What is so of a rightful user, besides being the owner. */
  readonly rightful?: readonly Expr[];
  /** Every user of the rule is to meet it, whichever branch they take, unless they have power. */
  readonly bindsAll?: boolean;
  /** What is the hole itself when it is done to the place of the rule, and so has no rightful use. */
  readonly ends?: Action | undefined;
}

/** How a hole is reached. One finding hides another only if its mend would close the other's route. */
export interface Route {
  readonly way: Way;
  /** The place that is harmed. */
  readonly site: Site;
  readonly deed: Deed;
  /** What nobody could wrongly do through this way, once the finding is mended. */
  readonly mends: readonly Deed[];
  /** It only follows from what another finding may say of this way, so it comes after those. */
  readonly isSequel?: boolean;
}

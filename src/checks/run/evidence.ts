// Finds examples and proofs for the checks. It tries a plain request first, and loads the solver only if that fails.

import type { AccessModel } from '../../access/model';
import { NormalForm } from '../../access/normal-form';
import { identityOf, Situation } from '../../access/situation';
import type { Example } from '../../diagnostics/example';
import { storedShape } from '../../prove/encode/shape';
import { improvise } from '../../prove/plot/improvise';
import type { Plot } from '../../prove/plot/plot';
import { pose } from '../../prove/plot/pose';
import type { Answer, Prover } from '../../prove/prover';
import { Question } from '../../prove/question';
import { atRoot, keysOfSite } from '../../rules/address';
import { join, logical } from '../../rules/expression';
import { UID_CLAIMS } from '../../rules/recognise';
import { ancestorsOf, rulesFrom, type Site } from '../../rules/site';
import { sizeOfRules } from '../../rules/tree';
import { CHANGES } from '../../simulate/change';
import { beforehand, not, Place, plainPlot } from '../shared/attack';
import { recordsAround } from '../shared/ownership';
import type { Impossibility } from '../shared/survey';

/** The solver's share of one run, in the sizes of the rules that it is asked about. It is the same on any machine. */
const MOST_WORK = 15_000;
const COST_OF_A_QUESTION = 100;
const ROUNDS_OF_A_SEARCH = 12;
const ROUNDS_OF_A_PROOF = 2;

export class Evidence {
  private workLeft = MOST_WORK;

  /** No request comes before `now`. */
  constructor(
    private readonly model: AccessModel,
    private readonly loadProver: () => Promise<Prover>,
    readonly now: number,
  ) {}

  plainExample(plots: readonly Plot[]): Example | undefined {
    for (const plot of plots) {
      const example = improvise(plot, this.now);
      if (example) return example;
    }
    return undefined;
  }

  /** Whether the model shows that the conditions of some move cannot hold together. */
  isRuledOut({ site, moves, isSignedIn }: Plot): boolean {
    const { model } = this;
    const sites = [...ancestorsOf(site), site];
    return moves.some((move) => {
      const { deed, given, needs } = move;
      const isAtSite = move.place.map(identityOf).join() === keysOfSite(site).map(identityOf).join();
      const situation = isAtSite
        ? model.situationAt(site, deed === 'overwrite' ? 'update' : deed, isSignedIn)
        : new Situation(isSignedIn, new Map());
      const structures = (move === moves[0] ? sites : []).flatMap((at) => {
        const structure = storedShape(at.node)?.structure;
        const isAbsent = not(Place.of(at).asks('old', 'exists'));
        return structure ? [logical('||', [isAbsent, beforehand(atRoot(structure, at))], structure.origin)] : [];
      });
      const all = join('&&', [...given, ...needs, ...structures], site.node.origin);
      return new NormalForm({ site, kind: 'write', grant: site }, situation, false).clausesOf(all, true).length === 0;
    });
  }

  async solvedExample(plot: Plot): Promise<Answer> {
    if (!this.mayAskAbout(plot.site)) return { kind: 'undecided', reason: 'the solver has had its share of the work' };
    return (await this.loadProver()).search(() => pose(plot, this.now), ROUNDS_OF_A_SEARCH);
  }

  private mayAskAbout(site: Site): boolean {
    const cost = COST_OF_A_QUESTION + sizeOfRules(rulesFrom(recordsAround(site)[0] ?? site));
    if (cost > this.workLeft) return false;
    this.workLeft -= cost;
    return true;
  }

  async isImpossible({ site, kind, conditions, validated, isForAllTime }: Impossibility): Promise<boolean> {
    const given = conditions.map((condition) => atRoot(condition, site));
    const plots = [true, false].flatMap((isSignedIn) =>
      (kind === 'read' ? [kind] : CHANGES).map((deed) => ({
        ...plainPlot(site, isSignedIn, { deed, place: keysOfSite(site), given, needs: [] }),
        isProfile: () => true,
      })),
    );
    if (this.plainExample(plots)) return false;
    return (await this.loadProver()).refutes(() => {
      const question = new Question({ shapedBy: site.root, isWellFormed: true, earliest: isForAllTime ? 0 : this.now });
      const [spot, caller] = [question.spotAt(site), question.caller()];
      for (const claim of UID_CLAIMS)
        question.formula.demand(question.make.equal(caller.claim('token', claim), caller.uid));
      const write = validated && question.write(caller, site.root);
      if (write) question.formula.demand(write.touches(spot.path));
      // The conditions grant the write, so the rule's other ways, and the grants around it, add nothing.
      if (validated === 'around') write?.validateAround(spot);
      else write?.validateAt(spot);
      const step =
        write ??
        (kind === 'read' ? question.read(caller, spot) : question.suppose(caller, question.start, question.store()));
      for (const condition of conditions) question.formula.demand(step.holds(condition, spot));
      return question;
    }, ROUNDS_OF_A_PROOF);
  }
}

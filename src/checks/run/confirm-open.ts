// Shows that somebody with no standing can really make a change that the access table finds open.

import type { Confirm } from '../../access/grid';
import { demandChange } from '../../prove/change';
import { improvise } from '../../prove/plot/improvise';
import { pose } from '../../prove/plot/pose';
import type { Prover } from '../../prove/prover';
import { Question } from '../../prove/question';
import { keysOfSite } from '../../rules/address';
import { ancestorsOf } from '../../rules/site';
import { not, Place, plainPlot } from '../shared/attack';

export function confirmerFor(prover: Prover, now: number): Confirm {
  return (site, change, crowd) => {
    // A required field comes and goes with its record.
    const field = Place.of(site);
    const needs =
      change === 'create'
        ? [not(field.asks('old', 'exists')), field.asks('new', 'exists')]
        : [field.asks('old', 'exists')];
    const places = change === 'update' ? [site] : [site, ...ancestorsOf(site).reverse()];
    const plots = places.map((place) =>
      plainPlot(site, crowd === 'signed-in', { deed: change, place: keysOfSite(place), given: [], needs }),
    );
    if (plots.some((plot) => improvise(plot, now))) return 'shown';
    const isImpossible = prover.refutes(() => {
      const question = new Question({ shapedBy: site.root, isWellFormed: true, earliest: now });
      const spot = question.spotAt(site);
      const write = question.write(question.caller(), site.root);
      write.obeyAround(spot);
      demandChange(question, write, spot, change);
      return question;
    });
    if (isImpossible) return 'impossible';
    return plots.some((plot) => prover.search(() => pose(plot, now)).kind === 'example') ? 'shown' : 'undecided';
  };
}

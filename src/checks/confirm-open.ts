// Shows that somebody with no standing can really make a change that the access model finds open.

import type { Confirm, Crowd } from '../access/grid';
import type { Example, Json } from '../diagnostics/example';
import { demandChange } from '../prove/change';
import { replay } from '../prove/examples/replay';
import { isWellFormed } from '../prove/examples/well-formed';
import type { Site } from '../rules/site';
import { type Change, makesChange } from '../simulate/change';
import type { SimulatedResult } from '../simulate/database';
import { showPath } from '../simulate/input';
import { type Inspection, spotAt } from './inspection';
import { signedOut, stranger } from './standing';

const PLAIN_VALUES: readonly (readonly [Json, Json])[] = [
  ['one', 'two'],
  [1, 2],
  [true, false],
];

/** Most places take one of these, which spares a question to the solver. */
function plainExamples({ path }: Site, change: Change, crowd: Crowd, now: number): Example[] {
  const keys = path.map((key, depth) => (key.startsWith('$') ? `some key ${depth}` : key));
  const auth = crowd === 'anyone' ? null : { uid: 'some stranger' };
  return PLAIN_VALUES.map(([old, fresh]) => ({
    data: change === 'create' ? null : keys.reduceRight<Json>((inner, key) => ({ [key]: inner }), old),
    now,
    steps: [
      { auth, operation: 'write', path: showPath(keys), value: change === 'delete' ? null : fresh, allowed: true },
    ],
  }));
}

export function confirmerFor(inspection: Inspection): Confirm {
  const { rules, prover, now } = inspection;
  return (site, change, crowd) => {
    const shows = (result: SimulatedResult | undefined): boolean =>
      result?.allowed === true && makesChange(result.request, site, change);
    const isPlainlySo = (example: Example): boolean =>
      shows(replay(rules, example)?.[0]) && isWellFormed(rules, example, 'structure');
    if (plainExamples(site, change, crowd, now).some(isPlainlySo)) return 'shown';
    const answer = inspection.answer((question) => {
      const spot = spotAt(question, site);
      const write = question.write(crowd === 'anyone' ? signedOut(question) : stranger(question), rules);
      write.obey(spot);
      demandChange(question, write, spot, change);
      question.formula.wish('one write', write.isTarget(spot.path));
      return shows;
    });
    if (answer.kind === 'example') return 'shown';
    const isImpossible = prover.refutes(() => {
      const question = inspection.question();
      const spot = spotAt(question, site);
      const write = question.write(question.caller(), rules);
      write.obeyAround(spot);
      demandChange(question, write, spot, change);
      return question;
    });
    return isImpossible ? 'impossible' : 'undecided';
  };
}

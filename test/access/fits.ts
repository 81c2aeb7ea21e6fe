// Whether a request that the simulator has run fits a way of the model.
import { factOf } from '../../src/access/facts';
import { rulesetFor } from '../../src/prove/examples/replay';
import { splitPath } from '../../src/rules/keys';
import { FAILED } from '../../src/simulate/evaluate';
import { visitAtRoot } from '../../src/simulate/request';

/** What each kind of fact says, read from the request itself. It holds wherever the fact's test is true. */
const MEANINGS = {
  key: ({ key, identity, isWhole }, value) =>
    isWhole ? value(key) === value(identity) : value(key).includes(value(identity)),
  named: ({ address, identity }, value, stored) => stored(address) === value(identity),
  listed: (fact, _, stored) => ('value' in fact ? stored(fact.address) === fact.value : stored(fact.address) !== null),
  entry: ({ address, other }, value, stored) =>
    !other || (stored(address) !== null && stored(address) === value(other)),
  claim: (fact, value) => !('value' in fact) || value(fact.claim) === fact.value,
  'long key': ({ key }, value) => value(key).length >= 20,
};

/** `keys` are those of the way's place. */
export function fits({ caller, demands, grant }, request, keys) {
  const visit = visitAtRoot(request, grant.root, keys);
  const value = (expr) => rulesetFor(grant.root).evaluate(expr, visit);
  const stored = ({ time, keys: steps }) =>
    (time === 'old' ? request.root : request.newRoot).descendant(steps.flatMap((step) => splitPath(value(step)))).node
      ?.value ?? null;
  const meets = (demand) => {
    if (demand.kind === 'choice') return demand.options.some((option) => option.every(meets));
    if (demand.kind === 'survival') return value(demand.expr) !== FAILED;
    const fact = demand.outcome && factOf(demand);
    return value(demand.expr) === demand.outcome && (!fact || MEANINGS[fact.kind](fact, value, stored));
  };
  return (caller === 'anyone' || (caller === 'signed in') === (request.auth !== null)) && demands.every(meets);
}

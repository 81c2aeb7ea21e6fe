// Spells the snapshots and captures of a bound rule in Firebase's language.

import { isCapture, isReference, type Route } from '../bind/bound';
import type { Time } from '../rules/address';
import { call, type Expr, invalid, type Origin, type Unspelt, type Variable, variable } from '../rules/expression';
import { spellWith } from '../rules/walk';
import type { WildcardNames } from './wildcard-names';

/** `names` has an entry for each key on the rule's path. */
export function spell(bound: Expr, names: WildcardNames): Expr {
  const spellPart = (part: Unspelt | Variable): Expr => {
    if (part.kind === 'variable') return part;
    if (isReference(part)) return snapshot(part.route, part.time, part.origin);
    const name = isCapture(part) ? names[part.keyDepth - 1] : undefined;
    return name === undefined ? invalid(part.origin) : variable(name, part.origin);
  };
  const snapshot = (route: Route, time: Time, around: Origin): Expr => {
    const origin = route.origin ?? around;
    switch (route.step) {
      case 'here':
        return variable(time === 'old' ? 'data' : 'newData', origin);
      case 'root':
        return time === 'old' ? variable('root', origin) : newRoot(names.length, origin);
      case 'child':
        return call(snapshot(route.from, time, origin), 'child', origin, [spellWith(route.key, spellPart)]);
      case 'parent':
        return call(snapshot(route.from, time, origin), 'parent', origin);
    }
  };
  return spellWith(bound, spellPart);
}

/** Firebase has no name for the root after a write, so it is reached by climbing. */
function newRoot(depth: number, origin: Origin): Expr {
  let root: Expr = variable('newData', origin);
  for (let level = 0; level < depth; level++) root = call(root, 'parent', origin);
  return root;
}

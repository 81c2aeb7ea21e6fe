// Which method a call means.

import { replaces } from '../resolve/methods';
import type { PathScope } from '../resolve/place';
import type { Method } from '../resolve/shape';
import type { Names, Target, View } from './bound';
import { named, viewsOf } from './target';

/** A method, with the names that it sees. */
export interface Candidate extends Names {
  readonly method: Method;
}

/**
 * The outermost type that has just one such method decides, so a derived type's replaces its base's. Several candidates
 * mean that the types disagree. `caller` is the statement of the rule that calls.
 */
export function methodsNamed(
  name: string,
  target: Target,
  caller: PathScope | undefined,
  meaningOf = (method: Method): readonly Method[] => [method],
): readonly Candidate[] {
  const candidatesIn = ({ shape, path, keyNames }: View): Candidate[] =>
    (shape.methods.get(name) ?? []).flatMap(meaningOf).map((method) => ({
      method,
      path,
      keyNames: method.namings.reduce(
        (outer, { levelsUp, names }) => named(target.depth - levelsUp, names, outer),
        keyNames,
      ),
    }));
  const placed = (target.place?.layers ?? []).flatMap(candidatesIn);
  const views = placed.length > 0 ? viewsInForce(target) : viewsOf(target);
  const seen = views.map(candidatesIn);
  const decisive = seen.findIndex((candidates) => candidates.length === 1);
  const [chosen] = seen[decisive] ?? [];
  if (chosen) return afterReplacements(chosen, seen.slice(0, decisive));

  const all = [...seen.flat(), ...placed];
  // Where several statements place one type, the caller's own tells which captures the method sees.
  const ofCaller = new Set(all.filter(({ path }) => path === caller).map(({ method }) => method.declaration));
  return all.filter(({ path, method }) => path === caller || !ofCaller.has(method.declaration));
}

/** A type with rival methods may still have replaced the one that its base would call, or some of its members may. */
function afterReplacements(chosen: Candidate, outerViews: readonly (readonly Candidate[])[]): readonly Candidate[] {
  let current = chosen;
  let isInMember = false;
  for (const candidates of outerViews.toReversed()) {
    const { declaration } = current.method;
    const standings = candidates.flatMap(({ method }) => (method.declaration === declaration ? method.holds : []));
    const newer = candidates.filter(({ method }) => replaces(method, current.method));
    if (standings.includes('unless replaced') && !isInMember) return [current, ...newer];
    if (standings.length === 0 && newer.length > 1 && !isInMember) return newer;
    if (standings.length === 0 && newer.length === 1) current = newer[0] ?? current;
    isInMember ||= standings.includes('for some members');
  }
  return [current];
}

/** A key that some statement names is not under the wildcard of another's type. */
function viewsInForce(target: Target): readonly View[] {
  const { place } = target;
  const views = viewsOf(target);
  return target.views
    ? views
    : views.filter(({ path }) => place?.layers.some((layer) => layer.isType && layer.path === path));
}

// A plot says what an example must show, and leaves its keys, data and token open. Conditions are spelt by `atRoot`.
//
// All its requests come from one caller, who is nobody special: the data and the token say no more of them than the
// `given` conditions need.

import type { Example } from '../../diagnostics/example';
import type { Expr } from '../../rules/expression';
import { ancestorsOf, type Site } from '../../rules/site';
import { type Change, changeBetween, sameData } from '../../simulate/change';
import { type Request, visitAtRoot } from '../../simulate/request';
import type { DataNode } from '../../simulate/store';
import { replay, rulesetFor } from '../examples/replay';

/** To overwrite is to update so that some stored value is lost. */
export type Deed = 'read' | 'overwrite' | Change;

export interface Move {
  readonly deed: Deed;
  /** The keys from the root. */
  readonly place: readonly Expr[];
  /** What is so of the caller already, such as being a member. */
  readonly given: readonly Expr[];
  /** What must hold without their being anything more. */
  readonly needs: readonly Expr[];
  /** What must be false, or fail. */
  readonly unmet?: readonly Expr[] | undefined;
}

export interface Plot {
  /** The place of the last move lies on the path to this site, or below it. In all moves, `$0`, `$1` and so on are its keys. */
  readonly site: Site;
  /** The keys to try first. */
  readonly keys: readonly string[];
  readonly isSignedIn: boolean;
  /** The last one must be denied without those before it. */
  readonly moves: readonly Move[];
  /** The last move is denied. */
  readonly isDenied?: boolean;
  /** Whether a condition stands for power. Where stored data may meet it or another, it meets the other. */
  readonly isPower: (condition: Expr) => boolean;
  /** Whether an ordinary user may have a plain value there, under their own key, should validation ask for one. */
  readonly isProfile: (keys: readonly string[]) => boolean;
}

/** The claims that anybody can get by signing up. */
export const OPEN_CLAIMS: ReadonlySet<string> = new Set(
  'provider email_verified name picture firebase iat exp auth_time iss aud'.split(' '),
);

function losesValue(was: DataNode | undefined, is: DataNode | undefined): boolean {
  if (!was?.children) return was !== undefined && !sameData(was, is);
  const { children } = was;
  return [...children.keys()].some((key) => losesValue(children.get(key), is?.children?.get(key)));
}

export function isDone(deed: Deed, was: DataNode | undefined, is: DataNode | undefined): boolean {
  if (deed === 'read') return was !== undefined;
  return deed === 'overwrite' ? is !== undefined && losesValue(was, is) : changeBetween(was, is) === deed;
}

function leadsTo(site: Site, keys: readonly string[]): boolean {
  return [...ancestorsOf(site), site].every(({ parent, path }) => {
    const [name, key] = [path.at(-1), keys[path.length - 1]];
    return !parent || (key !== undefined && (name?.startsWith('$') ? !parent.node.children.has(key) : name === key));
  });
}

function follows(
  { deed, place, given, needs, unmet = [] }: Move,
  request: Request,
  { root }: Site,
  keys: readonly string[],
): boolean {
  const visit = visitAtRoot(request, root, keys);
  const evaluate = (expr: Expr): unknown => rulesetFor(root).evaluate(expr, visit);
  const path = place.map((key) => String(evaluate(key)));
  const [was, is] = [request.root, request.newRoot].map((data) => data.descendant(path).node);
  const passes = (condition: Expr): boolean => evaluate(condition) === true;
  return isDone(deed, was, is) && [...given, ...needs].every(passes) && !unmet.some(passes);
}

/** Whether the simulator agrees that the example is one of the plot. Its keys are best known, or else are read from it. */
export function shows({ site, moves, isDenied = false }: Plot, example: Example, known?: readonly string[]): boolean {
  const results = replay(site.root, example) ?? [];
  const last = results.at(-1);
  const keys = known ?? last?.request.targets[0]?.slice(0, site.path.length);
  if (!keys || !leadsTo(site, keys)) return false;
  const isAsPlotted = moves.every((move, position) => {
    const result = results[position];
    return result?.allowed === !(isDenied && result === last) && follows(move, result.request, site, keys);
  });
  const alone = { ...example, steps: example.steps.slice(-1) };
  return isAsPlotted && (moves.length === 1 || replay(site.root, alone)?.[0]?.allowed === false);
}

// An example while it is being made: the data, the token and the requests so far, and the conditions that they meet.

import type { Example, ExampleStep, Json, JsonObject } from '../../diagnostics/example';
import type { Expr } from '../../rules/expression';
import { keyFlaw } from '../../rules/keys';
import type { Primitive } from '../../rules/value-type';
import { sameData } from '../../simulate/change';
import { InvalidRequest, showPath } from '../../simulate/input';
import { NO_QUERY, type QueryValues, readQuery } from '../../simulate/query';
import { type Request, visitAtRoot } from '../../simulate/request';
import { type DataNode, leaf, nodeAt, Snapshot, setAt } from '../../simulate/store';
import { rulesetFor } from '../examples/replay';
import type { Plot } from './plot';
import { callerIn } from './samples';

type Keys = readonly string[];

export type Wanted = boolean | 'not true';

/** The search that a scene belongs to. */
export interface Search {
  /** No request comes before this. */
  readonly earliest: number;
  meet(scene: Scene, condition: Expr, outcome: Wanted): Iterable<Scene>;
}

/** A value that a move writes. The data at the start is written by move -1. */
interface Entry {
  readonly move: number;
  readonly keys: Keys;
  readonly value: Primitive;
}

/** Which request a condition is about, and what its wildcards stand for. */
export interface Focus {
  readonly move: number;
  readonly keys: Keys;
  /** Whether meeting it may give the caller a claim, or put them in the data at the start. */
  readonly isGiven: boolean;
}

export interface State {
  readonly auth: JsonObject | null;
  readonly now: number;
  readonly query: JsonObject;
  /** Those of the plot's site. */
  readonly keys: Keys;
  /** One for each move, once they are known. */
  readonly places: readonly Keys[];
  readonly entries: readonly Entry[];
  readonly focus: Focus;
  readonly met: readonly (Focus & { readonly expr: Expr; readonly outcome: Wanted })[];
}

export function beginsWith(keys: Keys, start: Keys): boolean {
  return start.every((key, depth) => keys[depth] === key);
}

export class Scene {
  private known: readonly Request[] | undefined;

  constructor(
    readonly plot: Plot,
    readonly search: Search,
    readonly state: State,
  ) {}

  with(changes: Partial<State>): Scene {
    const scene = new Scene(this.plot, this.search, { ...this.state, ...changes });
    if (Object.keys(changes).every((name) => name === 'focus' || name === 'met')) scene.known = this.known;
    return scene;
  }

  get requests(): readonly Request[] {
    this.known ??= this.makeRequests();
    return this.known;
  }

  valueOf(expr: Expr, { move, keys }: Focus = this.state.focus): unknown {
    const request = this.requests[move];
    const { root } = this.plot.site;
    return request && rulesetFor(root).evaluate(expr, visitAtRoot(request, root, keys));
  }

  has(condition: Expr, outcome: Wanted, focus?: Focus): boolean {
    const value = this.valueOf(condition, focus);
    return outcome === 'not true' ? value !== true : value === outcome;
  }

  /** From now on, no change may undo it. */
  keeping(expr: Expr, outcome: Wanted): Scene {
    const { met, focus } = this.state;
    return this.with({ met: [...met, { ...focus, expr, outcome }] });
  }

  get isIntact(): boolean {
    return this.state.met.every((goal) => this.has(goal.expr, goal.outcome, goal));
  }

  /** A signed-out caller goes by a name too, in what they write. */
  get caller(): string {
    return String(this.state.auth?.uid ?? callerIn(this.plot.site.root).uid);
  }

  /** Whether it is their uid, or is made from their address. */
  namesCaller(text: unknown): boolean {
    return typeof text === 'string' && text.split('@')[0] === this.state.auth?.uid;
  }

  /** Whether the keys lie in the caller's own record, at or around a place that the plot is about. */
  private isInOwnRecord(keys: Keys): boolean {
    return this.state.places.some((place) => {
      const own = place.findIndex((key) => this.namesCaller(key));
      return own >= 0 && beginsWith(keys, place.slice(0, own + 1));
    });
  }

  /** The move that decides what the focused request sees at the keys, before it or after it. */
  writerOf(keys: Keys, isAfter: boolean): number {
    const { places, focus } = this.state;
    return places.findLastIndex(
      (place, move) =>
        move < focus.move + Number(isAfter) && this.plot.moves[move]?.deed !== 'read' && beginsWith(keys, place),
    );
  }

  /** Undefined if no client could write that, or it would make the caller somebody special. A filler does not. */
  put(keys: Keys, isAfter: boolean, value: Primitive, isFiller = false): Scene | undefined {
    const { entries, focus } = this.state;
    const move = this.writerOf(keys, isAfter);
    const givesStanding = move < 0 && value !== null && [...keys, value].some((text) => this.namesCaller(text));
    const isAllowed =
      !givesStanding || focus.isGiven || (isFiller && (this.isInOwnRecord(keys) || this.plot.isProfile(keys)));
    if (keys.some(keyFlaw) || this.plot.moves[move]?.deed === 'delete' || !isAllowed) return undefined;
    return this.with({ entries: [...entries, { move, keys, value }] });
  }

  /** Changes a key wherever it is used. */
  renaming(from: string, to: string): Scene {
    const { keys, places, entries, focus, met } = this.state;
    const renamed = (path: Keys): Keys => path.map((key) => (key === from ? to : key));
    const within = <Part extends { readonly keys: Keys }>(part: Part): Part => ({ ...part, keys: renamed(part.keys) });
    return this.with({
      keys: renamed(keys),
      places: places.map(renamed),
      entries: entries.map((entry) => ({ ...within(entry), value: entry.value === from ? to : entry.value })),
      focus: within(focus),
      met: met.map(within),
    });
  }

  toExample(): Example {
    const { auth, now, query } = this.state;
    const steps = this.requests.map(({ operation, targets, newRoot }, move): ExampleStep => {
      const place = this.state.places[move] ?? [];
      const valueAt = (keys: Keys): Json => toJson(nodeAt(newRoot.node, keys));
      const step = { auth, operation, path: showPath(operation === 'update' ? place : (targets[0] ?? place)) };
      const allowed = !(this.plot.isDenied && move === this.requests.length - 1);
      if (operation === 'read') return { ...step, ...(Object.keys(query).length > 0 && { query }), allowed };
      const changes = targets.map((keys): [string, Json] => [keys.slice(place.length).join('/'), valueAt(keys)]);
      return {
        ...step,
        value: operation === 'update' ? Object.fromEntries(changes) : (changes[0]?.[1] ?? null),
        allowed,
      };
    });
    return { data: toJson(this.requests[0]?.root.node), now, steps };
  }

  private makeRequests(): Request[] {
    const { auth, now, places, entries } = this.state;
    const after = (data: DataNode | undefined, move: number): DataNode | undefined =>
      entries
        .filter((entry) => entry.move === move)
        .reduce((node, { keys, value }) => setAt(node, keys, value === null ? undefined : leaf(value)), data);
    let data = after(undefined, -1);
    return this.plot.moves.map(({ deed }, move): Request => {
      const [place, before] = [places[move], data];
      data = after(place && deed === 'delete' ? setAt(before, place, undefined) : before, move);
      const [root, newRoot] = [new Snapshot(before, undefined), new Snapshot(data, undefined)];
      const changed = place && (deed === 'update' || deed === 'overwrite') ? changedPlaces(before, data, place) : [];
      const targets = changed.length > 0 ? changed : [place ?? []];
      const operation = deed === 'read' ? 'read' : targets.length > 1 ? 'update' : 'write';
      const query = deed === 'read' ? this.queryValues() : NO_QUERY;
      return { operation, path: '', auth, now, query, root, newRoot, targets };
    });
  }

  /** A query that is only half made counts as none. */
  private queryValues(): QueryValues {
    try {
      return readQuery(this.state.query);
    } catch (thrown) {
      if (thrown instanceof InvalidRequest) return NO_QUERY;
      throw thrown;
    }
  }
}

/** An update sends only what it changes, since the rest is then not validated. */
function changedPlaces(before: DataNode | undefined, after: DataNode | undefined, place: Keys): Keys[] {
  const [was, is] = [nodeAt(before, place), nodeAt(after, place)];
  if (sameData(was, is)) return [];
  if (!was?.children || !is?.children) return [place];
  const keys = new Set([...was.children.keys(), ...is.children.keys()]);
  return [...keys].flatMap((key) => changedPlaces(before, after, [...place, key]));
}

function toJson(node: DataNode | undefined): Json {
  const { children, value = null } = node ?? {};
  if (!children) return typeof value === 'object' ? null : value;
  return Object.fromEntries(Array.from(children.keys(), (key) => [key, toJson(children.get(key))]));
}

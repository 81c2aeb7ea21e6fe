import type { Place, Placement } from '../resolve/place';
import { CLOSED_LABEL } from '../resolve/shape';
import { type Expr, type Origin, variable } from '../rules/expression';
import type { RuleKind } from '../rules/tree';
import { Location } from './location';
import type { Context, Time } from './value';

export const ownSnapshot = (time: Time, origin: Origin): Expr => variable(time === 'old' ? 'data' : 'newData', origin);

/** A place as a node of the rules, where each wildcard has its final name. */
export class Position {
  /** Set for a wildcard. */
  readonly name: string | undefined;

  constructor(
    readonly place: Place,
    readonly parent: Position | undefined,
  ) {
    this.name = parent && place.key === undefined ? parent.nameFor(place) : undefined;
  }

  /** The `$names` at and above it. */
  wildcards(): string[] {
    const above = this.parent?.wildcards() ?? [];
    return this.name === undefined ? above : [...above, this.name];
  }

  context(kind: RuleKind, { shape, anchor, isType }: Placement): Context {
    const location = isType ? this.location().seen(shape) : this.location();
    const placedAt = isType ? anchor.statement.type : undefined;
    return { kind, depth: this.place.depth, location, snapshot: ownSnapshot, anchor, placedAt, isKey: false };
  }

  private location(): Location {
    const { place, name } = this;
    return new Location(this.parent?.location(), name === undefined ? place.key : { kind: 'wildcard', name }, place);
  }

  /** The author's own name where there is one, made safe for Firebase and unique along its path. */
  private nameFor({ captureNames, typeNames }: Place): string {
    const wanted = captureNames[0] ?? typeNames[0] ?? CLOSED_LABEL;
    const safe = /^\$[A-Za-z_]\w*$/.test(wanted)
      ? wanted
      : `$${wanted.slice(1).replace(/\W/g, '_').replace(/^\d/, '_$&')}`;
    let name = safe;
    for (let suffix = 2; this.isTaken(name); suffix++) name = `${safe}_${suffix}`;
    return name;
  }

  private isTaken(name: string): boolean {
    return this.name === name || (this.parent?.isTaken(name) ?? false);
  }
}

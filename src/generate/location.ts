import type { Anchor, Place } from '../resolve/place';
import { mayBeObject, type Shape } from '../resolve/shape';
import { type Expr, literal, type Origin, variable } from '../rules/expression';
import type { FunctionDeclaration } from '../syntax/tree';

/** A fixed key, a wildcard of the rules, or a key that is known only at run time. */
type LocationKey = string | { readonly kind: 'wildcard'; readonly name: string } | Expr;

/** What is known at compile time about where a reference points. */
export class Location {
  constructor(
    readonly parent: Location | undefined,
    /** Undefined at the root. */
    private readonly key: LocationKey | undefined,
    readonly place: Place | undefined,
    /** The types that the value is being seen as, outermost first. */
    private readonly seenAs?: readonly Shape[],
  ) {}

  child(key: string | Expr): Location {
    const named = typeof key === 'string' ? this.place?.children.get(key) : undefined;
    return new Location(this, key, named ?? this.place?.wildcard);
  }

  seen(shape: Shape): Location {
    return new Location(this.parent, this.key, this.place, this.seenAs ? this.seenAs.concat(shape) : [shape]);
  }

  root(): Location {
    return this.parent?.root() ?? this;
  }

  /** As in firebase-bolt, the key of the root is the empty string. */
  keyExpression(origin: Origin): Expr {
    const { key = '' } = this;
    if (typeof key === 'string') return literal(key, origin);
    return key.kind === 'wildcard' ? variable(key.name, origin) : key;
  }

  /** Every type that the value has, most specific view first. */
  shapes(): Shape[] {
    return [...this.views(), ...(this.place?.placements.map((placement) => placement.shape) ?? [])];
  }

  /** Whether `name` is a child here. In `Short | Box`, the rules of `Short` do not see the fields of `Box`. */
  declares(name: string): boolean {
    const views = this.views();
    if (!views.every(mayBeObject)) return false;
    return views.some((shape) => shape.fields.has(name)) || (this.place?.children.has(name) ?? false);
  }

  /** The outermost type that has just one such method decides, so a derived type's replaces its base's. */
  methods(name: string): readonly FunctionDeclaration[] {
    const candidates = (shapes: readonly Shape[]): (readonly FunctionDeclaration[])[] =>
      shapes.map((shape) => shape.methods.get(name) ?? []).filter((methods) => methods.length > 0);
    const seen = candidates(this.views()).find((methods) => methods.length === 1);
    return seen ?? [...new Set(candidates(this.shapes()).flat())];
  }

  /** The statement that gave this location its type: `preferred` if that is one of them. */
  placedBy(preferred: Anchor | undefined): Anchor | undefined {
    const anchors = (this.place?.placements ?? []).flatMap(({ isType, anchor }) => (isType ? anchor : []));
    return preferred && anchors.includes(preferred) ? preferred : (anchors[0] ?? preferred);
  }

  /** Whether a type here or above had an error, so that nothing may be concluded from what is missing. */
  isPartial(): boolean {
    return this.shapes().some((shape) => shape.isPartial) || (this.parent?.isPartial() ?? false);
  }

  /** The key that `name` stands for in a rule at this location, put there by the statement `anchor`. */
  capture(name: string, anchor: Anchor): Location | undefined {
    const own =
      anchor.captures.findLast(({ names }) => names.includes(name)) ??
      anchor.captures.findLast(({ key }) => key.name === `$${name}`);
    let borrowed: Location | undefined;
    for (let at: Location | undefined = this; at?.place; at = at.parent) {
      const { depth, captureNames, typeNames } = at.place;
      const isBelowStatement = depth > anchor.depth;
      if (isBelowStatement && typeNames.includes(name)) return at;
      if (depth === own?.depth && captureNames.includes(name)) return at;
      // `$name` reaches the wildcard of that name, whoever named it.
      if (!isBelowStatement && !name.startsWith('$')) continue;
      if (captureNames.includes(name) || typeNames.includes(name)) borrowed ??= at;
    }
    return borrowed;
  }

  /** The names that `capture` answers to. */
  captureNames(anchor: Anchor): string[] {
    const names: string[] = [];
    for (let at: Location | undefined = this; at?.place; at = at.parent)
      names.push(...at.place.captureNames, ...at.place.typeNames);
    return names.filter((name) => this.capture(name, anchor));
  }

  private views(): readonly Shape[] {
    if (this.seenAs || !this.parent) return this.seenAs ?? [];
    const { key } = this;
    return this.parent
      .views()
      .flatMap(({ fields, rest }) => ((typeof key === 'string' ? fields.get(key) : undefined) ?? rest)?.shape ?? []);
  }
}

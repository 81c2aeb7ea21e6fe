import type { Span } from '../diagnostics/source';
import type { Anchor } from '../resolve/place';
import type { Expr, Origin } from '../rules/expression';
import type { RuleKind } from '../rules/tree';
import type { ConstantDeclaration, FunctionDeclaration, Lambda } from '../syntax/tree';
import type { Location } from './location';

/** Stored data. It becomes a value or a condition only when one is needed. */
export interface Reference {
  readonly kind: 'reference';
  readonly snapshot: Expr;
  /** Undefined above the root, or where the way there is not known. */
  readonly location: Location | undefined;
}

/** The key of a location: a string that also knows the keys above it. */
export interface KeyValue {
  readonly kind: 'key';
  readonly location: Location;
}

/** A conditional whose branches are both stored data, and so may still be asked for a child. */
export interface Choice {
  readonly kind: 'choice';
  readonly test: Expr;
  readonly whenTrue: Value;
  readonly whenFalse: Value;
}

export type Callable =
  | { readonly kind: 'function'; readonly declaration: FunctionDeclaration }
  | { readonly kind: 'closure'; readonly lambda: Lambda; readonly frame: Frame }
  | { readonly kind: 'built-in'; readonly name: 'prior' | 'key' };

/** What a Bolt expression comes to at compile time. */
export type Value = Expr | Reference | KeyValue | Choice | Callable;

export function isCallable(value: Value): value is Callable {
  return value.kind === 'function' || value.kind === 'closure' || value.kind === 'built-in';
}

/** Whether `this` and `root` mean the data after the write, or before it. A read has only `old`. */
export type Time = 'new' | 'old';

/** An argument or `this`. It takes a time because `prior(x)` reaches into whatever was passed for `x`. */
export type Binding = (time: Time, origin: Origin) => Value;

/** The rule that is being generated, and the value that its current term is about. */
export interface Context {
  readonly kind: RuleKind;
  /** How far the rule's node is from the root. */
  readonly depth: number;
  readonly location: Location;
  readonly snapshot: (time: Time, origin: Origin) => Expr;
  /** Undefined in code that no path uses, where any capture might exist. */
  readonly anchor: Anchor | undefined;
  /** Set where the term comes from a type: what put the type here. */
  readonly placedAt: Span | undefined;
  /** Set in the rules of a map's key type, where `this` is the key. */
  readonly isKey: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly binding: Binding;
  readonly outer: Parameter | undefined;
}

/** What names mean at one point of the expansion. */
export interface Frame {
  readonly context: Context;
  readonly parameters: Parameter | undefined;
  /** Undefined in functions and constants, which see neither `this` nor bare captures. */
  readonly self: Binding | undefined;
  /** Where `key()` and captures are looked up: in a method, at its receiver. Undefined in a constant. */
  readonly home: Home | undefined;
  readonly use: Use | undefined;
}

export interface Home {
  readonly location: Location;
  readonly anchor: Anchor | undefined;
}

/** The call that led into a frame. */
export interface Use {
  readonly declaration: FunctionDeclaration | ConstantDeclaration;
  readonly span: Span;
  readonly outer: Use | undefined;
}

function subjectOf({ isKey, location, snapshot }: Context): Binding {
  return isKey
    ? () => ({ kind: 'key', location })
    : (time, origin) => ({ kind: 'reference', snapshot: snapshot(time, origin), location });
}

export function frameOf(context: Context): Frame {
  return { context, parameters: undefined, self: subjectOf(context), home: context, use: undefined };
}

/** How many of the calls that led to a frame went into this declaration. */
export function timesEntered(declaration: Use['declaration'], frame: Frame): number {
  let entries = 0;
  for (let use = frame.use; use; use = use.outer) if (use.declaration === declaration) entries++;
  return entries;
}

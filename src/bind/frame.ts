// What a Bolt expression can come to while it is bound, and what the names in it mean there.

import type { Budget } from '../diagnostics/limits';
import type { Fault } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import type { Span } from '../diagnostics/source';
import type { Definitions } from '../resolve/definitions';
import type { TypeResolver } from '../resolve/types';
import type { Time } from '../rules/address';
import type { Expr, Origin } from '../rules/expression';
import type { RuleKind } from '../rules/tree';
import type { ConstantDeclaration, Expression, FunctionDeclaration, Lambda } from '../syntax/tree';
import { type Names, type Route, reference, type Target } from './bound';
import type { Narrowings } from './narrowings';
import type { Observer } from './observer';

/** The key of a target: a string that also knows the keys above it. */
export interface KeyValue {
  readonly kind: 'key';
  readonly target: Target;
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

/** A reference among the expressions becomes a plain value or a condition only when one is needed. */
export type Value = Expr | KeyValue | Choice | Callable;

export function isCallable(value: Value): value is Callable {
  return value.kind === 'function' || value.kind === 'closure' || value.kind === 'built-in';
}

/** An argument or `this`. It takes a time because `prior(x)` reaches into whatever was passed for `x`. */
export type Binding = (time: Time, origin: Origin) => Value;

/** Where `key()` and captures are looked up. */
export interface Home extends Names {
  readonly target: Target;
}

/** The value that a rule, or the current term of it, is about. */
export interface Subject extends Home {
  readonly kind: RuleKind;
  readonly route: Route;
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

export type Declaration = FunctionDeclaration | ConstantDeclaration;

/** The call that led into a frame. */
export interface Use {
  readonly declaration: Declaration;
  readonly span: Span;
  readonly outer: Use | undefined;
}

/** What names mean at one point of a rule. */
export interface Frame {
  readonly binder: Binder;
  readonly subject: Subject;
  readonly parameters: Parameter | undefined;
  /** Undefined in functions and constants, which see neither `this` nor bare captures. */
  readonly self: Binding | undefined;
  /** In a method, its receiver. Undefined in a constant. */
  readonly home: Home | undefined;
  readonly use: Use | undefined;
}

/** Where the faults of a rule go. They wait there: one in code that the rule turns out not to need is only a warning. */
export interface FaultLog {
  fail(fault: Fault, frame: Frame): Expr;
  warn(fault: Fault, frame: Frame): void;
  readonly suggest: Reporter['suggest'];
}

/** What all the rules of a program share. */
export interface Binder {
  readonly definitions: Definitions;
  readonly types: TypeResolver;
  readonly budget: Budget;
  readonly faults: FaultLog;
  /** The declarations that have been bound, and so checked. */
  readonly used: Set<Declaration>;
  readonly constants: Map<ConstantDeclaration, Expr>;
  /** The names of the methods of all types in use. */
  readonly methodNames: ReadonlySet<string>;
  /** Only reports need the names of calls, so compiling does without. */
  readonly notesCalls: boolean;
  readonly narrowings: Narrowings;
  readonly observe: Observer | undefined;
  bind(node: Expression, frame: Frame, time: Time): Value;
}

export function storedAt({ route, target }: Subject, time: Time, origin: Origin): Expr {
  return reference(time, route.step === 'here' ? { step: 'here', origin } : route, target, origin);
}

export function frameOf(subject: Subject, binder: Binder): Frame {
  const self: Binding = subject.isKey
    ? () => ({ kind: 'key', target: subject.target })
    : (time, origin) => storedAt(subject, time, origin);
  return { binder, subject, parameters: undefined, self, home: subject, use: undefined };
}

/** Gives the expression that stands in for what was wrong. */
export function fail(fault: Fault, frame: Frame): Expr {
  return frame.binder.faults.fail(fault, frame);
}

export function warn(fault: Fault, frame: Frame): void {
  frame.binder.faults.warn(fault, frame);
}

/** How many of the calls that led to a frame went into this declaration. */
export function timesEntered(declaration: Declaration, frame: Frame): number {
  let entries = 0;
  for (let use = frame.use; use; use = use.outer) if (use.declaration === declaration) entries++;
  return entries;
}

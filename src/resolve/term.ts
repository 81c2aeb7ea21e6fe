// Terms: the conditions of a shape, before they have a place.

import type { Problem } from '../diagnostics/problem';
import type { Origin } from '../rules/expression';
import type { RuleKind } from '../rules/tree';
import type { FunctionDeclaration, Key } from '../syntax/tree';
import type { Field, Shape } from './shape';

/** A condition on a value that does not yet know its place in the database. */
export type Term = Leaf | Compound;

export type Leaf =
  /** `omitsMember`: the terms beside it leave out a member of a union that only a server may write. */
  | { readonly kind: 'true'; readonly omitsMember?: boolean }
  /** `reason` ends a sentence about the key. */
  | { readonly kind: 'false'; readonly reason: string }
  | { readonly kind: 'is'; readonly test: 'isString' | 'isNumber' | 'isBoolean' | 'hasChildren'; readonly noun: string }
  | { readonly kind: 'equals'; readonly value: string | number | boolean }
  | { readonly kind: 'has'; readonly keys: readonly Key[] }
  | { readonly kind: 'exists'; readonly wanted: boolean; readonly origin?: Origin }
  | { readonly kind: 'unchanged'; readonly demand?: string }
  /** Always holds. It reports what is wrong with a union, where that depends on what its rules mean. */
  | { readonly kind: 'check'; readonly problem: (alike: Comparer) => Problem | undefined }
  | { readonly kind: 'written'; readonly method: FunctionDeclaration; readonly guard?: Guard };

/** When `create()`, `update()` or `delete()` applies: whether a value must exist before the write, and after it. */
export interface Guard {
  readonly name: string;
  readonly before: boolean;
  readonly after: boolean | undefined;
  readonly implied: () => string;
}

/** Says whether rules mean the same at one place. Only their bound trees show that, so `bind/` supplies it. */
export interface Comparer {
  rules(kind: RuleKind, rules: readonly (readonly Term[])[]): boolean;
  /** All rules at and below a key, or with no key the wildcard, under each of these types. */
  types(key: string | undefined, types: readonly Pick<Field, 'shape' | 'names'>[]): boolean;
}

export type Question = (alike: Comparer) => boolean;

/** The names under which some rules know the key that lies this far above them. */
export interface Naming {
  readonly levelsUp: number;
  readonly names: readonly string[];
}

/** What the terms of a compound are about, where that is not the current value. */
export type Scope =
  /** The same value, seen as this type: its fields and methods are the ones that `this` has. */
  | { readonly to: 'type'; readonly shape: Shape }
  | { readonly to: 'child'; readonly key: string; readonly field: Field }
  | { readonly to: 'parent'; readonly levels: number }
  | { readonly to: 'naming'; readonly naming: Naming }
  /** The terms count only where the question has this answer. */
  | { readonly to: 'answer'; readonly question: Question; readonly answer: boolean }
  /** The part of an exact union's write rule that judges the member of this time. */
  | { readonly to: 'member'; readonly time: 'old' | 'new' }
  /** `selector`: the same value, tested only to choose among alternatives. */
  | { readonly to: 'key' | 'prior' | 'selector' };

export interface Compound {
  readonly kind: 'all' | 'any' | 'not';
  readonly terms: readonly Term[];
  readonly scope: Scope | undefined;
  readonly size: number;
  readonly depth: number;
}

export const NO_TERMS: readonly Term[] = [];
export const TRUE: Term = { kind: 'true' };
export const PRESENT: Term = { kind: 'exists', wanted: true };
export const ABSENT: Term = { kind: 'exists', wanted: false };

export function isCompound(term: Term): term is Compound {
  return term.kind === 'all' || term.kind === 'any' || term.kind === 'not';
}

const addSize = (size: number, term: Term): number => size + (isCompound(term) ? term.size : 1);
const deepen = (depth: number, term: Term): number => (isCompound(term) && term.depth > depth ? term.depth : depth);

export function sizeOf(terms: readonly Term[]): number {
  return terms.length === 0 ? 0 : terms.reduce(addSize, 0);
}

export function depthOf(terms: readonly Term[]): number {
  return terms.length === 0 ? 0 : terms.reduce(deepen, 0);
}

export function compound(kind: Compound['kind'], terms: readonly Term[], scope?: Scope): Compound {
  return { kind, terms, scope, size: sizeOf(terms) + 1, depth: depthOf(terms) + 1 };
}

export const all = (terms: readonly Term[]): Term => compound('all', terms);
export const any = (terms: readonly Term[]): Term => compound('any', terms);
export const not = (term: Term): Term => compound('not', [term]);
export const within = (scope: Scope, terms: readonly Term[]): Term => compound('all', terms, scope);
export const earlier = (term: Term): Term => within({ to: 'prior' }, [term]);
export const selector = (term: Term): Term => within({ to: 'selector' }, [term]);

export function when(question: Question, answer: boolean, terms: readonly Term[]): Term[] {
  return terms.length > 0 ? [within({ to: 'answer', question, answer }, terms)] : [];
}

/** The methods that these terms were written in, in order. */
export function methodsIn(terms: readonly Term[], found: FunctionDeclaration[] = []): FunctionDeclaration[] {
  for (const term of terms) {
    if (term.kind === 'written') found.push(term.method);
    else if (isCompound(term)) methodsIn(term.terms, found);
  }
  return found;
}

export function hasChecks(terms: readonly Term[]): boolean {
  return terms.some((term) => term.kind === 'check' || (isCompound(term) && hasChecks(term.terms)));
}

// Where the `never` promises of a program stand. They are kept apart from rules and fields, so they change neither.

import type { Reporter } from '../diagnostics/reporter';
import type { FunctionDeclaration, PathMember, PathStatement, TypeMember } from '../syntax/tree';
import { recognise } from './exact-union/recognise';
import { tagOf } from './exact-union/tags';
import type { PathScope } from './place';
import { distinct, type Field, mayBeObject, NULL, type Shape, shapeOf } from './shape';
import type { Site } from './site';
import { all, any, not, PRESENT, type Term } from './term';

export const PROMISE_NAMES: readonly string[] = ['read', 'write', 'create', 'update', 'delete'];

/** One step from a value of some type towards a promise within it. */
export type Approach =
  | { readonly to: 'type'; readonly shape: Shape }
  /** Without a key, every key but the `named` ones. */
  | { readonly to: 'key'; readonly key: string | undefined; readonly field: Field; readonly named: readonly string[] }
  /** The promise is only for values that pass the test. */
  | { readonly to: 'member'; readonly test: Term };

export interface InnerPromise {
  readonly declaration: FunctionDeclaration;
  readonly way: readonly Approach[];
}

/** The promises of one path statement: its own, and those of its type. */
export interface PathPromises {
  readonly path: PathScope;
  /** Undefined stands for a capture. */
  readonly keys: readonly (string | undefined)[];
  readonly own: readonly FunctionDeclaration[];
  readonly type: Shape | undefined;
}

export function isPromise(member: PathMember | TypeMember): member is FunctionDeclaration & { isPromise: true } {
  return member.kind === 'function' && member.isPromise === true;
}

/** Such a statement makes no place: a named key would hide the wildcard beside it. */
export function holdsOnlyPromises({ type, body }: PathStatement): boolean {
  if (type || !body?.members.length) return false;
  return body.members.every((member) => isPromise(member) || (member.kind === 'path' && holdsOnlyPromises(member)));
}

export function promisesAmong(
  members: readonly (PathMember | TypeMember)[],
  reporter: Reporter,
): FunctionDeclaration[] {
  return members.filter(isPromise).filter(({ name, parameters: [parameter] }) => {
    const isKnown = PROMISE_NAMES.includes(name.name);
    if (!isKnown) {
      const help = 'After `never` comes `read`, `write`, `create`, `update` or `delete`.';
      const message = `\`never ${name.name}()\` is not a promise.`;
      reporter.error({
        code: 'misspelt-rule',
        span: name,
        message,
        ...reporter.suggest(name.name, PROMISE_NAMES, help),
      });
    } else if (parameter) {
      const help = 'Remove them. Captures are visible without them.';
      reporter.error({ code: 'argument-count', span: parameter, message: 'A promise has no parameters.', help });
    }
    return isKnown && !parameter;
  });
}

function after(step: Approach, promises: readonly InnerPromise[]): InnerPromise[] {
  return promises.map(({ declaration, way }) => ({ declaration, way: [step, ...way] }));
}

function having(shape: Shape, promises: readonly InnerPromise[], site: Site): Shape {
  site.spend(promises.reduce((steps, { way }) => steps + way.length, 0));
  return promises.length + shape.promises.length > 0 ? shapeOf({ promises }, shape) : shape;
}

/** The promises in the types of a shape's keys. */
export function promisesOfKeys({ fields, wildcard }: Pick<Shape, 'fields' | 'wildcard'>): InnerPromise[] {
  const found: InnerPromise[] = [];
  const add = (field: Field, key?: string): void => {
    const { promises } = field.shape;
    if (promises.length === 0) return;
    const named = key === undefined ? [...fields.keys()] : [];
    for (const promise of after({ to: 'key', key, field, named }, promises)) found.push(promise);
  };
  fields.forEach(add);
  if (wildcard) add(wildcard);
  return found;
}

/** `parts` are the type's bases, and last its own body. `overridden` has undefined for the wildcard. */
export function withInheritedPromises(
  shape: Shape,
  parts: readonly Shape[],
  overridden: readonly (string | undefined)[],
  site: Site,
): Shape {
  const promises = parts.flatMap((part, position) =>
    part.promises.flatMap(({ declaration, way }) => {
      const first = way.find((step) => step.to === 'key');
      if (!first) return [{ declaration, way }];
      if (position < parts.length - 1 && overridden.includes(first.key)) return [];
      const named = [...first.named, ...[...shape.fields.keys()].filter((key) => !part.fields.has(key))];
      return [{ declaration, way: way.map((step) => (step === first ? { ...first, named } : step)) }];
    }),
  );
  return having(shape, after({ to: 'type', shape }, promises), site);
}

/** A value that mixes members, as a loose union lets it, is held to the promises of all. */
export function withMemberPromises(union: Shape, members: readonly Shape[], site: Site): Shape {
  if (members.every(({ promises }) => promises.length === 0)) return union;
  const values = distinct(members.filter((member) => member !== NULL));
  if (values.length === 1) return having(union, values[0]?.promises ?? [], site);
  const objects = values.filter(mayBeObject);
  const cases = recognise(values, union.variants && objects.length > 1 ? tagOf(objects) : undefined, site);
  const isOfNone = not(any(cases.map(({ guard }) => guard)));
  const promises = cases.flatMap(({ member, guard }) =>
    after({ to: 'member', test: all([PRESENT, any([guard, isOfNone])]) }, member.promises),
  );
  return having(union, promises, site);
}

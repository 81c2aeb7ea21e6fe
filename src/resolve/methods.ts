// Which methods a type has, once bases, narrowing and unions have had their say.

import { distinct, EMPTY, type Method, type Shape } from './shape';

type Methods = Shape['methods'];

export function replaces(newer: Method, older: Method): boolean {
  return newer.replaces.includes(older.declaration);
}

/** A type's own methods take the place of the inherited ones of the same name. */
export function defineAgain(inherited: Methods, own: Methods): Methods {
  if (own.size === 0) return inherited;
  const methods = new Map(inherited);
  for (const [name, candidates] of own) {
    const older = distinct((inherited.get(name) ?? []).flatMap((method) => [method.declaration, ...method.replaces]));
    methods.set(name, older.length > 0 ? candidates.map((method) => ({ ...method, replaces: older })) : candidates);
  }
  return methods;
}

/** The methods of a value that has both types. One that the other type has replaced drops out. */
export function intersectMethods(a: Methods, b: Methods): Methods {
  if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
  const surviving = (own: readonly Method[], rivals: readonly Method[]): Method[] =>
    own.filter((method) => !rivals.every((rival) => replaces(rival, method)));
  const methods = new Map(a);
  for (const [name, later] of b) {
    const earlier = a.get(name);
    const left = earlier ? distinct([...surviving(earlier, later), ...surviving(later, earlier)]) : later;
    methods.set(name, left);
  }
  return methods;
}

/** The methods of a value that has any one of the types. */
export function uniteMethods(shapes: readonly Shape[]): Methods {
  const having = shapes.filter((shape) => shape.methods.size > 0);
  if (having.length < 2) return (having[0] ?? EMPTY).methods;
  const found = new Map<string, Set<Method>>();
  for (const [name, candidates] of having.flatMap((shape) => [...shape.methods])) {
    const known = found.get(name) ?? new Set();
    for (const method of candidates) known.add(method);
    found.set(name, known);
  }
  return new Map(Array.from(found, ([name, candidates]) => [name, [...candidates]]));
}

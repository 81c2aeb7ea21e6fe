// Which methods a type has, once bases, narrowing and unions have had their say.

import { type Displacement, distinct, EMPTY, type Method, NULL, type Shape } from './shape';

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

/**
 * The methods of a value that has both types. One that the other type has replaced drops out. With `narrows`, the second
 * type was given to a property later, and so replaces the first one's methods without having to extend it.
 */
export function intersectMethods(a: Methods, b: Methods, narrows: boolean): Methods {
  if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
  const methods = new Map(a);
  for (const [name, given] of b) {
    const earlier = a.get(name) ?? [];
    const later = narrows ? given.map((method) => replacing(earlier, method)) : given;
    const rivals = narrows ? earlier.filter(({ holds }) => holds !== 'for some members') : earlier;
    methods.set(name, distinct([...surviving(earlier, later), ...surviving(later, rivals)]));
  }
  return methods;
}

/** Notes on the methods of a narrowed property which of its `former` ones have dropped out, and which `rules` meant those. */
export function recordDisplaced(
  methods: Methods,
  former: Methods,
  order: number,
  rules: () => Displacement['rules'],
): Methods {
  let recorded = methods;
  for (const [name, earlier] of former) {
    const current = methods.get(name) ?? [];
    if (earlier.every(({ declaration }) => current.some((method) => method.declaration === declaration))) continue;
    const displacement = { order, methods: earlier, rules: rules() };
    const noted = current.map((method) => ({ ...method, displaced: [...(method.displaced ?? []), displacement] }));
    recorded = new Map(recorded).set(name, noted);
  }
  return recorded;
}

function replacing(earlier: readonly Method[], method: Method): Method {
  const older = earlier.filter((other) => other.declaration !== method.declaration && !replaces(other, method));
  const replaced = older.flatMap((other) => [other.declaration, ...other.replaces]);
  return older.length > 0 ? { ...method, replaces: distinct([...method.replaces, ...replaced]) } : method;
}

function surviving(own: readonly Method[], rivals: readonly Method[]): Method[] {
  return own.flatMap((method): Method[] => {
    const newer = rivals.filter((rival) => replaces(rival, method));
    if (newer.length === 0) return [method];
    return newer.every(({ holds }) => holds === 'for some members') ? [{ ...method, holds: 'unless replaced' }] : [];
  });
}

/** The methods of a value that has any one of the types. */
export function uniteMethods(shapes: readonly Shape[]): Methods {
  const members = shapes.filter((shape) => shape !== NULL);
  const owners = new Map<Method, number>();
  for (const { methods } of members)
    for (const method of [...methods.values()].flat()) owners.set(method, (owners.get(method) ?? 0) + 1);
  if (owners.size === 0) return EMPTY.methods;
  const methods = new Map<string, Method[]>();
  for (const [method, count] of owners) {
    const { name } = method.declaration.name;
    const candidates = methods.get(name) ?? [];
    const isShared = count === members.length || method.holds === 'unless replaced';
    candidates.push(isShared ? method : { ...method, holds: 'for some members' });
    methods.set(name, candidates);
  }
  return methods;
}
